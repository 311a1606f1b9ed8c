"""The local search: from an instance and its settings to a trace of checked steps."""

from ksp_core.search.rounds import run
from ksp_core.search.start import start_packing
from ksp_core.search.state import OnProgress, Progress

__all__ = ["OnProgress", "Progress", "run", "start_packing"]
