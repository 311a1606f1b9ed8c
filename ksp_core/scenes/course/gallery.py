"""Pictures that only the course has: shapes side by side, owners, and the ways out of rings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ksp_core.analysis.ladder import Payment
from ksp_core.analysis.layers import Layering
from ksp_core.model.errors import InputError
from ksp_core.model.improvement import Improvement, TailChange
from ksp_core.model.instance import Instance
from ksp_core.scenes.course.subject import lesson
from ksp_core.scenes.epsilon.tails import TailsFigure, Traded
from ksp_core.scenes.highlight import tail_roles
from ksp_core.scenes.layout.patterns import pattern_layout
from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.pictures.auxiliary import MultigraphFigure
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture
from ksp_core.scenes.scene import Edge, Node, Picture, Text
from ksp_core.search.inspection import Inspector

_CELL, _SHAPE = complex(184, 196), complex(132, 84)


def shapes_picture(slugs: Sequence[str]) -> Picture:
    """The pattern of each lesson's first step, bare of names."""
    steps = [lesson(slug).step("1") for slug in slugs]
    if not all(step.pattern for step in steps):
        raise InputError("Each of these lessons must begin with a pattern, not a plain swap.")
    return replace(_grid(steps, 3), upright=_grid(steps, 2))


def _grid(steps: Sequence[Improvement], columns: int) -> Picture:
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


def tail_picture(instance: Instance, layering: Layering, tail: TailChange) -> Picture:
    """The layers, with no sets but those of one tail."""
    figure = TailsFigure(instance, layering, {*tail.add, *tail.remove}, alone=True)
    return figure.show(Traded(tail_roles([tail]), title="One tail", layers=len(layering.layers)))


def way_out_plot(smallest: Mapping[int, int]) -> Picture:
    """By the size of the ring's packing, how many sets its smallest improvement adds."""
    points = [Point(a, size, f"{a} packed: {size} must go in") for a, size in smallest.items()]
    x = Axis("packed sets in the ring", {a: str(a) for a in smallest})
    heights = range(0, max(smallest.values()) + 5, 5)
    y = Axis("sets that must go in at once", {height: str(height) for height in heights})
    curve = Curve("smallest improvement", points, "entering")
    return plot_picture("The way out", x, y, [curve], complex(560, 340), "")
