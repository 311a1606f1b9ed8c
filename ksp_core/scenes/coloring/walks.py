"""The pictures of the idea of color coding: edges, elements, walks, sets of colors, and trials."""

import math
from collections.abc import Callable, Collection, Sequence
from itertools import count

from ksp_core.analysis.many_walks import LOOPS, VERTICES, Colors, Walk, WalkTable, bundle
from ksp_core.analysis.trial_pair import TableEntry
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.scenes.coloring.colors import Palette, chip_width
from ksp_core.scenes.coloring.table import LINE_HEIGHT, entry_chips, entry_count
from ksp_core.scenes.figure import Marks, for_both_screens
from ksp_core.scenes.layout.plane import is_upright
from ksp_core.scenes.roles import EdgeRole, NodeRole
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text
from ksp_core.search.coloring.experiments import Trial

ROOM = complex(680, 330)

_PHONE_WIDTH = 350
_WIDEST_BEND = 0.75
_DOT_STEP = 13
_ENTRY_STEP, _ENTRY_WIDTH = LINE_HEIGHT + 2, 330
_TABLE_TITLE = "The table of colorful walks"


def _rigid(
    title: str, note: str, draw: Callable[[Marks, complex], None], phone_height: float = 360
) -> Picture:
    """`draw` adds the marks for a room, which grows downward to hold them."""

    def picture(room: complex) -> Picture:
        marks = Marks()
        draw(marks, room)
        height = max(room.imag, *(node.y + 20 for node in marks.nodes))
        return marks.picture(title, complex(room.real, height), note, rigid=True)

    return for_both_screens(picture, ROOM, complex(_PHONE_WIDTH, phone_height))


def bundles(instance: Instance, taken: Collection[str] = ()) -> Picture:
    """The multigraph. The edges of `taken` stand out, and only they and the loops are named."""

    def edge(name: str, ends: Sequence[str], bend: float = 0.0, angle: float = 90.0) -> Edge:
        role: EdgeRole = "entering" if name in taken else "edge"
        label = name if name in taken or name in LOOPS else ""
        faded = bool(taken) and name not in taken
        return Edge(name, ends[0], ends[-1], role, label, name, "", bend, angle, faded)

    def draw(marks: Marks, room: complex) -> None:
        first, step, aside, turn = 90 + 165j, 250 + 0j, 130j, 180
        if is_upright(room):
            first, step, aside, turn = 175 + 60j, 160j, 115 + 0j, 90
        role: NodeRole = "leaving" if taken else "packed"
        for number, name in enumerate(VERTICES):
            at = first + number * step
            marks.nodes.append(Node(name, name, at.real, at.imag, role, name))
        marks.edges.append(edge(LOOPS[0], VERTICES[:1], angle=turn))
        marks.edges.append(edge(LOOPS[1], VERTICES[-1:], angle=turn + 180))
        for start, letter in enumerate("cd"):
            names = bundle(instance, letter)
            for number, name in enumerate(names):
                bend = _WIDEST_BEND * (2 * number / (len(names) - 1) - 1)
                marks.edges.append(edge(name, VERTICES[start : start + 2], bend))
            at = first + (start + 0.5) * step + aside
            marks.texts.append(Text(f"{names[0]} to {names[-1]}", at.real, at.imag))

    return _rigid("Multigraph", "each edge or loop is an outside set", draw, phone_height=430)


def all_elements(instance: Instance, palette: Palette) -> Picture:
    def draw(marks: Marks, room: complex) -> None:
        across = 7 if is_upright(room) else 10
        for number, element in enumerate(instance.elements):
            row, column = divmod(number, across)
            at = complex(room.real / 2 + (column - (across - 1) / 2) * 46, 80 + 44 * row)
            node_id = palette.chip_of(element, at).id
            marks.nodes.append(Node(node_id, str(element), at.real, at.imag, "point"))

    return _rigid("The elements", f"{len(instance.elements)} elements", draw)


