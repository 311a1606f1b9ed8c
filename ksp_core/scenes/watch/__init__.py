"""Watch the search: the inside of one round, try by try."""
