"""Color coding in two stories: its idea (`idea.py`), and one search of any run (`story.py`)."""

from ksp_core.analysis.many_walks import many_walks
from ksp_core.scenes.coloring.idea import idea_shown_on
from ksp_core.scenes.scene import Storyboard


def idea_storyboard() -> Storyboard:
    """For users' programs, as the manual shows it: runs the example, and tells the idea on it."""
    return idea_shown_on(many_walks())
