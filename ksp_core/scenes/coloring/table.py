"""The table of colorful paths and cycles. An entry is a line with its two ends and its colors."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby, islice, product, zip_longest

from ksp_core.analysis.trial_pair import TableEntry, TrialPair, entry_counts
from ksp_core.model.prose import counted
from ksp_core.scenes.coloring.colors import Palette, chip_width
from ksp_core.scenes.figure import Figure, Marks, for_both_screens
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import is_upright, label_of, widest
from ksp_core.scenes.metrics import text_width
from ksp_core.scenes.roles import SYMBOLS, EdgeRole
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text
from ksp_core.search.coloring.experiments import Trial

LINE_HEIGHT = 29

_MOST_LINES = 6
_TOP = 22
#: A picture this much smaller than its panel is drawn with larger labels.
_LEAST_ROOM = complex(520, _TOP + _MOST_LINES * LINE_HEIGHT + 2)
#: Half of a tablet's screen.
_MOST_WIDTH = 584
_PHONE_ROOM = complex(390, 400)
_HEADING_WIDTH = 142
_LINK_WIDTH = 22
_ROOM_FOR_REST = 34


def entry_count(count: int) -> str:
    return counted(count, "entry", "entries")


def entry_chips(palette: Palette, entry: TableEntry, places: Iterable[complex]) -> list[Node]:
    """As many of its colors as there are places."""
    colors = zip(entry.colors, places, strict=False)
    return [palette.chip(f"{_id(entry)} {color}", color, at) for color, at in colors]


def _id(entry: TableEntry) -> str:
    """The same in every scene, so that an entry glides to its place in the join."""
    return repr((entry.start, entry.end, entry.length, sorted(entry.colors)))


def _ends_width(vertices: Collection[str]) -> float:
    return 2 * widest(vertices) + _LINK_WIDTH + 14


class _Lines(Marks):
    """Entries in frames, from the top down. Their headings stand beside them, or else over them."""

    def __init__(
        self, palette: Palette, vertices: Collection[str], room: complex, heading_width: float
    ) -> None:
        super().__init__()
        self._palette, self._room, self._step = palette, room, chip_width(palette.colors)
        left = 10 if is_upright(room) else heading_width
        #: The x of the columns.
        self.u = left + widest(vertices) / 2
        self.v = self.u + widest(vertices) + _LINK_WIDTH
        self.first_chip = left + _ends_width(vertices)
        self.bottom: float = _TOP

    @property
    def holds_all_colors(self) -> bool:
        """Whether a line is long enough for a column for each color."""
        return self._palette.colors * self._step <= self._room.real - self.first_chip - 4

    @contextmanager
    def headed(self, heading: str) -> Iterator[None]:
        top = self.bottom
        self.texts.append(Text(heading, 10, top + LINE_HEIGHT / 2, "left", strong=True))
        self.bottom += LINE_HEIGHT if is_upright(self._room) else 0
        yield
        self.frames.append(Frame(2, top + 1, self._room.real - 2, self.bottom - 1))

    def add_listed(self, entry: TableEntry, role: EdgeRole, depth: int = 1) -> None:
        """Its colors take up to `depth` lines, or twice as many on a phone. The rest is counted."""
        across = max(1, int((self._room.real - self.first_chip - _ROOM_FOR_REST) // self._step))
        rows = range(2 * depth if is_upright(self._room) else depth)
        cells = product(rows, range(across))
        offsets = (complex((column + 0.5) * self._step, row * LINE_HEIGHT) for row, column in cells)
        chips = self._add(entry, role, offsets)
        if rest := len(entry.colors) - len(chips):
            x = chips[-1].x + self._step / 2 + 2
            self.texts.append(Text(f"+{rest}", x, chips[-1].y, "left"))

    def add_in_columns(self, entry: TableEntry, role: EdgeRole) -> None:
        step = (self._room.real - self.first_chip - 4) / self._palette.colors
        self._add(entry, role, ((color + 0.5) * step for color in entry.colors))

    def _add(self, entry: TableEntry, role: EdgeRole, offsets: Iterable[complex]) -> list[Node]:
        """Returns its chips."""
        line, y = _id(entry), self.bottom + LINE_HEIGHT / 2
        for side, name, x in (("u", entry.start, self.u), ("v", entry.end, self.v)):
            self.nodes.append(Node(line + side, label_of(name), x, y, "packed", name))
        self.edges.append(Edge(line, line + "u", line + "v", role))
        places = (complex(self.first_chip, y) + offset for offset in offsets)
        chips = entry_chips(self._palette, entry, places)
        self.nodes += chips
        self.bottom = chips[-1].y + LINE_HEIGHT / 2
        return chips


def joined_entries(
    title: str,
    pieces: Mapping[str, TableEntry],
    palette: Palette,
    vertices: Collection[str],
    room: complex,
) -> Picture:
    """The pieces of a join, by their headings. If few enough, each color has its own column."""
    heading_width = max(_HEADING_WIDTH, *(text_width(one, bold=True) + 20 for one in pieces))

    def draw(room: complex) -> Picture:
        lines = _Lines(palette, vertices, room, heading_width)
        in_columns = lines.holds_all_colors
        for heading, piece in pieces.items():
            with lines.headed(heading):
                if in_columns:
                    lines.add_in_columns(piece, "entering")
                else:
                    lines.add_listed(piece, "entering", _MOST_LINES // len(pieces))
            lines.bottom += LINE_HEIGHT if in_columns else 0
        note = "one column for each color" if in_columns else "the entries that are joined"
        size = complex(room.real, max(_LEAST_ROOM.imag, lines.bottom))
        return lines.picture(title, size, note)

    return for_both_screens(draw, room, _PHONE_ROOM)


@dataclass(frozen=True)
class Filled(Highlight):
    #: How far the table's walks have grown.
    length: int = 0


class TableFigure(Figure[Filled]):
    """A few of a trial's entries between `vertices`, under the count of each length."""

    slot = "table"
    title = "Table of colorful paths"
    phone_room = _PHONE_ROOM

    def __init__(
        self, pair: TrialPair, trial: Trial, palette: Palette, vertices: Collection[str]
    ) -> None:
        self._palette, self._vertices = palette, vertices
        self._counts = entry_counts(trial)
        self._entries = _chosen_entries(pair, trial, vertices)
        longest = max((len(entry.colors) for entry in self._entries), default=0)
        if pair.colors <= len(SYMBOLS):  # so few that the join can have a column for each
            longest = pair.colors
        needed = _HEADING_WIDTH + _ends_width(vertices) + longest * chip_width(pair.colors) + 1
        width = min(max(needed + _ROOM_FOR_REST, _LEAST_ROOM.real), _MOST_WIDTH)
        self.room = complex(width, _LEAST_ROOM.imag)

    def draw(self, highlight: Filled, room: complex) -> Picture:
        lines = _Lines(self._palette, self._vertices, room, _HEADING_WIDTH)
        if not is_upright(room):
            lines.texts.append(Text("Length", 10, 11, "left"))
        lines.texts += Text("u", lines.u, 11), Text("v", lines.v, 11)
        lines.texts.append(Text("Colors C", lines.first_chip, 11, "left"))
        reached = [entry for entry in self._entries if entry.length <= highlight.length]
        shown = reached[-_MOST_LINES:]
        for j, entries in groupby(shown, key=lambda entry: entry.length):
            with lines.headed(f"j = {j}: {entry_count(self._counts[j - 1])}"):
                for entry in entries:
                    lines.add_listed(entry, "entering" if entry.edges else "edge")
        total = sum(self._counts[: highlight.length])
        note = f"{len(shown)} of {entry_count(total)} P(u, v, j, C) shown"
        size = complex(room.real, max(_LEAST_ROOM.imag, lines.bottom))
        return lines.picture(self.title, size, note)

    def joined(self, pieces: Sequence[TableEntry]) -> Picture:
        headed = {
            f"{number}. {'cycle' if one.start == one.end else 'path'}, j = {one.length}": one
            for number, one in enumerate(pieces, 1)
        }
        picture = joined_entries(self.title, headed, self._palette, self._vertices, self.room)
        return picture.in_slot(self.slot)


def _chosen_entries(pair: TrialPair, trial: Trial, vertices: Collection[str]) -> list[TableEntry]:
    """One for each length, the entries that grow into the pieces, then others in turn."""
    growing = pair.growth if trial.search.found else []
    by_length = []
    for length in range(1, len(entry_counts(trial)) + 1):
        own = [entries[length - 1] for entries in growing if len(entries) >= length]
        known = {_identity(entry) for entry in own}
        entries = pair.entries(trial, length, vertices)
        others = (entry for entry in entries if _identity(entry) not in known)
        by_length.append(own + list(islice(others, _MOST_LINES)))
    in_turn = [entry for turn in zip_longest(*by_length) for entry in turn if entry]
    in_turn.sort(key=lambda entry: not entry.edges and entry != by_length[entry.length - 1][0])
    needed = max(len(by_length), sum(map(len, growing)), _MOST_LINES)
    return sorted(in_turn[:needed], key=lambda entry: entry.length)


def _identity(entry: TableEntry) -> tuple[frozenset[str], frozenset[int]]:
    return frozenset((entry.start, entry.end)), frozenset(entry.colors)
