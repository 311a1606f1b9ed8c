"""The local search: from an instance and its settings to a trace of checked steps."""

from ksp_core.search.rounds import Progress, run

__all__ = ["Progress", "run"]
