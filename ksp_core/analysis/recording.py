"""One round of the plain LI, recorded within a budget, and the choice of the tries to play."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from itertools import chain, zip_longest

from ksp_core.analysis.moves import BranchPoint
from ksp_core.analysis.review import has_legal_start
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import shortened
from ksp_core.model.settings import Sizes
from ksp_core.model.trace import Trace
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.events import Event, Kind, Reason
from ksp_core.search.paper import one_round

#: A unit is one member of a set looked at, or one candidate queued.
WORK = 1_000_000
_WORK_OF_A_TRY = 20
_SECONDS = 5

#: How many tries of each kind ended for each reason. None stands for those that were accepted.
Outcomes = Counter[tuple[Kind, Reason | None]]


class Phase(IntEnum):
    SWAPS = 0
    MULTIGRAPH = 1
    WALKS = 2


PHASE_OF = {
    Kind.SWAP: Phase.SWAPS,
    Kind.TAIL: Phase.MULTIGRAPH,
    Kind.EDGE: Phase.MULTIGRAPH,
    Kind.WALK: Phase.WALKS,
}


class _MeteredGraph(ConflictGraph):
    """One try can queue as many candidates as there are sets, so counting tries is not enough."""

    def __init__(self, graph: ConflictGraph, budget: WorkBudget) -> None:
        super().__init__(graph.instance, graph.packed)
        self._budget = budget

    def neighbors(self, *names: str) -> tuple[str, ...]:
        self._budget.spend(sum(len(self.instance.sets[name]) for name in names))
        return super().neighbors(*names)

    def rivals(self, packed: str) -> tuple[str, ...]:
        rivals = super().rivals(packed)
        self._budget.spend(len(rivals))
        return rivals


@dataclass(frozen=True)
class Recording:
    """A try is known by its index in `events`."""

    graph: ConflictGraph
    sizes: Sizes
    events: Sequence[Event]
    #: False if the budget ended before the round did.
    complete: bool

    @property
    def instance(self) -> Instance:
        return self.graph.instance

    @property
    def found(self) -> Improvement | None:
        return self.events[-1].step if self.events else None

    @cached_property
    def phases(self) -> dict[Phase, range]:
        """The tries of each phase that was begun."""
        counts = Counter(PHASE_OF[event.kind] for event in self.events)
        last = max(counts, default=Phase.SWAPS)
        if self.complete and not self.found and self.sizes.pattern_size and self.events:
            last = Phase.WALKS
        phases, start = {}, 0
        for phase in list(Phase)[: last + 1]:
            phases[phase] = range(start, start := start + counts[phase])
        return phases

    def outcomes(self, tries: Iterable[int]) -> Outcomes:
        return Counter((self.events[at].kind, self.events[at].reason) for at in tries)

    def ancestors(self, at: int) -> Iterator[int]:
        """The try that this one grew from, then the one that that grew from, and so on."""
        event = self.events[at]
        for length in range(length_of(event) - 1, 0, -1):
            yield self._growing[_beginning(event, length)]

    @cached_property
    def _growing(self) -> dict[Hashable, int]:
        return {
            _beginning(event, length_of(event)): at
            for at, event in enumerate(self.events)
            if event.goes_on
        }


@dataclass(frozen=True)
class WatchedRound:
    """The round that leads to step `number` of a run, and the sets that the user asks about."""

    trace: Trace
    number: int
    recording: Recording
    follow: tuple[str, ...]
    #: Those of `follow` that are not packed.
    asked: tuple[str, ...]
    #: If they are an improvement: its shape, and what the run did about it.
    remark: str


def watch_round(trace: Trace, number: int, follow: Iterable[str], work: int) -> WatchedRound:
    instance, follow = trace.instance, tuple(dict.fromkeys(follow))
    if not has_legal_start(trace):
        raise InputError("The run's start is no packing, so there is no round to watch.")
    if unknown := [name for name in follow if name not in instance.sets]:
        raise InputError(f"There is no set called {shortened(unknown[0], 40)} to follow.")
    here = BranchPoint(trace, number - 1)
    recording = record(here.graph, trace.settings.sizes(instance), work)
    asked = tuple(name for name in follow if name not in here.graph.packed)
    gains = len(asked) > len(here.graph.neighbors(*asked)) and not instance.find_clash(asked)
    remark = here.remark(here.recognized(asked)) if gains else ""
    return WatchedRound(trace, number, recording, follow, asked, remark)


def record(graph: ConflictGraph, sizes: Sizes, work: int = WORK) -> Recording:
    """
    >>> graph = ConflictGraph(Instance({"a": (1, 2), "b": (1, 3), "c": (2, 4)}), ["a"])
    >>> recording = record(graph, Sizes(2, 2, 6))
    >>> len(recording.events), recording.found.add, list(recording.ancestors(2))
    (3, ('b', 'c'), [0])
    """
    budget, events = WorkBudget(work, _SECONDS), []
    try:
        for event in one_round(_MeteredGraph(graph, budget), sizes):
            budget.spend(_WORK_OF_A_TRY + len(event.remove))
            events.append(event)
    except OutOfBudget:
        return Recording(graph, sizes, events, complete=False)
    return Recording(graph, sizes, events, complete=True)


def sets_of(event: Event) -> tuple[str, ...]:
    """All that a try is about, a tail change's owner included."""
    return (*filter(None, [event.owner]), *event.add, *event.remove)


def length_of(event: Event) -> int:
    return len(event.pattern) if event.kind in (Kind.EDGE, Kind.WALK) else len(event.add)


def _beginning(event: Event, length: int) -> Hashable:
    if event.kind is Kind.WALK:
        return event.route[0], event.pattern[:length]
    return event.owner, event.at, event.add[:length]


def closest_tries(recording: Recording, follow: Collection[str]) -> tuple[list[int], int]:
    """The tries that hold the most of these sets, and how many they hold."""
    wanted = set(follow)
    held = [len(wanted.intersection(sets_of(event))) for event in recording.events]
    most = max(held, default=0)
    return [at for at, count in enumerate(held) if count == most > 0], most


def choose(recording: Recording, among: Iterable[int], most: int) -> list[int]:
    """All of these tries, or else `most` of them: the earliest of each kind, length and outcome.

    The phases take turns. The try that finds an improvement goes first, with those it grew from.
    """
    alike: dict[Phase, dict[Hashable, list[int]]] = defaultdict(lambda: defaultdict(list))
    finding: list[int] = []
    for at in among:
        event = recording.events[at]
        alike[PHASE_OF[event.kind]][event.kind, event.reason, length_of(event)].append(at)
        if event.step:
            finding = [at, *recording.ancestors(at)]
    ranked = _in_turns(_in_turns(groups.values()) for groups in alike.values())
    return sorted(list(dict.fromkeys(chain(finding, ranked)))[:most])


def _in_turns(queues: Iterable[Iterable[int]]) -> Iterator[int]:
    return (at for turn in zip_longest(*queues) for at in turn if at is not None)