def elements_by_color(instance: Instance, palette: Palette) -> Picture:
    """In heaps, one for each color."""

    def draw(marks: Marks, room: complex) -> None:
        first, to_next, step, pad = 52 + 30j, 64 + 0j, 34j, 24 + 18j
        if is_upright(room):
            first, to_next, step, pad = 22 + 20j, 34j, 37 + 0j, 20 + 15j
        for color in range(palette.colors):
            heap = [element for element in instance.elements if palette.coloring[element] == color]
            head = first + color * to_next
            marks.nodes.append(palette.chip(f"color {color}", color, head))
            for number, element in enumerate(heap):
                chip = palette.chip_of(element, head + (number + 1.3) * step)
                marks.nodes.append(chip._replace(label=str(element)))
            marks.frame(head - pad, head + (len(heap) + 0.3) * step + pad)

    return _rigid("The elements, by color", f"{palette.colors} colors, each with a symbol", draw)


def walk_grid(table: WalkTable, palette: Palette | None, lit: Collection[Walk] = ()) -> Picture:
    """First edges against second ones, each headed by its name or its colors."""

    def head(name: str, at: complex, away: complex) -> list[Node]:
        if palette is None:
            # Names are wider than their columns, so along the top they take turns in two lines.
            at += away * (30 + 26 * (int(name[1:]) % 2) if away.imag else 40)
            return [Node(name, name, at.real, at.imag, "outside", name)]
        chips = (
            palette.chip(f"{name} {number}", color, at + away * (3 + 26 * number))
            for number, color in enumerate(reversed(table.colors_of(name)), 1)
        )
        return [chip._replace(tip=f"An element of {name}") for chip in chips]

    def draw(marks: Marks, room: complex) -> None:
        corner, to_first, to_second = 128 + 108j, 26j, 30 + 0j
        if is_upright(room):
            corner, to_first, to_second = 104 + 108j, 28 + 0j, 26j
        for letter, along, away in (("c", to_first, to_second), ("d", to_second, to_first)):
            for number, name in enumerate(bundle(table.instance, letter)):
                marks.nodes += head(name, corner + number * along, -away / abs(away))
        for walk in table.walks:
            first, second = _cell(walk)
            is_kept = palette is None or walk in table.colorful
            dot = _dot(walk, corner + first * to_first + second * to_second, is_kept)
            marks.nodes.append(dot._replace(lit=walk in lit))

    note = f"{len(table.colorful)} colorful" if palette else "one dot for each"
    return _rigid("Walks from a1 to a3", f"{len(table.walks)} walks, {note}", draw)


def walks_in_entries(table: WalkTable, palette: Palette, filled: int) -> Picture:
    """The first entries with their walks, and the other walks still waiting in their grid."""
    shown = dict([*table.entries.items()][:filled])
    entered = {walk for walks in shown.values() for walk in walks}

    def draw(marks: Marks, room: complex) -> None:
        grid, corner = (64 + 40j, 10 + 190j) if is_upright(room) else (30 + 40j, 330 + 42j)
        marks.texts.append(Text("Walks", grid.real - 5, grid.imag - 26, "left", strong=True))
        marks.texts.append(Text("Table", corner.real, corner.imag - 28, "left", strong=True))
        for walk in (walk for walk in table.walks if walk not in entered):
            first, second = _cell(walk)
            at = grid + complex(second, first) * _DOT_STEP
            marks.nodes.append(_dot(walk, at, walk in table.colorful))
        for row, (colors, walks) in enumerate(shown.items()):
            at = corner + row * _ENTRY_STEP * 1j
            pile = _add_entry(marks, palette, entry_of(table, colors), at)
            for number, walk in enumerate(walks):
                column, level = divmod(number, 2)
                at = pile + complex(column + 0.5, level - 0.5) * _DOT_STEP
                marks.nodes.append(_dot(walk, at, is_kept=True))

    note = f"{counted(len(entered), 'walk')} in {entry_count(filled)}"
    # As high from the start as the full table, so that nothing jumps.
    return _rigid(_TABLE_TITLE, note, draw, phone_height=190 + len(table.entries) * _ENTRY_STEP)


