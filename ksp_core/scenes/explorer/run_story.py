"""What every beat of the explorer has: a packing's figures, a status, and a line of pseudocode."""

from enum import IntEnum
from typing import Any

from ksp_core.analysis.optimum import Optimum
from ksp_core.model.prose import counted
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.figures import InspectedFigures
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.pictures.auxiliary import MultigraphFigure
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.closeup import CloseupFigure
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.pictures.layers import LayersFigure
from ksp_core.scenes.scene import Panel, Picture, Row
from ksp_core.scenes.story import Story

_ROWS = (
    Row(
        (
            Panel({"world": "The packing"}),
            Panel({"conflicts": ConflictsFigure.title, "sets": CardsFigure.title}),
        ),
        0.52,
    ),
    Row(
        (
            Panel({"auxiliary": MultigraphFigure.title}),
            Panel({"closeup": CloseupFigure.title, "layers": LayersFigure.title}),
        ),
        0.48,
    ),
)
_SLOTS = ("world", "conflicts", "sets", "auxiliary", "layers")
_NOT_FOUND_YET = CloseupFigure.message("An improvement is drawn here once it is found.")


class RunLine(IntEnum):
    START = 0
    CONFLICTS = 1
    SWAP = 2
    AUXILIARY = 3
    PATTERN = 4
    TAILS = 5
    EXCHANGE = 6
    STOP = 7


class RunStory(Story):
    """Tell it where the run is with `go_to`, and then `show` one beat after another."""

    number: int
    figures: InspectedFigures

    def __init__(self, trace: Trace, optimum: Optimum) -> None:
        title = trace.instance.name or "Local search"
        super().__init__(title, trace.instance, _ROWS, pseudocode=_pseudocode(trace))
        self.trace, self.optimum = trace, optimum
        #: By step, what the checker has to say of another program's run.
        self.remarks: dict[int, str] = {}
        for step, message in trace.verdict.remarks if trace.verdict else ():
            self.remarks[step] = f"{self.remarks.get(step, ' Note:')} {message}"

    def go_to(self, number: int, figures: InspectedFigures) -> None:
        """Step 0 is the start, step i is the i-th improvement, and one more holds the ending."""
        self.number, self.figures = number, figures
        #: Of a large world, all beats of a step show the part around these sets.
        self.around = _exchanged_near(self.trace, number)
        self._position = figures.position(self.around)
        self._size = f"size {len(figures.graph.packed):,}"
        self.status = f"{self._size}{' of' if self.optimum.proved else ';'} optimum "
        self.status += self.optimum.text

    @property
    def is_on_a_board(self) -> bool:
        return self._position.pictures["world"].rigid

    def show(
        self,
        beat: str,
        caption: str,
        highlight: Highlight = NO_HIGHLIGHT,
        *own: Picture,
        **fields: Any,
    ) -> None:
        """All figures with this highlight, except where the beat has a picture of its `own`."""
        taken = {picture.slot for picture in own}
        is_elsewhere = highlight.roles and self.number > len(self.trace.steps)
        slots = (slot for slot in _SLOTS if slot not in taken)
        pictures = self.figures.show(slots, highlight, () if is_elsewhere else self.around)
        self.say(beat, caption, *pictures, _NOT_FOUND_YET, *own, **fields)

    def say(
        self, beat: str, caption: str, *pictures: Picture, quiet: str = "", **fields: Any
    ) -> None:
        """`quiet` is the caption while a class is being asked, if this one would tell too much."""
        defaults: dict[str, Any] = {
            "step": self.number,
            "main": False,
            "focus": "world",
            "front": ("closeup",),
            "details": self.figures.details,
            "position": self._position,
            # The optimum and its layers would answer every question.
            "while_asking": {
                "caption": quiet or caption,
                "status": self._size,
                "withheld": ("layers",),
            },
        }
        fields = defaults | fields
        if fields["main"]:
            caption += self.remarks.get(fields["step"], "")
        super().say(beat, caption, *pictures, **fields)


def _exchanged_near(trace: Trace, number: int) -> tuple[str, ...]:
    """The sets of a step. The start has those of the first, and the ending those of the last."""
    if number == 0 and trace.branch:
        move = trace.branch.exchanges[-1]
        return (*move.add, *move.remove)
    if not trace.steps:
        return ()
    step = trace.steps[min(max(number, 1), len(trace.steps)) - 1]
    return (*step.add, *step.remove)


def _pseudocode(trace: Trace) -> tuple[str, ...]:
    """The algorithm in the lines of `RunLine`, with this run's sizes."""
    settings = trace.settings
    swap_size, tail_size, pattern_size = settings.sizes(trace.instance)
    narrow = f", pathwidth ≤ {settings.pathwidth}" if settings.record.limits_pathwidth else ""
    found = "colorful " if settings.record.uses_colors else ""
    found += "pattern" if tail_size else "binocular"
    return (
        "start with a packing",
        "repeat: find the conflicts",
        f"   seek a swap of ≤ {counted(swap_size, 'set')}{narrow}",
        "   if none: build the multigraph" if pattern_size else "   (no multigraph is built)",
        f"      seek a {found} of ≤ {counted(pattern_size, 'edge')}"
        if pattern_size
        else "      (no patterns)",
        f"      with tail changes of ≤ {counted(tail_size, 'set')}"
        if tail_size
        else "      (no tail changes)",
        "   exchange the sets",
        "until none is found, even at larger sizes" if settings.deepen else "until none is found",
    )
