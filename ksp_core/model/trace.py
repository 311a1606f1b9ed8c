"""The record of a run: its start, every step, and what was shown when it stopped."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ksp_core.model.branch import Branch
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.runs import Verdict
from ksp_core.model.settings import Settings, Sizes

TRACE_FORMAT = "ksp-trace"
TRACE_VERSION = 1

STOPS = ("local-optimum", "budget", "trials", "colors")
#: What ran out, when the stop is "budget".
LIMITS = ("work", "time", "interrupt", "memory")


@dataclass(frozen=True)
class Trace:
    instance: Instance
    settings: Settings
    start: tuple[str, ...]
    steps: tuple[Improvement, ...]
    stop: str
    limit: str | None = None
    work: int = 0
    #: The last packing has no improvement of any kind within these sizes. Guarantees rest on it.
    proved: Sizes = field(default=Sizes(0, 0, 0))
    #: A proved bound on the optimum, when the run computed one.
    upper_bound: int | None = None
    #: Read from a file: the steps were checked again, but `stop` and `proved` are the file's word.
    replayed: bool = field(default=False, compare=False)
    #: Set on another program's run, once checked. Then `steps` end before its fault, and `stop`
    #: and `proved` are what the check showed: "budget" stands for anything but a local optimum.
    verdict: Verdict | None = None
    #: Set if the run goes on from a move of the user's. It leads to `start`.
    branch: Branch | None = None

    @cached_property
    def packing(self) -> tuple[str, ...]:
        return self.packing_after(len(self.steps))

    def packing_after(self, step_count: int) -> tuple[str, ...]:
        packed = set(self.start)
        for step in self.steps[:step_count]:
            packed.difference_update(step.remove)
            packed.update(step.add)
        return self.instance.in_order(packed)

    @cached_property
    def size_by_step(self) -> tuple[int, ...]:
        """The size of the packing at the start and after each step."""
        sizes = [len(self.start)]
        for step in self.steps:
            sizes.append(sizes[-1] + len(step.add) - len(step.remove))
        return tuple(sizes)

    def to_dict(self) -> dict[str, Any]:
        """What `ksp solve --json` prints. It holds no timing, so equal runs give equal files."""
        if self.verdict:  # as it was written, or its fault would be lost
            return {**self.instance.to_dict(), **self.verdict.run.to_dict()}
        return {
            "format": TRACE_FORMAT,
            "version": TRACE_VERSION,
            "instance": self.instance.to_dict(),
            "settings": self.settings.to_dict(),
            "start": list(self.start),
            "steps": [step.to_dict() for step in self.steps],
            "packing": list(self.packing),
            "stop": self.stop,
            "limit": self.limit,
            "work": self.work,
            "proved": self.proved._asdict(),
            "upper_bound": self.upper_bound,
            **({"branch": self.branch.to_dict()} if self.branch else {}),
        }
