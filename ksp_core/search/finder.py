"""What a run asks of whoever looks for its improvements. An algorithm's record names these."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable, Iterator
from enum import Enum
from pkgutil import resolve_name
from typing import Final, NamedTuple, TypeVar

from ksp_core.model.algorithms import Algorithm
from ksp_core.model.improvement import Improvement
from ksp_core.model.settings import Settings, Sizes
from ksp_core.search.budget import WorkBudget
from ksp_core.search.graph import NumberedGraph


class Pause(Enum):
    """A search may yield `PAUSE` when its budget `wants_pause`, to let the shortcuts have a turn.

    It is then either resumed on the same packing, or dropped for good.
    """

    PAUSE = "pause"


PAUSE: Final = Pause.PAUSE
Result = TypeVar("Result")


def without_pauses(search: Iterable[Pause | Result]) -> Iterator[Result]:
    return (found for found in search if not isinstance(found, Pause))


class NoneFound(NamedTuple):
    """How a search for patterns ended: the run's stop, and the pattern size that is ruled out."""

    stop: str
    pattern_size: int


#: Any number of pauses, and then an improvement if there is one.
StepSearch = Generator[Pause | Improvement, None, NoneFound | None]


class Finder(ABC):
    """Built once a run, on the run's graph and budget. The graph changes between searches.

    A subclass needs only `search`. The run checks every step that it yields, and is credited with
    no guarantee beyond what its finders rule out.
    """

    def __init__(self, graph: NumberedGraph, budget: WorkBudget, settings: Settings) -> None:
        self.graph, self.budget, self.settings = graph, budget, settings

    @abstractmethod
    def search(self, sizes: Sizes) -> StepSearch:
        """Look for one improvement within these sizes, and `spend` the work on the budget."""

    def find(self, sizes: Sizes) -> Improvement | None:
        """The same, without pauses."""
        return next(without_pauses(self.search(sizes)), None)

    def swaps_ruled_out(self, most: int) -> int:
        """The size, `most` at most, up to which no improvement of any kind is left."""
        return 0

    def patterns_ruled_out(self) -> tuple[int, int]:
        """The tail size and pattern size that a search which was cut short got through."""
        return 0, 0


def finder_classes(algorithm: Algorithm) -> list[type[Finder]]:
    """Their modules are loaded now, so a run loads no search but its own."""
    return [resolve_name(name) for name in algorithm.finders]
