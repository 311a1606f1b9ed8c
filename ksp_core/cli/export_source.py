"""Kept for older programs. These names live in `ksp_core.api.sources`.

They take the arguments given there, which differ from those of version 1.0.
"""

from ksp_core.api.sources import MOST_STEPS, AnalysisSource, RunSource, parse_steps, source_of

__all__ = ["MOST_STEPS", "AnalysisSource", "RunSource", "parse_steps", "source_of"]
