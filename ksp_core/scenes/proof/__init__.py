"""The proof of the ratio as storyboards."""

from ksp_core.scenes.proof.storyboard import proof_storyboard

__all__ = ["proof_storyboard"]
