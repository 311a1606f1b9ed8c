"""A run of the local search as a storyboard."""

from ksp_core.scenes.explorer.storyboard import STEPS_IN_A_PART, explorer_storyboard, parts_of

__all__ = ["STEPS_IN_A_PART", "explorer_storyboard", "parts_of"]
