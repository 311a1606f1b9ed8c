"""The figures of a round: those of its packing, and a table of the tries so far."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ksp_core.analysis.recording import Outcomes, Phase, Recording
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted
from ksp_core.model.trace import Trace
from ksp_core.scenes.figure import Figure, Marks
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import is_upright
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.pictures.auxiliary import MOST_EDGES, MultigraphFigure
from ksp_core.scenes.pictures.neighborhood import fits_whole, sets_to_show
from ksp_core.scenes.pictures.packing import CONFLICTS_ROOM, PackingFigures, world_of_run
from ksp_core.scenes.scene import Picture, Text
from ksp_core.scenes.watch.captions import ACCEPTED
from ksp_core.search.events import Event, Kind, Reason
from ksp_core.search.inspection import AuxiliaryEdge

#: Each place in the world looks at all sets with its elements. Past this many, cards stand in.
_MOST_HOLDERS = 500
_NAMES_WIDTH, _COLUMN_WIDTH, _ROW_HEIGHT = 112, 62, 21
_LEAST_TABLE = complex(500, 200)

#: A set, with the two ends between which it is an edge.
_EdgeKey = tuple[str, tuple[str, str]]


class RoundFigures:
    """Of a large instance they show the sets around a try, and stay there for as long as they can.

    So ask for the pictures in the order of the scenes.
    """

    def __init__(self, trace: Trace, recording: Recording) -> None:
        self._recording, self._graph = recording, recording.graph
        self.is_whole = fits_whole(self._graph, CONFLICTS_ROOM)
        is_crowded = any(len(sets) > _MOST_HOLDERS for sets in trace.instance.holders.values())
        self._world = None if is_crowded else world_of_run(trace)
        #: The try that made each edge, once for each of its groups of tail changes.
        self._made: dict[_EdgeKey, list[int]] = {}
        for at, event in enumerate(recording.events):
            if event.kind is Kind.EDGE and not event.reason:
                self._made.setdefault((event.add[0], event.pattern[0].ends), []).append(at)
        self._figures = PackingFigures(self._graph, ())
        self._around: Sequence[str] = ()

    def show(self, highlight: Highlight) -> tuple[Picture, Picture]:
        """The world and the conflict graph."""
        marked = [*highlight.roles, *highlight.lit]
        if not self._figures.shown or not set(marked) <= set(self._figures.shown):
            self._move_to(marked)
        conflicts = self._figures.conflicts.show(highlight)
        if self._world is None:
            return self._figures.cards.show(highlight).in_slot("world"), conflicts
        # The world has room for fewer sets than the conflict graph, so it moves more often.
        if not set(marked) <= {*self._around, *self._graph.neighbors(*self._around)}:
            self._around = marked
        return self._world.at(self._graph, highlight, self._figures.shown, self._around), conflicts

    def multigraph(self, highlight: Highlight, tried: int, phase: Phase) -> Picture:
        """With the edges that the first `tried` tries have made."""
        if phase is Phase.SWAPS:
            why = "This search does not build it."
            if self._recording.sizes.pattern_size:
                why = "It is built only if no swap gains."
            return MultigraphFigure.message(why)
        built = [PatternEdge(*key) for key, made in self._made.items() if made[0] < tried]
        figure = self._multigraph_with([(edge.set, edge.ends) for edge in highlight.pattern])
        picture = figure.with_only(built).show(highlight)
        note, drawn = counted(len(built), "edge"), len(picture.edges)
        if phase is Phase.MULTIGRAPH:
            note += " so far"
        return replace(picture, note=f"{drawn} of {note}" if drawn < len(built) else note)

    def _move_to(self, marked: Sequence[str]) -> None:
        shown = sets_to_show(self._graph, marked, CONFLICTS_ROOM)
        self._figures = PackingFigures(self._graph, shown, CONFLICTS_ROOM)
        within = set(shown)
        self._edges = {
            key: AuxiliaryEdge(*key, self._recording.events[made[0]].pattern[0].tails, len(made))
            for key, made in self._made.items()
            if key[0] in within and within.issuperset(key[1])
        }
        self._multigraphs: list[MultigraphFigure] = []

    def _multigraph_with(self, keys: Sequence[_EdgeKey]) -> MultigraphFigure:
        """Not every edge has room, but those of the try must."""
        wanted = [self._edges[key] for key in keys if key in self._edges]
        for figure in reversed(self._multigraphs):
            if set(wanted) <= set(figure.edges):
                return figure
        if not self._multigraphs:
            ends = [ends for _, ends in self._edges][:MOST_EDGES]
            self._vertices = place_vertices(self._figures.packed, ends)
        edges = list(dict.fromkeys([*wanted, *self._edges.values()]))
        figure = MultigraphFigure(self._graph.instance, edges, self._vertices, len(wanted))
        self._multigraphs.append(figure)
        return figure


@dataclass(frozen=True, kw_only=True)
class TriesSoFar(Highlight):
    counts: Outcomes
    #: Those of them that were not played.
    skipped: Outcomes
    latest: Event | None


class OutcomesTable(Figure[TriesSoFar]):
    """A row for each outcome that the round has, and a column for each kind of try."""

    slot = "tally"
    title = "Tries by outcome"

    def __init__(self, recording: Recording) -> None:
        kinds = {event.kind for event in recording.events}
        reasons = {event.reason for event in recording.events}
        self._kinds = [kind for kind in Kind if kind in kinds]
        self._reasons = [reason for reason in (*Reason, None) if reason in reasons]
        self._is_complete = recording.complete
        # The column of the skipped has its room from the start, so nothing moves when it appears.
        self._width = _NAMES_WIDTH + (len(kinds) + 1) * _COLUMN_WIDTH
        self._height = (len(reasons) + 1) * _ROW_HEIGHT
        self.room = complex(
            max(_LEAST_TABLE.real, self._width), max(_LEAST_TABLE.imag, self._height)
        )

    def draw(self, highlight: TriesSoFar, room: complex) -> Picture:
        # A phone has no room for the margins.
        width = room.real if is_upright(room) else self._width
        left, top = (room.real - width) / 2, (self.room.imag - self._height + _ROW_HEIGHT) / 2
        latest, skipped = highlight.latest, highlight.skipped

        def cell(text: str, row: int, column: int, strong: bool = False) -> Text:
            x = (_NAMES_WIDTH + (column + 1) * _COLUMN_WIDTH - 2) * width / self._width
            return Text(text, left + x, top + row * _ROW_HEIGHT, "right", strong)

        headings, notes = [f"{kind}s" for kind in self._kinds], []
        if skipped:
            headings.append("(skipped)")
            notes.append("the skipped ones too")
        if not self._is_complete:
            notes.append("the count is cut short")
        texts = [cell(heading, 0, column) for column, heading in enumerate(headings)]
        for row, reason in enumerate(self._reasons, 1):
            lit = self._kinds.index(latest.kind) if latest and latest.reason is reason else None
            y = top + row * _ROW_HEIGHT
            texts.append(Text(reason or ACCEPTED, left + 2, y, "left", lit is not None))
            counts = [highlight.counts[kind, reason] for kind in self._kinds]
            if skipped:
                counts.append(sum(skipped[kind, reason] for kind in self._kinds))
            texts += [
                cell(f"{count:,}" if count else "·", row, column, column == lit)
                for column, count in enumerate(counts)
            ]
        return Marks(texts=texts).picture(
            self.title, complex(room.real, self.room.imag), "; ".join(notes)
        )
