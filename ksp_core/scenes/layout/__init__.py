"""Where things go. These modules know names and positions, and nothing of roles or captions."""
