"""The idea of color coding, on an instance built to show it."""

from ksp_core.scenes.coloring.idea.storyboard import idea_storyboard

__all__ = ["idea_storyboard"]
