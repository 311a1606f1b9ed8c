"""Each set as a card with its elements: the instance for someone who knows no conflict graph."""

import math
from collections.abc import Sequence

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Element
from ksp_core.model.prose import listed
from ksp_core.scenes.layout.plane import WIDE, label_of, widest
from ksp_core.scenes.pictures.marking import UNMARKED, Marking
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Frame, Node, Picture, Text

_ROW_HEIGHT = 32
_MOST_ELEMENTS = 12
_GAP = 4
_ROOM_FOR_REST = 34


def cards_picture(
    graph: ConflictGraph, shown: Sequence[str], marking: Marking = UNMARKED, size: complex = WIDE
) -> Picture:
    """The packed sets first, then the others from a new row. Marked sets are the last to be cut."""
    sets = graph.instance.sets
    name_width = widest(shown) + 2 * _GAP
    chip_width = widest(element for name in shown for element in sets[name]) + _GAP
    longest = max((len(sets[name]) for name in shown), default=0)
    chips = min(longest, _MOST_ELEMENTS, int((size.real / 2 - name_width - 60) // chip_width))
    card_width = name_width + chips * chip_width + _ROOM_FOR_REST * (chips < longest) + 4 * _GAP
    columns, most_rows = int(size.real // card_width), int(size.imag // _ROW_HEIGHT)

    kept = sorted(shown, key=lambda name: name not in marking.roles)
    while len(rows := _rows(graph, kept, columns)) > most_rows:
        kept.pop()
    width = max(size.real / 1.4, card_width * max(map(len, rows), default=0))
    row_height = min(size.imag / max(len(rows), 1), 2 * _ROW_HEIGHT)
    nodes, texts, frames = [], [], []
    for row_number, row in enumerate(rows):
        y = size.imag / 2 + row_height * (row_number + 0.5 - len(rows) / 2)
        for column, name in enumerate(row):
            left = (width - card_width * max(map(len, rows))) / 2 + column * card_width
            half = min(row_height / 2 - 1, 22)
            frames.append(Frame(left + _GAP, y - half, left + card_width - _GAP, y + half))
            x = left + 1.5 * _GAP + name_width
            role: NodeRole = "packed" if name in graph.packed else "outside"
            nodes.append(marking.node(name, complex(x - name_width / 2, y), role))
            for at, element in enumerate(sets[name][:chips]):
                place = complex(x + (at + 0.5) * chip_width, y)
                nodes.append(_chip(graph, name, element, place, marking))
            if len(sets[name]) > chips:
                texts.append(
                    Text(f"+{len(sets[name]) - chips}", x + chips * chip_width + 2, y, "left")
                )
    note = "packed sets first; two sets conflict when they share an element"
    if len(kept) < len(sets):
        note = f"{len(kept)} of {len(sets):,} sets shown; {note}"
    return Picture(
        "Sets and elements", width, size.imag, (*nodes,), (), (*texts,), (*frames,), note
    )


def _rows(graph: ConflictGraph, names: Sequence[str], columns: int) -> list[Sequence[str]]:
    ordered = graph.instance.in_order(names)
    packed = [name for name in ordered if name in graph.packed]
    outside = [name for name in ordered if name not in graph.packed]
    return [
        group[row * columns : (row + 1) * columns]
        for group in (packed, outside)
        for row in range(math.ceil(len(group) / columns))
    ]


def _chip(graph: ConflictGraph, name: str, element: Element, at: complex, marking: Marking) -> Node:
    instance = graph.instance
    clashes = any(name in pair and element in instance.shared(*pair) for pair in marking.clashes)
    return Node(
        f"{instance.position[name]}\n{element}",
        label_of(element),
        at.real,
        at.imag,
        "clash" if clashes else "covered" if element in graph.cover else "element",
        key=f"\n{element}",  # no set's name has a line break
        tip=f"Element {element} is in {listed(instance.holders[element])}",
        faded=marking.hides(name),
    )
