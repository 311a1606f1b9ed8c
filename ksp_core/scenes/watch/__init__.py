"""Watch the search: the inside of one round, try by try."""

from ksp_core.scenes.watch.storyboard import watch_storyboard

__all__ = ["watch_storyboard"]
