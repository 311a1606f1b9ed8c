"""Color coding (section 4): CITC, and the algorithms that run it on coloring after coloring."""
