"""Watch the search: the inside of one round, try by try."""

from ksp_core.scenes.watch.storyboard import has_rounds, watch_storyboard

__all__ = ["has_rounds", "watch_storyboard"]
