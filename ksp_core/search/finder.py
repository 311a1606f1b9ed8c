"""What a run asks of whoever looks for its canonical improvements."""

from typing import NamedTuple, Protocol

from ksp_core.model.improvement import Improvement
from ksp_core.model.settings import Sizes


class NoneFound(NamedTuple):
    """The end of a search: its stop reason, and the pattern size that it has ruled out."""

    stop: str
    pattern_size: int


class Finder(Protocol):
    """Built once a run, on the run's graph and budget. The graph changes between calls."""

    def find(self, sizes: Sizes) -> Improvement | NoneFound:
        """A canonical improvement within these sizes. Called only when no plain swap is left.

        `OutOfBudget` passes through.
        """
