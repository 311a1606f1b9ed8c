"""Everything in a picture as marks, in the light colors of their roles."""

import math
from collections.abc import Mapping
from itertools import pairwise

from ksp_core.render.drawing import (
    INK,
    MUTED,
    PAPER,
    Bounds,
    Label,
    Mark,
    Path,
    Point,
    polygons,
    polyline,
    quadratic,
    rounded,
    toward,
)
from ksp_core.scenes import roles
from ksp_core.scenes.metrics import (
    ARROW_LENGTH,
    DOT_SIZE,
    FRAME_RADIUS,
    HALO_WIDTH,
    LABEL_SIZE,
    LOOP_LABEL_GAP,
    LOOP_RADIUS,
    NODE_HEIGHT,
    node_width,
    text_width,
)
from ksp_core.scenes.roles import Shape
from ksp_core.scenes.scene import Edge, Node, Picture, Region


def picture_marks(picture: Picture, stretch: Point = (1.0, 1.0)) -> list[Mark]:
    """Back to front. `stretch` moves things apart without enlarging them."""
    across, down = stretch
    nodes = {node.id: node._replace(x=node.x * across, y=node.y * down) for node in picture.nodes}
    marks: list[Mark] = [
        rounded(
            Bounds(left * across, top * down, right * across, bottom * down), FRAME_RADIUS
        )._replace(stroke=roles.EDGE_STYLES["conflict"].color.light, width=0.8)
        for left, top, right, bottom in picture.frames
    ]
    marks += [_region(one, stretch) for one in picture.regions if one.rings and not one.on_pointing]
    edge_labels: list[Mark] = []
    for edge in sorted(picture.edges, key=_prominence):
        course, label_place = _course(edge, nodes)
        if edge.arrow and edge.source != edge.target:
            target = nodes[edge.target]
            course = up_to(course, _box(target).grown(1), roles.NODE_STYLES[target.role].shape)
            marks += arrow(course, edge.role, edge.faded)
        else:
            marks.append(stroked(course, edge.role, edge.faded))
        edge_labels += _edge_label(edge, label_place)
    marks += edge_labels
    marks += [_halo(node) for node in nodes.values() if node.lit]
    for node in nodes.values():
        marks += node_marks(node)
    for text, x, y, align, strong in picture.texts:
        color = INK if strong else MUTED
        marks.append(Label(text, x * across, y * down, color=color, align=align, bold=strong))
    return marks


def node_marks(node: Node) -> list[Mark]:
    style = roles.NODE_STYLES[node.role]
    fill, ink = style.fill.light, style.text.light
    if node.tint is not None:
        fill, ink = roles.TINTS[node.tint % len(roles.TINTS)], roles.TINT_TEXT
    box = _box(node)
    corners = [(node.x + x * box.width / 2, node.y + y * box.height / 2) for x, y in style.corners]
    shape = (polyline(*corners, closed=True) if corners else outline(style.shape, box))._replace(
        stroke=_dimmed(style.border.light, node.faded),
        fill=_dimmed(fill, node.faded),
        width=style.border_width,
        dash=style.dash,
    )
    if style.shape == "dot":
        return [shape] if node.scale else []
    if node.faded:
        ink = INK if ink == PAPER else MUTED  # white letters would vanish on a faded fill
    return [shape, Label(node.label, node.x, node.y, color=ink, align="center")]


def stroked(course: Path, role: roles.EdgeRole, faded: bool = False) -> Path:
    style = roles.EDGE_STYLES[role]
    color = _dimmed(style.color.light, faded)
    return course._replace(stroke=color, width=style.width, dash=style.dash)


def arrow(course: Path, role: roles.EdgeRole, faded: bool = False) -> list[Path]:
    shaft, head = with_head(course, roles.EDGE_STYLES[role].width)
    shaft = stroked(shaft, role, faded)
    return [shaft, head._replace(fill=shaft.stroke)]


def _region(region: Region, stretch: Point) -> Path:
    """See-through, so that a set that would enter shows what it would push out."""
    style = roles.NODE_STYLES[region.role]
    rings = [[(x * stretch[0], y * stretch[1]) for x, y in ring] for ring in region.rings]
    return polygons(rings)._replace(
        stroke=_dimmed(style.border.light, region.faded),
        fill=style.fill.light,
        fill_opacity=roles.REGION_OPACITY * (roles.FADED_OPACITY if region.faded else 1),
        width=style.border_width,
        dash=style.dash,
    )


def _box(node: Node) -> Bounds:
    if roles.NODE_STYLES[node.role].shape == "dot":
        return Bounds.around((node.x, node.y), DOT_SIZE * node.scale, DOT_SIZE * node.scale)
    return Bounds.around((node.x, node.y), node_width(node.label), NODE_HEIGHT)


def _halo(node: Node) -> Path:
    """Rimmed, because yellow alone is nearly white in black and white."""
    shape = roles.NODE_STYLES[node.role].shape
    ring = outline(shape, _box(node).grown(HALO_WIDTH))
    return ring._replace(fill=roles.HALO.light, stroke=INK, width=0.7)


