"""The proof of the ratio, followed on two packings."""
