"""Section 5's construction as a storyboard."""

from ksp_core.scenes.lower_bound.storyboard import lower_bound_storyboard

__all__ = ["lower_bound_storyboard"]
