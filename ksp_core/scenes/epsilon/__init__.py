"""Where ε comes from: Lemma 2, the paper's gain over plain peeling, and Claim 1."""

from ksp_core.scenes.epsilon.claim import claim_storyboard
from ksp_core.scenes.epsilon.gain import gain_storyboard
from ksp_core.scenes.epsilon.lemma import lemma_storyboard, ring_storyboard
from ksp_core.scenes.epsilon.too_long import too_long_storyboard

__all__ = [
    "claim_storyboard",
    "gain_storyboard",
    "lemma_storyboard",
    "ring_storyboard",
    "too_long_storyboard",
]
