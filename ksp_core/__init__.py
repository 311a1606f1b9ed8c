"""Fürer and Yu's local search for k-set packing."""
