"""The pictures of a round. Where the instance is too large, they move from place to place."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted
from ksp_core.model.trace import Trace
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.layout.rows import plan_rows
from ksp_core.scenes.layout.vertices import plan_vertices
from ksp_core.scenes.pictures.auxiliary import MOST_EDGES, MultigraphFigure
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.pictures.neighborhood import fits_whole, neighborhood
from ksp_core.scenes.pictures.packing import CONFLICTS_ROOM
from ksp_core.scenes.scene import Panel, Picture, Row
from ksp_core.scenes.watch import tally
from ksp_core.scenes.watch.recording import Phase, Recording
from ksp_core.scenes.world.figure import WorldFigure
from ksp_core.search.events import Kind
from ksp_core.search.inspection import AuxiliaryEdge

_AUXILIARY = "Auxiliary multigraph"
ROWS = (
    Row((Panel({"world": "The packing"}), Panel({"conflicts": "Conflict graph G(A,C)"})), 0.52),
    Row((Panel({"auxiliary": _AUXILIARY}), Panel({"tally": tally.TITLE})), 0.48),
)
_UNBUILT = message_picture(_AUXILIARY, "It is built only if no swap gains.")
_NEVER_BUILT = message_picture(_AUXILIARY, "This search does not build it.")
#: Each place in the world looks at all sets with its elements. Past this many, cards stand in.
_MOST_HOLDERS = 500

#: A set, with the two ends between which it is an edge.
_Key = tuple[str, tuple[str, str]]


class Stage:
    """Ask for the pictures in the order of the scenes: what is shown stays while it can."""

    def __init__(self, trace: Trace, recording: Recording) -> None:
        self._recording, self._graph = recording, recording.graph
        self.is_whole = fits_whole(self._graph, CONFLICTS_ROOM)
        ever_packed = chain(trace.start, *(step.add for step in trace.steps))
        is_crowded = any(len(sets) > _MOST_HOLDERS for sets in trace.instance.holders.values())
        self._world = None if is_crowded else WorldFigure(trace.instance, featured=ever_packed)
        #: The try that made each edge, once for each of its groups of tail changes.
        self._made: dict[_Key, list[int]] = {}
        for at, event in enumerate(recording.events):
            if event.kind is Kind.EDGE and not event.reason:
                self._made.setdefault((event.add[0], event.pattern[0].ends), []).append(at)
        self._shown: tuple[str, ...] = ()
        self._around: Sequence[str] = ()

    def pictures(
        self, highlight: Highlight, pattern: Sequence[PatternEdge], tried: int, phase: Phase
    ) -> dict[str, Picture]:
        """With the edges that the first `tried` tries have made."""
        marked = [*highlight.roles, *highlight.lit]
        if not self._shown or not set(marked) <= set(self._shown):
            self._move_to(marked)
        return {
            "world": self._world_picture(highlight, marked),
            "conflicts": ConflictsFigure(self._graph, self._rows).show(highlight),
            "auxiliary": self._auxiliary(highlight, pattern, tried, phase),
        }

    def _world_picture(self, highlight: Highlight, marked: Sequence[str]) -> Picture:
        if self._world is None:
            return CardsFigure(self._graph, self._shown, HALF).show(highlight)
        # The world has room for fewer sets than the conflict graph, so it moves more often.
        if not set(marked) <= {*self._around, *self._graph.neighbors(*self._around)}:
            self._around = marked
        return self._world.at(self._graph, highlight, self._shown, self._around)

    def _move_to(self, marked: Sequence[str]) -> None:
        graph = self._graph
        shown = tuple(graph.instance.sets)
        if not self.is_whole:
            shown = neighborhood(graph, marked, CONFLICTS_ROOM)
        self._shown, self._rows = shown, plan_rows(graph, shown, size=CONFLICTS_ROOM)[0]
        within = set(shown)
        self._edges = {
            key: AuxiliaryEdge(*key, self._recording.events[made[0]].pattern[0].tails, len(made))
            for key, made in self._made.items()
            if key[0] in within and within.issuperset(key[1])
        }
        self._drawings: list[MultigraphFigure] = []

    def _auxiliary(
        self, highlight: Highlight, pattern: Sequence[PatternEdge], tried: int, phase: Phase
    ) -> Picture:
        if phase is Phase.SWAPS:
            return _UNBUILT if self._recording.sizes.pattern_size else _NEVER_BUILT
        drawing = self._drawing_with([(edge.set, edge.ends) for edge in pattern])
        built = [key for key, made in self._made.items() if made[0] < tried]
        drawing = drawing.with_only(PatternEdge(*key) for key in built)
        picture = drawing.show(replace(highlight, pattern=pattern))
        note = counted(len(built), "edge") + " so far" * (phase is Phase.MULTIGRAPH)
        drawn = len(picture.edges)
        return replace(picture, note=f"{drawn} of {note}" if drawn < len(built) else note)

    def _drawing_with(self, keys: Sequence[_Key]) -> MultigraphFigure:
        """Not every edge has room, but those of the try must."""
        wanted = [self._edges[key] for key in keys if key in self._edges]
        for drawing in reversed(self._drawings):
            if set(wanted) <= set(drawing.edges):
                return drawing
        if not self._drawings:
            ends = [ends for _, ends in self._edges][:MOST_EDGES]
            self._vertices = plan_vertices(self._graph, self._shown, ends)[0]
        edges = list(dict.fromkeys([*wanted, *self._edges.values()]))
        drawing = MultigraphFigure(self._graph.instance, edges, self._vertices, len(wanted))
        self._drawings.append(drawing)
        return drawing
