"""The task of finding a tail change, as in the paper's Definition 1."""

from dataclasses import dataclass

from ksp_core.analysis.practice.task import Solution, Task, Verdict, exchange
from ksp_core.model.checker import check_tail_change
from ksp_core.model.improvement import TailChange
from ksp_core.model.prose import counted, listed


@dataclass(frozen=True)
class FindTailChange(Task):
    """For the edge from the outside set `owner` to the packed set `at`; `example` is one V."""

    owner: str
    at: str
    example: tuple[str, ...]

    @property
    def choices(self) -> tuple[str, ...]:
        return tuple(name for name in self.graph.outside if name != self.owner)

    @property
    def spared(self) -> tuple[str, ...]:
        return tuple(name for name in self.graph.neighbors(self.owner) if name != self.at)

    @property
    def question(self) -> str:
        return (
            f"Find a tail change of {self.owner} at {self.at}: an even exchange that removes "
            f"{self.at}, keeps {listed(self.spared)}, and shares no element with {self.owner}."
        )

    def grade(self, picked: tuple[str, ...]) -> Verdict:
        if clash := self.clash_among((self.owner, *picked)):
            return clash
        met = self.graph.neighbors(*picked)
        if self.at not in met:
            text = f"None of these sets meets {self.at}, so it stays in the way of {self.owner}."
            return Verdict(False, text, blamed=(self.at,))
        if extra := tuple(name for name in self.spared if name in met):
            text = (
                f"This also removes {listed(extra)}. Of {self.owner}'s neighbors only one may go."
            )
            return Verdict(False, text, blamed=extra)
        if len(picked) != len(met):
            text = f"This {exchange(picked, met)}, but a tail change adds as many as it removes."
            return Verdict(False, text)
        check_tail_change(self.graph, self.owner, TailChange(self.at, picked, met))
        text = f"This {exchange(picked, met)}. Then {self.owner} meets only {listed(self.spared)}."
        return Verdict(True, text)

    def solve(self) -> Solution:
        size = counted(len(self.example), "set")
        return Solution(
            self.example, f"Look for {size} in and as many out, starting from {self.at}."
        )