def _prominence(edge: Edge) -> tuple[bool, float]:
    return not edge.faded, roles.EDGE_STYLES[edge.role].width


def _course(edge: Edge, nodes: Mapping[str, Node]) -> tuple[Path, Point]:
    source, target = nodes[edge.source], nodes[edge.target]
    if source is target:
        return loop(_box(source), edge.angle, text_width(edge.label))
    return curve((source.x, source.y), (target.x, target.y), edge.bend)


def _edge_label(edge: Edge, place: Point) -> list[Mark]:
    if not edge.label:
        return []
    label = Label(edge.label, *place, color=MUTED if edge.faded else INK, align="center")
    return [rounded(label.box, 4)._replace(fill=PAPER), label]


def _dimmed(color: str, faded: bool) -> str:
    """Mixed with white rather than see-through, so that edges stay hidden behind nodes."""
    if not faded:
        return color
    mixed = (round(255 - (255 - part) * roles.FADED_OPACITY) for part in bytes.fromhex(color[1:]))
    return "#" + bytes(mixed).hex()


def outline(shape: Shape, box: Bounds) -> Path:
    left, top, right, bottom = box
    middle, cut = box.center[1], box.height * 0.28
    match shape:
        case "box":
            return rounded(box, 2)
        case "pill" | "dot":
            return rounded(box, box.height / 2)
        case "hexagon":
            upper = [(left - cut / 2, middle), (left + cut / 2, top)]
            upper += [(right - cut / 2, top), (right + cut / 2, middle)]
        case "octagon":
            upper = [(left, top + cut), (left + cut, top), (right - cut, top), (right, top + cut)]
    lower = [(x, top + bottom - y) for x, y in reversed(upper) if y != middle]
    return polyline(*upper, *lower, closed=True)


def curve(start: Point, end: Point, bend: float) -> tuple[Path, Point]:
    """An edge between two centers, and the place for its label.

    >>> curve((0, 0), (100, 0), bend=0.2)[1]
    (50.0, -10.0)
    """
    middle = toward(start, end, 0.5)
    if not bend:
        return polyline(start, end), middle
    control = (middle[0] + bend * (end[1] - start[1]), middle[1] - bend * (end[0] - start[0]))
    return Path(((start,), quadratic(start, control, end))), toward(middle, control, 0.5)


def loop(node: Bounds, angle: float, label_width: float) -> tuple[Path, Point]:
    """A circle centered on the node's rim, and the place for its label."""
    across, down = math.cos(math.radians(angle)), -math.sin(math.radians(angle))
    to_rim = 1 / max(abs(across) / (node.width / 2), abs(down) / (node.height / 2))
    x, y = node.center

    def beyond_rim(distance: float) -> Point:
        return x + across * (to_rim + distance), y + down * (to_rim + distance)

    circle = Bounds.around(beyond_rim(0), 2 * LOOP_RADIUS, 2 * LOOP_RADIUS)
    clearance = LOOP_LABEL_GAP + abs(across) * label_width / 2 + abs(down) * LABEL_SIZE / 2
    return rounded(circle, LOOP_RADIUS), beyond_rim(LOOP_RADIUS + clearance)


def up_to(course: Path, node: Bounds, shape: Shape) -> Path:
    """A line or curve that ends at the node's center, cut off where it reaches the node."""
    radius = node.height / 2 if shape in ("pill", "dot") else 0
    core = node.grown(-radius)
    outside, inside = 0.0, 1.0
    for _ in range(16):
        share = (outside + inside) / 2
        x, y = _first_part(course, share).segments[-1][-1]
        across, down = max(core.left - x, x - core.right, 0), max(core.top - y, y - core.bottom, 0)
        outside, inside = (share, inside) if math.hypot(across, down) > radius else (outside, share)
    return _first_part(course, outside)


def with_head(course: Path, width: float) -> tuple[Path, Path]:
    """The shaft and the head of an arrow. The shaft stops short, to leave the tip sharp."""
    before, tip = [point for segment in course.segments for point in segment][-2:]
    length = max(ARROW_LENGTH, 3 * width)
    base = toward(tip, before, length / (math.dist(before, tip) or 1))
    across, down = (tip[1] - base[1]) / 3, (base[0] - tip[0]) / 3
    wings = (base[0] + across, base[1] + down), (base[0] - across, base[1] - down)
    shaft = Path((*course.segments[:-1], (*course.segments[-1][:-1], toward(base, tip, 0.1))))
    return shaft, polyline(tip, *wings, closed=True)


def _first_part(course: Path, share: float) -> Path:
    """De Casteljau's construction, for a course of one segment."""
    (start,), segment = course.segments
    points, kept = [start, *segment], []
    while len(points) > 1:
        points = [toward(one, other, share) for one, other in pairwise(points)]
        kept.append(points[0])
    return Path(((start,), tuple(kept)))
