"""Pictures that only the course has: shapes, owners, the promise, and the way out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ksp_core.analysis.ladder import Payment
from ksp_core.model.improvement import Improvement
from ksp_core.scenes.coloring.palette import Palette, chip_width
from ksp_core.scenes.figure import Marks, for_both_screens
from ksp_core.scenes.layout.patterns import pattern_layout
from ksp_core.scenes.layout.plane import HALF, is_upright
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.pictures.auxiliary import MultigraphFigure
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text
from ksp_core.search.inspection import Inspector

#: The room of one pattern with its name, and of the pattern alone.
_CELL, _SHAPE = complex(184, 196), complex(132, 84)
_DOT_STEP, _ROW_STEP = 16, 64


def shapes_picture(steps: Sequence[Improvement]) -> Picture:
    """The pattern of each step, bare of names."""
    return for_both_screens(partial(_grid, steps))


def _grid(steps: Sequence[Improvement], room: complex) -> Picture:
    columns = 2 if is_upright(room) else 3
    nodes: list[Node] = []
    edges: list[Edge] = []
    texts: list[Text] = []
    for number, step in enumerate(steps):
        row, column = divmod(number, columns)
        x, y = (column + 0.5) * _CELL.real, row * _CELL.imag
        ends = sorted({end for edge in step.pattern for end in edge.ends})
        boxes = pattern_layout(step.kind, step.pattern).boxes
        for end, place in _fitted({end: boxes[end].center for end in ends}).items():
            nodes.append(Node(f"{number} {end}", "", x + place.real, y + 70 + place.imag, "packed"))
        for edge in step.pattern:
            one, other = (f"{number} {end}" for end in edge.ends)
            edges.append(Edge(f"{number} {edge.set}", one, other, "entering"))
        texts.append(Text(step.kind, x, y + 148, strong=True))
        texts.append(Text(f"{len(step.pattern)} edges, {len(ends)} vertices", x, y + 170))
    width, height = columns * _CELL.real, -(-len(steps) // columns) * _CELL.imag
    return Picture("Shapes", width, height, (*nodes,), (*edges,), (*texts,), rigid=True)


def _fitted(places: Mapping[str, complex]) -> dict[str, complex]:
    """Around the origin, and as large as `_SHAPE`."""
    xs, ys = [at.real for at in places.values()], [at.imag for at in places.values()]
    middle = complex(min(xs) + max(xs), min(ys) + max(ys)) / 2
    across, down = _SHAPE.real / max(max(xs) - min(xs), 1), _SHAPE.imag / max(max(ys) - min(ys), 1)
    offsets = {name: at - middle for name, at in places.items()}
    return {name: complex(at.real * across, at.imag * down) for name, at in offsets.items()}


def owners_picture(paid: Payment) -> Picture:
    """The multigraph of the rival's sets, each with an arrow from its owner, as tokens go."""
    owners = {gift.taker: gift.giver for gift in paid.gifts if gift.reason == "owner"}
    inspector = Inspector(paid.instance, paid.sides.A, tail_size=0)
    edges = [edge for name in owners for edge in inspector.edges_of(name)]
    placement = place_vertices(paid.sides.A, [edge.ends for edge in edges], HALF)
    picture = MultigraphFigure(paid.instance, edges, placement, len(edges)).light()

    def pointed(line: Edge) -> Edge:
        if line.source != owners[line.key]:
            line = line._replace(source=line.target, target=line.source, bend=-line.bend)
        return line._replace(arrow=line.source != line.target)

    return replace(picture, edges=tuple(map(pointed, picture.edges)))


def way_out_plot(smallest: Mapping[int, int]) -> Picture:
    """By the size of the ring's packing, how many sets its smallest improvement adds."""
    points = [Point(a, size, f"{a} packed: {size} must go in") for a, size in smallest.items()]
    x = Axis("packed sets in the ring", {a: str(a) for a in smallest})
    heights = range(0, max(smallest.values()) + 5, 5)
    y = Axis("sets that must go in at once", {height: str(height) for height in heights})
    curve = Curve("smallest improvement", points, "entering")
    return plot_picture("The way out", x, y, [curve], complex(560, 340), "")


def promise_picture(found: int, promised: int, optima: Sequence[int]) -> Picture:
    """A row of dots for the packing that was found, and one for each supposed optimum."""
    rows = [(f"Found: {found} sets", found)]
    for optimum in optima:
        verdict = "possible" if found <= optimum <= promised * found else "impossible"
        rows.append((f"Optimum {optimum}, ratio {Fraction(optimum, found)}: {verdict}", optimum))
    nodes, texts = list[Node](), list[Text]()
    for row, (words, size) in enumerate(rows):
        y = 24 + row * _ROW_STEP
        texts.append(Text(words, 10, y, "left", strong=row > 0))
        nodes += (
            Node(f"{row} {at}", "", 16 + at * _DOT_STEP, y + 24, "token" if at < found else "slot")
            for at in range(size)
        )
    width = max(340, 20 + _DOT_STEP * max(promised * found, *optima, 0))
    height = max(len(rows), 3) * _ROW_STEP
    return Picture("The promise", width, height, (*nodes,), (), (*texts,), rigid=True)


def color_groups(groups: Sequence[Sequence[int]], note: str) -> Picture:
    """Each group of colors in a frame of its own."""
    palette = Palette(1 + max(color for group in groups for color in group))
    step = chip_width(palette.colors)
    width = max(map(len, groups)) * step + 8

    def draw(room: complex) -> Picture:
        marks = Marks()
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
        size = complex(room.real, max(room.imag, marks.frames[-1].bottom + 3))
        return marks.picture("Sets of colors", size, note, rigid=True)

    return for_both_screens(draw, complex(680, 330), complex(350, 330))
