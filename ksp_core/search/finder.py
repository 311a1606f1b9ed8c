"""What a run asks of whoever looks for its canonical improvements."""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import Final, NamedTuple, Protocol, TypeVar

from ksp_core.model.improvement import Improvement
from ksp_core.model.settings import Sizes


class Pause(Enum):
    """A search yields `PAUSE` when its budget `wants_pause`, to let the shortcuts have a turn.

    It is then either resumed on the same packing, or dropped for good.
    """

    PAUSE = "pause"


PAUSE: Final = Pause.PAUSE
Result = TypeVar("Result")


def without_pauses(search: Iterable[Pause | Result]) -> Iterator[Result]:
    return (found for found in search if not isinstance(found, Pause))


class NoneFound(NamedTuple):
    """The end of a search: its stop reason, and the pattern size that it has ruled out."""

    stop: str
    pattern_size: int


class Finder(Protocol):
    """Built once a run, on the run's graph and budget. The graph changes between calls.

    A subclass needs only `find`.
    """

    def find(self, sizes: Sizes) -> Improvement | NoneFound:
        """A canonical improvement within these sizes. Called only when no plain swap is left.

        `OutOfBudget` passes through.
        """

    def search(self, sizes: Sizes) -> Iterator[Pause | Improvement | NoneFound]:
        """Any number of pauses, and then the result of `find`."""
        yield self.find(sizes)

    def ruled_out(self) -> tuple[int, int]:
        """The tail size and pattern size that a search which was cut short got through."""
        return 0, 0
