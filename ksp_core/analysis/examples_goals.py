"""What an example can be asked to show. A goal that is met writes the example's lesson text."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import ClassVar

from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import ALGORITHMS, Settings
from ksp_core.model.shapes import BINOCULARS
from ksp_core.model.trace import Trace

#: Runs the named algorithm on an instance, whose sets it may rename first.
Runner = Callable[[Instance, str], Trace]

#: For each shape, the least k and the fewest edges with which it can be an improvement.
_LEAST = {
    "figure-eight": (2, 2),
    "dumbbell": (2, 3),
    "theta": (3, 3),
    "path": (3, 2),
    "lollipop": (3, 3),
    "cycle": (4, 3),
}
_KEPT_SETTINGS = (
    "algorithm",
    "swap_size",
    "tail_size",
    "pattern_size",
    "log_factor",
    "pathwidth",
    "colors",
    "trials",
    "seed",
)


@dataclass(frozen=True)
class ShowsShape:
    """Algorithm LI takes a step of this shape."""

    shape: str

    @property
    def least_k(self) -> int:
        return _LEAST[self.shape][0]

    def check_possible(self, k: int, settings: Settings) -> None:
        least_k, least_edges = _LEAST[self.shape]
        if k < least_k:
            raise InputError(f"The search meets a {self.shape} only if k is {least_k} or more.")
        if settings.pattern_size < least_edges:
            raise InputError(
                f"A {self.shape} has at least {least_edges} edges, "
                f"but the pattern size is {settings.pattern_size}."
            )
        if self.shape not in BINOCULARS and settings.tail_size == 0:
            raise InputError(f"A {self.shape} needs a tail change, but the tail size is 0.")

    def shown_by(self, instance: Instance, run: Runner) -> Instance | None:
        trace = run(instance, "li")
        kinds = [step.kind for step in trace.steps]
        if self.shape not in kinds:
            return None
        before = kinds.index(self.shape)
        # An exercise should open on its shape, so try starting just ahead of it.
        later = replace(trace.instance, start=trace.packing_after(before))
        if before and (direct := self.shown_by(later, run)):
            return direct
        step = trace.steps[before]
        tails = f", with {counted(len(step.tails), 'tail change')}" if step.tails else ""
        return _as_lesson(
            trace,
            f"Example of a {self.shape}",
            f"Step {before + 1} is a {self.shape} of {counted(len(step.pattern), 'edge')}{tails}: "
            f"{len(step.add)} sets go in for {len(step.remove)}.",
        )


@dataclass(frozen=True)
class Beats:
    """From the same start, `winner` ends with more sets than `loser`, and neither is cut short."""

    winner: str
    loser: str
    least_k: ClassVar[int] = 2

    def check_possible(self, k: int, settings: Settings) -> None:
        if self.winner == self.loser:
            raise InputError("An algorithm cannot beat itself: choose two different ones.")

    def shown_by(self, instance: Instance, run: Runner) -> Instance | None:
        won, lost = run(instance, self.winner), run(instance, self.loser)
        if len(won.packing) <= len(lost.packing) or "budget" in (won.stop, lost.stop):
            return None
        winner, loser = ALGORITHMS[self.winner], ALGORITHMS[self.loser]
        return _as_lesson(
            won,
            f"{winner} beats {loser}",
            f"{winner} reaches {counted(len(won.packing), 'set')}. "
            f"From the same start, {loser} stops at {len(lost.packing)}.",
        )


Goal = ShowsShape | Beats


def _as_lesson(trace: Trace, name: str, watch_for: str) -> Instance:
    settings = {key: getattr(trace.settings, key) for key in _KEPT_SETTINGS}
    return replace(
        trace.instance,
        name=name,
        description=f"Found among random instances, with seed {trace.settings.seed}.",
        watch_for=watch_for,
        settings={key: value for key, value in settings.items() if value is not None},
    )
