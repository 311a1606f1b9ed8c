"""Everything in a picture as marks, in the light colors of their roles.

player/painter.js paints the same on a canvas, and tests/browser/test_painters.py compares the two.
"""

import cmath
import math
from collections.abc import Callable
from functools import partial

from ksp_core.render.drawing import (
    INK,
    MUTED,
    PAPER,
    RULE,
    Bounds,
    Label,
    Mark,
    Path,
    circle,
    polygons,
    polyline,
    quadratic,
    rounded,
)
from ksp_core.scenes import metrics, roles
from ksp_core.scenes.layout.plane import heading, on_curve
from ksp_core.scenes.scene import Edge, Node, Picture, Region

#: The points of an edge, from its start at 0 to its end at 1.
_Curve = Callable[[float], complex]


def picture_marks(picture: Picture, stretch: tuple[float, float] = (1, 1)) -> list[Mark]:
    """Back to front. `stretch` moves things apart without enlarging them."""
    across, down = stretch
    nodes = {node.id: node._replace(x=node.x * across, y=node.y * down) for node in picture.nodes}
    marks: list[Mark] = [
        _frame(Bounds(left * across, top * down, right * across, bottom * down))
        for left, top, right, bottom in picture.frames
    ]
    marks += [
        region_mark(one, stretch) for one in picture.regions if one.rings and not one.on_pointing
    ]
    arrowheads: list[Mark] = []
    for edge in sorted(picture.edges, key=_prominence):
        line, *head = edge_marks(edge, nodes[edge.source], nodes[edge.target])
        marks.append(line)
        arrowheads += head
    marks += [mark for node in nodes.values() if node.lit for mark in _halo(node)]
    marks += [mark for node in nodes.values() for mark in node_marks(node)]
    marks += arrowheads
    for edge in picture.edges:
        marks += _edge_label(edge, nodes[edge.source], nodes[edge.target])
    for text, x, y, align, strong in picture.texts:
        color = INK if strong else MUTED
        marks.append(Label(text, x * across, y * down, color=color, align=align, bold=strong))
    return marks


def _frame(box: Bounds) -> Path:
    return rounded(box, metrics.FRAME_RADIUS)._replace(stroke=RULE, width=metrics.FRAME_WIDTH)


def _faded(path: Path) -> Path:
    share = roles.FADED_OPACITY
    return path._replace(stroke_opacity=share, fill_opacity=share * path.fill_opacity)


def _bordered(outline: Path, style: roles.NodeStyle) -> Path:
    return outline._replace(
        stroke=style.border.light, fill=style.fill.light, width=style.border_width, dash=style.dash
    )


def region_mark(region: Region, stretch: tuple[float, float] = (1, 1)) -> Path:
    """See-through, so that a set that would enter shows what it would push out."""
    rings = [[(x * stretch[0], y * stretch[1]) for x, y in ring] for ring in region.rings]
    mark = _bordered(polygons(rings), roles.NODE_STYLES[region.role])
    mark = mark._replace(fill_opacity=roles.REGION_OPACITY)
    return _faded(mark) if region.faded else mark


def node_marks(node: Node) -> list[Mark]:
    if not node.scale:
        return []
    style, outline = roles.NODE_STYLES[node.role], _outline(node)
    shape, ink = _bordered(outline, style), style.text.light
    if node.tint is not None:
        shape, ink = shape._replace(fill=roles.TINTS[node.tint % len(roles.TINTS)]), roles.TINT_TEXT
    marks: list[Mark] = [shape]
    if node.faded and not node.lit:
        # Lines must not show through it, and white letters would vanish on it.
        marks, ink = [outline._replace(fill=PAPER), _faded(shape)], MUTED if ink == INK else INK
    if node.label and style.shape != "dot":
        marks.append(Label(node.label, node.x, node.y, color=ink, align="center"))
    return marks


def _halo(node: Node) -> list[Path]:
    outline, width = _outline(node), 2 * metrics.HALO_WIDTH
    return [
        outline._replace(stroke=INK, width=width),
        outline._replace(stroke=roles.HALO.light, width=width - 2 * metrics.HALO_RIM),
    ]


def _center(node: Node) -> complex:
    return complex(node.x, node.y)


def _box(node: Node) -> Bounds:
    if roles.NODE_STYLES[node.role].shape == "dot":
        across = metrics.DOT_SIZE * node.scale
        return Bounds.around(_center(node), across, across)
    return Bounds.around(_center(node), metrics.node_width(node.label), metrics.NODE_HEIGHT)


def _outline(node: Node) -> Path:
    box = _box(node)
    corners = _corners(roles.NODE_STYLES[node.role], box.width / 2, box.height / 2)
    if not corners:
        return rounded(box, _corner_radius(node))
    return polyline(*(_center(node) + corner for corner in corners), closed=True)


