"""The pictures of sets and elements: the multigraph, the coloring, and two sets compared."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ksp_core.model.instance import Element, Instance
from ksp_core.scenes.coloring.idea.example import COLORS, LOOPS, VERTICES, bundle
from ksp_core.scenes.coloring.idea.sheet import PALETTE, Sheet, drawn
from ksp_core.scenes.roles import SYMBOLS, EdgeRole, NodeRole
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text
from ksp_core.search.coloring.experiments import Coloring

_ELEMENT_STEP = 56
_WIDEST_BEND = 0.75


class Comparison(NamedTuple):
    sets: Sequence[str]
    verdict: str


def multigraph(instance: Instance, taken: Collection[str] = ()) -> Picture:
    """The edges of `taken` stand out, and only they and the loops carry their names."""

    def edge(name: str, ends: Sequence[str], bend: float = 0.0, angle: float = 90.0) -> Edge:
        role: EdgeRole = "entering" if name in taken else "edge"
        label = name if name in taken or name in LOOPS else ""
        faded = bool(taken) and name not in taken
        return Edge(name, ends[0], ends[-1], role, label, name, "", bend, angle, faded)

    def draw(sheet: Sheet) -> None:
        first, step, turn = (175 + 60j, 160j, 90) if sheet.is_upright else (90 + 165j, 250, 180)
        role: NodeRole = "leaving" if taken else "packed"
        for number, name in enumerate(VERTICES):
            at = first + number * step
            sheet.nodes.append(Node(name, name, at.real, at.imag, role, name))
        sheet.edges.append(edge(LOOPS[0], VERTICES[:1], angle=turn))
        sheet.edges.append(edge(LOOPS[1], VERTICES[-1:], angle=turn + 180))
        for letter, ends in (("c", VERTICES[:2]), ("d", VERTICES[1:])):
            names = bundle(instance, letter)
            for number, name in enumerate(names):
                bend = _WIDEST_BEND * (2 * number / (len(names) - 1) - 1)
                sheet.edges.append(edge(name, ends, bend))
            if sheet.is_upright:
                at = complex(290, 140 if letter == "c" else 300)
            else:
                at = complex(215 if letter == "c" else 465, 295)
            sheet.texts.append(Text(f"{names[0]} to {names[-1]}", at.real, at.imag))
        if sheet.is_upright:
            sheet.texts.append(Text("", 175, 430))  # room for the lower loop

    return drawn("Multigraph", "each edge or loop is an outside set", draw)


def all_elements(instance: Instance) -> Picture:
    def draw(sheet: Sheet) -> None:
        across = 7 if sheet.is_upright else 10
        for number, element in enumerate(instance.elements):
            row, column = divmod(number, across)
            x = sheet.width / 2 + (column - (across - 1) / 2) * 46
            sheet.nodes.append(Node(_id(element), str(element), x, 80 + 44 * row, "point"))

    return drawn("The elements", f"{len(instance.elements)} elements", draw)


def by_color(instance: Instance, coloring: Coloring) -> Picture:
    """The elements in heaps, one for each color."""

    def draw(sheet: Sheet) -> None:
        for color in range(COLORS):
            heap = [element for element in instance.elements if coloring[element] == color]
            head, step = complex(52 + 64 * color, 30), 34j
            if sheet.is_upright:
                head, step = complex(22, 20 + 34 * color), 37
            sheet.nodes.append(PALETTE.chip(f"color {color}", color, head))
            for number, element in enumerate(heap):
                chip = PALETTE.chip(_id(element), color, head + (number + 1.3) * step)
                sheet.nodes.append(chip._replace(label=str(element)))
            corner = head + (len(heap) + 0.3) * step
            pad = complex(20, 15) if sheet.is_upright else complex(24, 18)
            low, high = head - pad, corner + pad
            sheet.frames.append(Frame(low.real, low.imag, high.real, high.imag))

    return drawn(
        "The elements, by color",
        f"{COLORS} colors, each with a symbol",
        draw,
    )


def compared(
    instance: Instance, coloring: Coloring, rows: Sequence[Comparison], shown: int
) -> Picture:
    """Each row has two sets with their elements. Only the first `shown` rows are drawn."""

    def draw(sheet: Sheet) -> None:
        placed: set[Element] = set()
        for row, (names, verdict) in enumerate(rows[:shown]):
            top = 125 + (row - (len(rows) - 1) / 2) * 105
            if sheet.is_upright:
                top = 20 + row * 130
            colors = [coloring[element] for name in names for element in instance.sets[name]]
            sheet.texts.append(Text(verdict, sheet.width / 2, top, strong=row == shown - 1))
            for side, name in enumerate(names):
                at = complex(95 + 290 * side, top + 38)
                if sheet.is_upright:
                    at = complex(84, top + 34 + 42 * side)
                members = instance.sets[name]
                right = at.real + len(members) * _ELEMENT_STEP + 34
                sheet.frames.append(Frame(at.real - 26, at.imag - 19, right, at.imag + 19))
                sheet.nodes.append(Node(f"{row} {name}", name, at.real, at.imag, "outside", name))
                for place, element in enumerate(members, 1):
                    color = coloring[element]
                    # An element's first appearance glides out of its heap.
                    node_id = f"{row} {name} {element}" if element in placed else _id(element)
                    chip = PALETTE.chip(node_id, color, at + place * _ELEMENT_STEP)
                    if colors.count(color) > 1:
                        chip = chip._replace(role="clash", lit=True)
                    sheet.nodes.append(chip._replace(label=f"{SYMBOLS[color]} {element}"))
                    placed.add(element)

    return drawn("Do they overlap?", "each element with its color", draw)


def _id(element: Element) -> str:
    return f"element {element}"
