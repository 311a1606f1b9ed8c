"""A stage is one packing, laid out once. The scenes played on it differ only in their highlight."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

from ksp_core.analysis.layers import DEFAULT_EPSILON, peel_layers
from ksp_core.analysis.optimum import Optimum
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement, PatternEdge
from ksp_core.model.stopping import checkpoint, told_to_stop
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.details import describe_set
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.layout.plane import HALF, Placement
from ksp_core.scenes.layout.rows import plan_rows
from ksp_core.scenes.layout.vertices import plan_vertices
from ksp_core.scenes.picking import position_of
from ksp_core.scenes.pictures.auxiliary import MOST_EDGES, MultigraphFigure, by_importance
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.pictures.layers import layers_alone
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.scene import Panel, Picture, Position, Row, Scene
from ksp_core.scenes.world.figure import WorldFigure
from ksp_core.search.inspection import AuxiliaryEdge, Inspector

ROWS = (
    Row(
        (
            Panel({"world": "The packing"}),
            Panel({"conflicts": "Conflict graph G(A,C)", "sets": "Sets and elements"}),
        ),
        0.52,
    ),
    Row(
        (
            Panel({"auxiliary": "Auxiliary multigraph"}),
            Panel({"closeup": "Close-up", "layers": "B₁ layers"}),
        ),
        0.48,
    ),
)
#: The conflict graph is laid out for its panel on a tablet, and stretches on a wider screen.
CONFLICTS_ROOM = complex(560, 250)

_NO_CLOSEUP = message_picture("Close-up", "An improvement is drawn here once it is found.")
_NO_PICK = message_picture("Close-up", "When a pick gains, the app draws its shape here.")
_NO_LAYERS = message_picture("B₁ layers", "Stopped before this picture was worked out.")
#: With more sets than this, peeling the layers would hold up a stop.
_QUICK_TO_PEEL = 20_000


class Survey(NamedTuple):
    """What is true of the shown sets at one packing."""

    graph: ConflictGraph
    edges: list[AuxiliaryEdge]
    #: False if the look for some set's tail changes was cut short.
    complete: bool
    details: Mapping[str, tuple[str, ...]]
    layers: Picture
    #: How many of `edges`, from the first, belong to the next step.
    essential: int


@dataclass(frozen=True)
class Stage:
    survey: Survey
    rows: Placement
    auxiliary: MultigraphFigure
    status: str
    world: WorldFigure
    #: Those of the whole run.
    steps: Sequence[Improvement]
    _positions: dict[tuple[str, ...], Position] = field(default_factory=dict, compare=False)

    @property
    def graph(self) -> ConflictGraph:
        return self.survey.graph

    @property
    def is_whole(self) -> bool:
        return len(self.rows.places) == len(self.graph.instance.sets)

    @property
    def is_board(self) -> bool:
        return self.world_picture(0, NO_HIGHLIGHT).rigid

    def scene(
        self,
        step: int,
        beat: str,
        caption: str,
        highlight: Highlight = NO_HIGHLIGHT,
        pattern: Sequence[PatternEdge] = (),
        closeup: Picture | None = None,
        while_asking: str = "",
        instead: Mapping[str, Picture] | None = None,
        **fields: Any,
    ) -> Scene:
        """`while_asking` is the caption while a class is asked; `fields` are those of `Scene`.

        `instead` holds, by slot, pictures to show in place of the stage's own.
        """
        checkpoint()
        position = self.position(self._around(step, NO_HIGHLIGHT))
        is_plain = highlight is NO_HIGHLIGHT and not pattern
        pictures = {
            **(position.pictures if is_plain else self._graphs(highlight, pattern)),
            "world": self.world_picture(step, highlight),
            "closeup": closeup or _NO_CLOSEUP,
            **(instead or {}),
        }
        fields = {"main": False, "front": ("closeup",), "focus": "world", **fields}
        fields.setdefault("position", position)
        if beat != "why":  # the optimum and its layers would answer every question
            size = f"size {len(self.graph.packed):,}"
            quiet = {"caption": while_asking or caption, "status": size, "withheld": ("layers",)}
            fields["while_asking"] = quiet
        details = self.survey.details
        return Scene(step, beat, caption, pictures, status=self.status, details=details, **fields)

    def position(self, around: Sequence[str]) -> Position:
        """For the user's own move. Of a large world, it shows the part around these sets."""
        if (key := tuple(around)) not in self._positions:
            shown = tuple(self.rows.places)
            world = self.world.at(self.graph, NO_HIGHLIGHT, shown, around, to_pick_in=True)
            pictures = {"world": world, **self._plain_graphs, "closeup": _NO_PICK}
            self._positions[key] = position_of(self.graph, shown, pictures)
        return self._positions[key]

    @cached_property
    def _plain_graphs(self) -> dict[str, Picture]:
        return self._graphs(NO_HIGHLIGHT, ())

    @cached_property
    def _cards(self) -> CardsFigure:
        return CardsFigure(self.graph, tuple(self.rows.places), HALF)

    def _graphs(self, highlight: Highlight, pattern: Sequence[PatternEdge]) -> dict[str, Picture]:
        return {
            "conflicts": ConflictsFigure(self.graph, self.rows).show(highlight),
            "sets": self._cards.show(highlight),
            "auxiliary": self.auxiliary.show(highlight),
            "layers": self.survey.layers,
        }

    def world_picture(self, step: int, highlight: Highlight) -> Picture:
        shown = tuple(self.rows.places)
        return self.world.at(self.graph, highlight, shown, self._around(step, highlight))

    def _around(self, number: int, highlight: Highlight) -> Sequence[str]:
        """All scenes of a step show the same surroundings; so do the start and the first step."""
        step = self.steps[min(max(number, 1), len(self.steps)) - 1] if self.steps else None
        if step is None or (number > len(self.steps) and highlight.roles):
            return ()
        return (*step.add, *step.remove)


