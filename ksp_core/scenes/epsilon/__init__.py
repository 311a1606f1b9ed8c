"""Where ε comes from: Lemma 2, the paper's gain over plain peeling, and Claim 1."""
