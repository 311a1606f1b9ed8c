"""The table of colorful paths and cycles, as a few of its entries under their counts."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice, zip_longest
from operator import itemgetter

from ksp_core.scenes.coloring.narration import entry_count
from ksp_core.scenes.coloring.palette import Palette, color_name
from ksp_core.scenes.coloring.story import Entry, Story
from ksp_core.scenes.layout.plane import label_of, widest
from ksp_core.scenes.metrics import node_width
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text
from ksp_core.search.coloring.experiments import Trial

TITLE = "Table of colorful paths"
NO_TABLE = message_picture(TITLE, "The table is filled once the edges are known.")

_MOST_LINES = 6
_LINE_HEIGHT = 29
_TOP = 22
#: A picture this much smaller than its panel is drawn with larger labels.
_LEAST_SIZE = complex(520, _TOP + _MOST_LINES * _LINE_HEIGHT + 2)
#: Half of a tablet's screen, and a phone's.
_MOST_WIDTH, _UPRIGHT_WIDTH = 560, 390
_COUNT_WIDTH = 142
_LINK_WIDTH = 22
_ROOM_FOR_REST = 34


class TableDrawing:
    """`counts[j - 1]` is the number of entries of length j, a path and its reverse counted once."""

    def __init__(
        self, story: Story, trial: Trial, palette: Palette, vertices: Collection[str]
    ) -> None:
        self._story, self._trial, self._palette = story, trial, palette
        rows = [row for row in trial.search.table.rows[1:] if row]
        self.counts = [
            sum(len(entries) for u in row for v, entries in row[u].items() if u <= v)
            for row in rows
        ]
        self._name_width = widest(vertices)
        self._chip_width = node_width(color_name(story.colors - 1, story.colors)) + 2
        self._lines = self._choose_lines(vertices)
        self._ends_width = 2 * self._name_width + _LINK_WIDTH + 14
        longest = max((len(entry.colors) for entry in self._lines), default=0)
        needed = _COUNT_WIDTH + self._ends_width + longest * self._chip_width + _ROOM_FOR_REST
        self._width = min(max(needed, _LEAST_SIZE.real), _MOST_WIDTH)

    def up_to(self, length: int) -> Picture:
        """The table when its walks have grown to this length."""
        lines = [entry for entry in self._lines if entry.length <= length][-_MOST_LINES:]
        headings = [f"j = {j}: {entry_count(count)}" for j, count in enumerate(self.counts, 1)]
        total = sum(self.counts[:length])
        note = f"{len(lines)} of {entry_count(total)} P(u, v, j, C) shown"
        return self._picture([(headings[entry.length - 1], entry) for entry in lines], note)

    def joined(self) -> Picture:
        lines = [
            (
                f"{number}. {'cycle' if piece.start == piece.end else 'path'}, j = {piece.length}",
                piece,
            )
            for number, piece in enumerate(self._story.pieces, 1)
        ]
        return self._picture(lines, "the entries that are joined", _MOST_LINES // len(lines))

    def _choose_lines(self, vertices: Collection[str]) -> list[Entry]:
        """One line for each length, the entries that grow into the pieces, then others in turn."""
        growing = self._story.growth if self._trial.search.found else []
        by_length = []
        for length in range(1, len(self.counts) + 1):
            own = [entries[length - 1] for entries in growing if len(entries) >= length]
            known = {_identity(entry) for entry in own}
            others = (one for one in self._entries(length, vertices) if _identity(one) not in known)
            by_length.append(own + list(islice(others, _MOST_LINES)))
        in_turn = [entry for turn in zip_longest(*by_length) for entry in turn if entry]
        in_turn.sort(key=lambda entry: not entry.edges and entry != by_length[entry.length - 1][0])
        needed = max(len(by_length), sum(map(len, growing)), _MOST_LINES)
        return sorted(in_turn[:needed], key=lambda entry: entry.length)

    def _entries(self, length: int, vertices: Collection[str]) -> Iterator[Entry]:
        graph, table = self._story.experiment.graph, self._trial.search.table
        for u in graph.numbered(vertices):
            for v, entries in table.rows[length].get(u, {}).items():
                for mask in entries if u <= v and graph.names[v] in vertices else ():
                    colors = tuple(table.multigraph.colors_in(mask))
                    yield Entry(graph.names[u], graph.names[v], length, colors)

    def _picture(self, lines: Sequence[tuple[str, Entry]], note: str, depth: int = 1) -> Picture:
        """The colors of an entry may take up `depth` lines."""
        upright = self._laid_out(lines, note, 2 * depth, is_upright=True)
        return replace(self._laid_out(lines, note, depth, is_upright=False), upright=upright)

    def _laid_out(
        self, lines: Sequence[tuple[str, Entry]], note: str, depth: int, is_upright: bool
    ) -> Picture:
        """Upright, a heading stands over its entries and not beside them."""
        left, width = (10, _UPRIGHT_WIDTH) if is_upright else (_COUNT_WIDTH, self._width)
        first_chip = left + self._ends_width
        u = left + self._name_width / 2
        v = u + self._name_width + _LINK_WIDTH
        texts = [] if is_upright else [Text("Length", 10, 11, "left")]
        texts += [Text("u", u, 11), Text("v", v, 11), Text("Colors C", first_chip, 11, "left")]
        nodes, edges, frames = [], [], []
        y = _TOP + _LINE_HEIGHT / 2
        for heading, group in groupby(lines, key=itemgetter(0)):
            top = y - _LINE_HEIGHT / 2
            texts.append(Text(heading, 10, y, "left", strong=True))
            y += _LINE_HEIGHT * is_upright
            for _, entry in group:
                # The same ids in every scene, so that a piece glides to its place in the join.
                line = repr(entry[:4])
                for side, name, x in (("u", entry.start, u), ("v", entry.end, v)):
                    nodes.append(Node(line + side, label_of(name), x, y, "packed", name))
                role: EdgeRole = "entering" if entry.edges else "edge"
                edges.append(Edge(line, line + "u", line + "v", role))
                chips = self._chips(line, entry.colors, complex(first_chip, y), width, depth)
                nodes += chips
                if rest := len(entry.colors) - len(chips):
                    x = chips[-1].x + self._chip_width / 2 + 2
                    texts.append(Text(f"+{rest}", x, chips[-1].y, "left"))
                y = chips[-1].y + _LINE_HEIGHT
            frames.append(Frame(2, top + 1, width - 2, y - _LINE_HEIGHT / 2 - 1))
        size = width, max(_LEAST_SIZE.imag, y - _LINE_HEIGHT / 2)
        return Picture(TITLE, *size, (*nodes,), (*edges,), (*texts,), (*frames,), note)

    def _chips(
        self, line: str, colors: Sequence[int], start: complex, width: float, depth: int
    ) -> list[Node]:
        across = max(1, int((width - start.real - _ROOM_FOR_REST + 1) // self._chip_width))
        chips = []
        for number, color in enumerate(colors[: across * depth]):
            row, column = divmod(number, across)
            at = start + complex((column + 0.5) * self._chip_width, row * _LINE_HEIGHT)
            chips.append(self._palette.chip(f"{line}{color}", color, at))
        return chips


def _identity(entry: Entry) -> tuple[frozenset[str], frozenset[int]]:
    return frozenset((entry.start, entry.end)), frozenset(entry.colors)
