"""Color coding as a storyboard."""

from ksp_core.scenes.coloring.storyboard import coloring_storyboard

__all__ = ["coloring_storyboard"]
