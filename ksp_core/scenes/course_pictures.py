"""Pictures that only the course has: shapes, owners, the promise, and the way out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ksp_core.analysis.ladder import Payment
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.scenes.figure import Marks, for_both_screens
from ksp_core.scenes.layout.patterns import pattern_layout
from ksp_core.scenes.layout.plane import HALF, is_upright
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.pictures.auxiliary import MultigraphFigure, plain_edges
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture
from ksp_core.scenes.scene import Edge, Node, Picture, Text

#: The room of one pattern with its name, and of the pattern alone.
_CELL, _SHAPE = complex(184, 196), complex(132, 84)
_DOT_STEP, _ROW_STEP = 16, 64


def shapes_picture(steps: Sequence[Improvement]) -> Picture:
    """The pattern of each step, bare of names."""
    return for_both_screens(partial(_grid, steps))


def _grid(steps: Sequence[Improvement], room: complex) -> Picture:
    columns = 2 if is_upright(room) else 3
    marks = Marks()
    for number, step in enumerate(steps):
        row, column = divmod(number, columns)
        x, y = (column + 0.5) * _CELL.real, row * _CELL.imag
        ends = sorted({end for edge in step.pattern for end in edge.ends})
        boxes = pattern_layout(step.kind, step.pattern).boxes
        xs = _fitted([boxes[end].center.real for end in ends], x, _SHAPE.real)
        ys = _fitted([boxes[end].center.imag for end in ends], y + 70, _SHAPE.imag)
        for end, across, down in zip(ends, xs, ys, strict=True):
            marks.nodes.append(Node(f"{number} {end}", "", across, down, "packed"))
        for edge in step.pattern:
            one, other = (f"{number} {end}" for end in edge.ends)
            marks.edges.append(Edge(f"{number} {edge.set}", one, other, "entering"))
        marks.texts.append(Text(step.kind, x, y + 148, strong=True))
        marks.texts.append(Text(f"{len(step.pattern)} edges, {len(ends)} vertices", x, y + 170))
    return marks.picture("Shapes", complex(columns * _CELL.real, y + _CELL.imag), rigid=True)


def _fitted(values: Sequence[float], middle: float, length: float) -> list[float]:
    low, high = min(values), max(values)
    return [middle + (value - (low + high) / 2) * length / max(high - low, 1) for value in values]


def owners_picture(paid: Payment) -> Picture:
    """The multigraph of the rival's sets, each with an arrow from its owner, as tokens go."""
    owners = {gift.taker: gift.giver for gift in paid.given("owner")}
    edges = plain_edges(ConflictGraph(paid.sides.instance, paid.sides.A), [*paid.sides.A, *owners])
    placement = place_vertices(paid.sides.A, [edge.ends for edge in edges], HALF)
    picture = MultigraphFigure(paid.sides.instance, edges, placement, len(edges)).light()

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
    return plot_picture("The way out", x, y, [curve], complex(560, 340))


def promise_picture(found: int, promised: int, optima: Sequence[int]) -> Picture:
    """A row of dots for the packing that was found, and one for each supposed optimum."""
    rows = [(f"Found: {found} sets", found)]
    for optimum in optima:
        verdict = "possible" if found <= optimum <= promised * found else "impossible"
        rows.append((f"Optimum {optimum}, ratio {Fraction(optimum, found)}: {verdict}", optimum))
    marks = Marks()
    for row, (words, size) in enumerate(rows):
        y = 24 + row * _ROW_STEP
        marks.texts.append(Text(words, 10, y, "left", strong=row > 0))
        marks.nodes += (
            Node(f"{row} {at}", "", 16 + at * _DOT_STEP, y + 24, "token" if at < found else "slot")
            for at in range(size)
        )
    width = max(340, 20 + _DOT_STEP * max(promised * found, *optima, 0))
    height = max(len(rows), 3) * _ROW_STEP
    return marks.picture("The promise", complex(width, height), rigid=True)
