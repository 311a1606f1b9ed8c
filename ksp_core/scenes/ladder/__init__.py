"""The counts of tokens as storyboards."""

from ksp_core.scenes.ladder.storyboard import ladder_storyboard, rung_storyboard

__all__ = ["ladder_storyboard", "rung_storyboard"]
