"""Storyboards: what to draw and say, as plain data that any renderer can show."""
