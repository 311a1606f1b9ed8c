"""A run of the local search as a story."""