def counted_entries(table: WalkTable, palette: Palette) -> Picture:
    """For more walks than there is room for dots."""

    def draw(marks: Marks, room: complex) -> None:
        down = math.ceil(len(table.entries) / (room.real // _ENTRY_WIDTH))
        for number, (colors, walks) in enumerate(table.entries.items()):
            column, row = divmod(number, down)
            at = complex(6 + column * (_ENTRY_WIDTH + 8), 42 + row * _ENTRY_STEP)
            pile = _add_entry(marks, palette, entry_of(table, colors), at)
            marks.texts.append(Text(counted(len(walks), "walk"), pile.real, pile.imag, "left"))

    note = f"{counted(len(table.colorful), 'walk')} in {entry_count(len(table.entries))}"
    return _rigid(_TABLE_TITLE, note, draw)


def entry_of(table: WalkTable, colors: Colors) -> TableEntry:
    """The colors that all entries have come first, so that they line up."""
    in_order = sorted(colors, key=lambda color: (color not in table.common, color))
    return TableEntry(VERTICES[0], VERTICES[-1], len(Walk._fields), tuple(in_order))


def _add_entry(marks: Marks, palette: Palette, entry: TableEntry, left: complex) -> complex:
    """All have the same ends, which are left out. Returns where the room for its walks begins."""
    x, y, step = left.real, left.imag, chip_width(palette.colors)
    marks.frames.append(Frame(x, y - LINE_HEIGHT / 2, x + _ENTRY_WIDTH, y + LINE_HEIGHT / 2))
    marks.nodes += entry_chips(palette, entry, (left + 18 + number * step for number in count()))
    return left + 22 + len(entry.colors) * step


def _dot(walk: Walk, at: complex, is_kept: bool) -> Node:
    """A walk keeps its id, so that it glides into its entry."""
    name = f"{walk.first}, {walk.second}"
    return Node(name, "", at.real, at.imag, "token" if is_kept else "slot", tip=f"The walk {name}")


def _cell(walk: Walk) -> tuple[int, int]:
    """The edges of a bundle are numbered from 1."""
    return int(walk.first[1:]) - 1, int(walk.second[1:]) - 1


def color_groups(groups: Sequence[Sequence[int]], note: str) -> Picture:
    """Each group of colors in a frame of its own."""
    palette = Palette(1 + max(color for group in groups for color in group))
    step = chip_width(palette.colors)
    width = max(map(len, groups)) * step + 8

    def draw(marks: Marks, room: complex) -> None:
        across = min(int(room.real // (width + 8)), 4, len(groups))
        for number, group in enumerate(groups):
            row, column = divmod(number, across)
            left, y = room.real / 2 + (column - across / 2) * (width + 8), 30 + 42 * row
            marks.frames.append(Frame(left, y - 17, left + width, y + 17))
            if not group:
                marks.texts.append(Text("none", left + width / 2, y))
            for at, color in enumerate(group):
                place = complex(left + 4 + (at + 0.5) * step, y)
                marks.nodes.append(palette.chip(f"{group} {color}", color, place))

    return _rigid("Sets of colors", note, draw, phone_height=ROOM.imag)


def trial_dots(trials: Sequence[Trial]) -> Picture:
    """A dot for each trial that fails, and the number of each that succeeds."""

    def draw(marks: Marks, room: complex) -> None:
        across, step = (10, 33 + 22j) if is_upright(room) else (20, 33 + 31j)
        for trial in trials:
            row, column = divmod(trial.number - 1, across)
            x, y = 26 + column * step.real, 24 + row * step.imag
            name = f"Trial {trial.number}"
            dot = Node(name, "", x, y, "slot", tip=name)
            found = dot._replace(label=str(trial.number), role="entering")
            marks.nodes.append(found if trial.search.found else dot)

    return _rigid("Trials", f"{len(trials)} trials, numbered where they succeed", draw)
