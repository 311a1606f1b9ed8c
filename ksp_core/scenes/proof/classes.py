"""The picture of the classes: G(A,B) again, with each set in the group that the ledger counts."""

import textwrap
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, zip_longest
from statistics import fmean

from ksp_core.analysis.proof import Proof, written
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import PAGE, UPRIGHT_WIDTH
from ksp_core.scenes.pictures.window import hidden_note, window
from ksp_core.scenes.proof import bands
from ksp_core.scenes.roles import EdgeRole, NodeRole
from ksp_core.scenes.scene import Frame, Picture, Text

TITLE = "Classes"

#: The paper has no name for these, so they appear only when they have members.
_UNNAMED = ("Bᵤ", "B₀")
_LINE_HEIGHT = 22
_FRAME_HEIGHT = 62
_UPRIGHT_LETTERS = 42

_Row = dict[str, list[str]]


class ClassesView:
    def __init__(self, proof: Proof, room: complex = PAGE) -> None:
        self._proof, self._room = proof, room
        placed = proof.swapped_out.union(proof.reduced_vertices)
        self._above = {
            "Aₜ": proof.instance.in_order(proof.swapped_out),
            "A₂": proof.reduced_vertices,
            "other A": tuple(name for name in proof.layering.A if name not in placed),
        }
        self._below = {written(key): names for key, names in proof.classes.items()}
        self._group_of = {
            name: title for title, names in {**self._above, **self._below}.items() for name in names
        }
        self._roles: dict[str, NodeRole] = dict.fromkeys(proof.swapped_out, "tail-out")
        self._roles |= dict.fromkeys(proof.classes["Bₜ"], "tail-in")
        one_of_each = chain.from_iterable(
            zip_longest(*(names[:2] for names in self._below.values()))
        )
        self._overview = self._window([name for name in one_of_each if name is not None])

    def picture(self, lit: Sequence[str] = (), formulas: Sequence[str] = ()) -> Picture:
        """With the `lit` sets in sight, as many as fit, under some lines of text."""
        layering = self._proof.layering
        shown = self._overview if self._overview.issuperset(lit) else self._window(lit)
        above, below = self._rows(shown)
        size = bands.canvas(self._width(shown), self._room)
        texts = [
            Text(formula, size.real / 2, _LINE_HEIGHT * (at + 0.7), strong=not at)
            for at, formula in enumerate(formulas)
        ]
        frames: list[Frame] = []
        places: dict[str, complex] = {}
        top, bottom = 6 + _LINE_HEIGHT * len(formulas), size.imag - 3 - _FRAME_HEIGHT
        for row, y, (caption_y, seat_y) in ((below, bottom, (48, 21)), (above, top, (14, 41))):
            spans = bands.spans(_widths(row), size.real)
            for (title, names), span in zip(row.items(), spans, strict=True):
                names.sort(key=lambda name: self._pull(name, places))
                places |= bands.seats(names, span, y + seat_y)
                frames.append(Frame(span[0], y, span[1], y + _FRAME_HEIGHT))
                texts.append(Text(title, fmean(span), y + caption_y, strong=bool(names)))

        chosen = shown.intersection(lit)
        nodes = bands.set_nodes(self._proof, places, Highlight(self._roles, chosen))
        edges = []
        for packed, name in bands.conflicts(self._proof, places):
            gone = packed in self._proof.swapped_out
            faded = bool(chosen) and chosen.isdisjoint((packed, name))
            role: EdgeRole = "tail" if name in self._roles else "conflict" if gone else "edge"
            edges.append(bands.conflict_line(self._proof, packed, name, role, faded))
        note = hidden_note(layering, shown) + "each set in its class"
        if len(chosen) < len(lit):
            note = f"{len(chosen)} of {len(lit):,} lit; {note}"
        wide = Picture(TITLE, size.real, size.imag, nodes, (*edges,), (*texts,), (*frames,), note)
        return _in_columns(wide, above, below, formulas)

    def _window(self, focus: Sequence[str]) -> frozenset[str]:
        return window(
            self._proof.layering, focus, lambda names: self._width(names) <= self._room.real
        )

    def _width(self, shown: Collection[str]) -> float:
        return max(sum(_widths(row)) for row in self._rows(shown))

    def _rows(self, shown: Collection[str]) -> tuple[_Row, _Row]:
        members: _Row = {}
        for name in self._proof.instance.in_order(shown):
            members.setdefault(self._group_of[name], []).append(name)

        def row(groups: Mapping[str, Sequence[str]], empty_too: bool) -> _Row:
            return {
                bands.heading(title, len(members.get(title, ())), len(names)): members.get(
                    title, []
                )
                for title, names in groups.items()
                if title in members or (empty_too and (names or title not in _UNNAMED))
            }

        return row(self._above, False), row(self._below, self._room == PAGE)

    def _pull(self, name: str, places: Mapping[str, complex]) -> float:
        """Where the neighbors that are placed already would like this set to be."""
        placed = (places[met].real for met in self._proof.layering.neighbors[name] if met in places)
        return fmean([*placed] or [0])


def _in_columns(wide: Picture, above: _Row, below: _Row, formulas: Sequence[str]) -> Picture:
    """On a phone, the rows become columns, without their empty classes."""
    lines = [line for formula in formulas for line in textwrap.wrap(formula, _UPRIGHT_LETTERS)]
    texts = [
        Text(line, UPRIGHT_WIDTH / 2, _LINE_HEIGHT * (at + 0.5), strong=True)
        for at, line in enumerate(lines)
    ]
    places: dict[str, complex] = {}
    frames = []
    for row, left, seat, label in ((above, 3, 118, 38), (below, 192, 242, 325)):
        top = 3.0 + _LINE_HEIGHT * len(lines)
        for title, names in row.items():
            if names:
                height = bands.UPRIGHT_SEAT * len(names) + 4
                places |= bands.column(names, seat, top, height)
                frames.append(Frame(left, top, left + 165, top + height))
                texts.append(Text(title, label, top + height / 2, strong=True))
                top += height + 4
    return bands.with_upright(wide, places, texts, frames)


def _widths(row: _Row) -> list[float]:
    return [bands.group_width([names], title) for title, names in row.items()]