def _corners(style: roles.NodeStyle, across: float, down: float) -> list[complex]:
    """From the center, which is `across` and `down` from the sides. A rounded shape has none."""
    if style.shape not in ("hexagon", "octagon"):
        return [complex(x * across, y * down) for x, y in style.corners]
    cut = metrics.CORNER_CUT
    side = 0 if style.shape == "hexagon" else down - cut
    half = (across - cut, -down), (across, -side), (across, side), (across - cut, down)
    return [sign * complex(x, y) for sign in (1, -1) for x, y in dict.fromkeys(half)]


def _corner_radius(node: Node) -> float:
    """To an arrow, any shape but a box is as good as round."""
    is_box = roles.NODE_STYLES[node.role].shape == "box"
    return metrics.BOX_RADIUS if is_box else _box(node).height / 2


def _prominence(edge: Edge) -> float:
    return 0 if edge.faded else roles.EDGE_STYLES[edge.role].width


def edge_marks(edge: Edge, source: Node, target: Node) -> list[Path]:
    """Its line, and its arrowhead if it has one."""
    style, curve = roles.EDGE_STYLES[edge.role], _curve(edge, source, target)
    reach, heads = 1.0, []
    if edge.arrow:
        reach, head = _arrowhead(edge, curve, target)
        heads.append(head._replace(fill=style.color.light))
    if edge.source == edge.target:
        line = circle(_beyond_rim(source, edge.angle, 0), metrics.LOOP_RADIUS)
    elif edge.bend:
        start, end = _center(source), _center(target)
        via = start + (end - start) * complex(0.5, -edge.bend) * reach
        line = Path((((start,), quadratic(start, via, curve(reach))),))
    else:
        line = polyline(curve(0), curve(reach))
    marks = [line._replace(stroke=style.color.light, width=style.width, dash=style.dash), *heads]
    return [*map(_faded, marks)] if edge.faded else marks


def _edge_label(edge: Edge, source: Node, target: Node) -> list[Mark]:
    if not edge.label:
        return []
    width = metrics.text_width(edge.label) + metrics.EDGE_LABEL_PADDING
    height = metrics.EDGE_LABEL_HEIGHT
    place = _curve(edge, source, target)(0.5)
    if edge.source == edge.target:  # a loop is too small to write on
        out = heading(edge.angle)
        own = abs(out.real) * width + abs(out.imag) * height
        beyond = metrics.LOOP_RADIUS + metrics.LOOP_LABEL_GAP + own / 2
        place = _beyond_rim(source, edge.angle, beyond)
    ink = MUTED if edge.faded else INK
    return [
        rounded(Bounds.around(place, width, height), height / 2)._replace(fill=PAPER),
        Label(edge.label, place.real, place.imag, color=ink, align="center"),
    ]


def _curve(edge: Edge, source: Node, target: Node) -> _Curve:
    """From center to center, or around a circle that is centered on the node's rim."""
    if edge.source == edge.target:
        center = _beyond_rim(source, edge.angle, 0)
        return lambda share: center - metrics.LOOP_RADIUS * heading(edge.angle + 360 * share)
    return partial(on_curve, _center(source), _center(target), edge.bend)


def _beyond_rim(node: Node, degrees: float, distance: float) -> complex:
    box, out = _box(node), heading(degrees)
    to_rim = 0.5 / max(abs(out.real) / box.width, abs(out.imag) / box.height)
    return box.center + (to_rim + distance) * out


def _arrowhead(edge: Edge, curve: _Curve, target: Node) -> tuple[float, Path]:
    """With the share of the curve at which the line must stop, to leave the tip sharp."""
    radius = _corner_radius(target)
    core = _box(target).grown(-radius)

    def is_at_target(point: complex) -> bool:
        x, y = point.real, point.imag
        across, down = max(core.left - x, x - core.right, 0), max(core.top - y, y - core.bottom, 0)
        return math.hypot(across, down) < radius + metrics.ARROW_GAP

    start = 0.5 if edge.source == edge.target else 0
    arrival = _first_share(curve, start, 1, is_at_target)
    tip = curve(arrival)
    reach = _first_share(curve, start, arrival, lambda at: abs(at - tip) < metrics.ARROW_LENGTH)
    length = metrics.ARROW_LENGTH + roles.EDGE_STYLES[edge.role].width
    back = cmath.rect(length, cmath.phase(curve(reach) - tip))
    aside = back * 0.5j * metrics.ARROW_WIDTH / metrics.ARROW_LENGTH
    return reach, polyline(tip, tip + back - aside, tip + back + aside, closed=True)


def _first_share(curve: _Curve, low: float, high: float, holds: Callable[[complex], bool]) -> float:
    """Where the curve first has a property that it keeps from there until `high`."""
    for _ in range(16):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(curve(middle)) else (middle, high)
    return high