class Stagehand:
    """Walks forward through a run, and sets the stages on the way."""

    def __init__(self, trace: Trace, optimum: Optimum, steps_done: int) -> None:
        self.trace, self.steps_done, self._optimum = trace, steps_done, optimum
        self.graph = ConflictGraph(trace.instance, trace.packing_after(steps_done))
        # A deepened run can use longer tails than its settings name.
        used = [len(tail.add) for step in trace.steps for tail in step.tails]
        self._tail_size = max([trace.settings.sizes(trace.instance).tail_size, *used])
        self._inspector = Inspector(trace.instance, self.graph.packed, self._tail_size)
        self._layers = self._draw_layers()
        ever_packed = chain(trace.start, *(step.add for step in trace.steps))
        self._world = WorldFigure(trace.instance, featured=ever_packed)

    def stages(self, shown: Sequence[str], step_count: int) -> list[Stage]:
        """The shown sets now, and after each of the next steps."""
        instance = self.trace.instance
        steps = self.trace.steps[self.steps_done : self.steps_done + step_count]
        surveys = []
        for step in steps:
            surveys.append(self._survey(shown, step))
            self.graph = ConflictGraph(instance, self.graph.packed)
            self.graph.apply(step)
            self._inspector.advance(step)
            self.steps_done += 1
            self._layers = self._draw_layers()
        surveys.append(self._survey(shown, None))

        first = surveys[0].graph
        ends = [edge.ends for edge in surveys[0].edges[:MOST_EDGES]]
        vertices = plan_vertices(first, shown, ends, steps)
        return [
            Stage(
                survey,
                rows,
                self._draw_auxiliary(survey, places),
                self._status(survey.graph),
                self._world,
                self.trace.steps,
            )
            for survey, rows, places in zip(
                surveys, plan_rows(first, shown, steps, CONFLICTS_ROOM), vertices, strict=True
            )
        ]

    def _survey(self, shown: Sequence[str], step: Improvement | None) -> Survey:
        checkpoint()
        graph, inspector = self.graph, self._inspector
        answers = {name: inspector.edges_of(name) for name in shown}
        edges, essential = by_importance(chain.from_iterable(answers.values()), step)
        details = {
            name: describe_set(graph, inspector, self._tail_size, name, answers[name])
            for name in shown
        }
        visible = [edge for edge in edges if all(name in answers for name in edge.ends)]
        complete = all(found.complete for found in answers.values())
        return Survey(graph, visible, complete, details, self._layers, essential)

    def _draw_auxiliary(self, survey: Survey, placement: Placement) -> MultigraphFigure:
        notes = []
        if len(survey.details) < len(self.trace.instance.sets):
            notes.append("among the sets of the conflict graph")
        if not survey.complete:
            notes.append("there may be more")
        instance, essential = self.trace.instance, survey.essential
        return MultigraphFigure(instance, survey.edges, placement, essential, "; ".join(notes))

    def _draw_layers(self) -> Picture:
        instance, optimum = self.trace.instance, self._optimum
        if len(instance.sets) > _QUICK_TO_PEEL and told_to_stop():
            return _NO_LAYERS
        reference, source = instance.reference, "the file's reference"
        if reference is None:
            reference = optimum.packing
            source = "an optimum" if optimum.proved else "the best packing found"
        epsilon = self.trace.settings.epsilon or DEFAULT_EPSILON
        layering = peel_layers(instance, self.graph.packed, reference, epsilon)
        return layers_alone(self.graph, layering, source)

    def _status(self, graph: ConflictGraph) -> str:
        size, optimum = f"size {len(graph.packed):,}", self._optimum
        return f"{size}{' of' if optimum.proved else ';'} optimum {optimum.text}"
