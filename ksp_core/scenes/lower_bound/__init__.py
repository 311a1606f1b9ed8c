"""The construction of Section 5, which small exchanges cannot leave."""
