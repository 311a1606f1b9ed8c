"""What every kind of exercise has: a question about a packing, a judge and a solution."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted, listed

_MOST_NAMED = 12


class Verdict(NamedTuple):
    """`right` is None when nothing could be decided. The last three fields say what to draw."""

    right: bool | None
    text: str
    #: Two sets that share an element.
    clash: tuple[str, str] | None = None
    #: The sets that the text is about.
    blamed: tuple[str, ...] = ()
    step: Improvement | None = None


class Solution(NamedTuple):
    """One right answer, and a hint that names none of its sets.

    With no `sets`, `outline` says that there is no answer or, if not `decided`, none was found.
    """

    sets: tuple[str, ...]
    outline: str
    decided: bool = True


@dataclass(frozen=True)
class Task(ABC):
    """An answer is a choice of sets from outside the packing."""

    instance: Instance
    packing: tuple[str, ...]

    #: The claim that no answer is left, as on a button; empty if there always is an answer.
    claim: ClassVar[str] = ""

    @cached_property
    def graph(self) -> ConflictGraph:
        return ConflictGraph(self.instance, self.packing)

    @property
    def choices(self) -> tuple[str, ...]:
        return self.graph.outside

    @property
    def position(self) -> tuple[str, ...]:
        """What tells this task from the others of its exercise."""
        return self.packing

    @property
    @abstractmethod
    def question(self) -> str: ...

    @property
    def refutation(self) -> str:
        """The reply to a false claim, which gives nothing more away."""
        return "An answer is still left."

    @abstractmethod
    def grade(self, picked: tuple[str, ...]) -> Verdict:
        """Judge some of `choices` by the definition, so that every right answer counts."""

    @abstractmethod
    def solve(self) -> Solution: ...

    @cached_property
    def solution(self) -> Solution:
        return self.solve()

    def forget_solution(self) -> None:
        vars(self).pop("solution", None)

    def after(self, picked: tuple[str, ...]) -> "Task | None":
        """The task that follows this right answer, if one does."""
        return None

    def count(self, picked: tuple[str, ...]) -> str:
        return f"{len(picked)} in, {len(self.graph.neighbors(*picked))} out"

    def clash_among(self, names: Sequence[str]) -> Verdict | None:
        if not (clash := self.instance.find_clash(names)):
            return None
        first, second, _ = clash
        shared = self.instance.shared(first, second)
        elements = f"{'element' if len(shared) == 1 else 'elements'} {listed(shared)}"
        text = f"{first} and {second} share {elements}, so they cannot both be packed."
        return Verdict(False, text, clash=(first, second))


def exchange(add: Sequence[str], remove: Sequence[str]) -> str:
    """An exchange in words.

    >>> exchange(["c1", "c2"], ["a1"])
    'adds 2 sets (c1 and c2) and removes 1 (a1)'
    """
    removed = f"{len(remove)} ({listed(remove, _MOST_NAMED)})" if remove else "none"
    return f"adds {counted(len(add), 'set')} ({listed(add, _MOST_NAMED)}) and removes {removed}"
