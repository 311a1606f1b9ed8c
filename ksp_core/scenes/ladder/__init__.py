"""The counts of tokens: the rungs of the ladder, and the count in the paper's proof."""
