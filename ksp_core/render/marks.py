"""Everything in a picture as marks, in the light colors of their roles."""

from collections.abc import Mapping

from ksp_core.render.drawing import Box, Label, Mark, Path, Point
from ksp_core.render.geometry import curve, loop, outline, polygons, rounded, up_to, with_head
from ksp_core.scenes import roles
from ksp_core.scenes.metrics import (
    DOT_SIZE,
    FRAME_RADIUS,
    HALO_WIDTH,
    NODE_HEIGHT,
    node_width,
    text_width,
)
from ksp_core.scenes.scene import Edge, Node, Picture, Region

PAPER, INK, MUTED, RULE = roles.PAPER.light, roles.INK.light, roles.MUTED.light, roles.RULE.light


def picture_marks(picture: Picture, stretch: Point = (1.0, 1.0)) -> list[Mark]:
    """Back to front. `stretch` moves things apart without enlarging them."""
    across, down = stretch
    nodes = {node.id: node._replace(x=node.x * across, y=node.y * down) for node in picture.nodes}
    marks: list[Mark] = [
        rounded(
            Box(left * across, top * down, right * across, bottom * down), FRAME_RADIUS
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
    shape = outline(style.shape, _box(node))._replace(
        stroke=_dimmed(style.border.light, node.faded),
        fill=_dimmed(fill, node.faded),
        width=style.border_width,
        dash=style.dash,
    )
    if style.shape == "dot":
        return [shape]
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


def _box(node: Node) -> Box:
    if roles.NODE_STYLES[node.role].shape == "dot":
        return Box.around((node.x, node.y), DOT_SIZE, DOT_SIZE)
    return Box.around((node.x, node.y), node_width(node.label), NODE_HEIGHT)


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
