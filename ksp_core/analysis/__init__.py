"""Packings seen from outside the search: optimum, guarantees, the proof, comparisons."""
