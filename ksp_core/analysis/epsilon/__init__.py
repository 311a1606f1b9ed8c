"""Where ε comes from: the search sees only short binoculars, and only small tails."""
