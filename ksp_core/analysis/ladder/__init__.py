"""Why the ratios hold: four counts of tokens, and the paper's own count done the same way."""

from ksp_core.analysis.ladder.mended import mended_payment
from ksp_core.analysis.ladder.payment import Gift, Obstacle, Payment
from ksp_core.analysis.ladder.rungs import RUNGS, Rung, climb, pay

__all__ = ["RUNGS", "Gift", "Obstacle", "Payment", "Rung", "climb", "mended_payment", "pay"]
