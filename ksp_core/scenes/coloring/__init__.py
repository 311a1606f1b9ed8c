"""Color coding as storyboards: its idea, and one search at a step of any run."""

from ksp_core.scenes.coloring.idea import idea_storyboard
from ksp_core.scenes.coloring.storyboard import coloring_storyboard

__all__ = ["coloring_storyboard", "idea_storyboard"]
