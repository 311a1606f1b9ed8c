"""The outlines of nodes and the courses of edges, as paths that are not yet colored."""

import math
from collections.abc import Sequence
from itertools import pairwise

import shapely

from ksp_core.render.drawing import Box, Path, Point, Segment
from ksp_core.scenes.metrics import ARROW_LENGTH, LABEL_SIZE, LOOP_LABEL_GAP, LOOP_RADIUS
from ksp_core.scenes.roles import Shape

#: A cubic curve is nearest to a quarter circle with its controls this far toward the corner.
_ARC = 0.5523


def polyline(*points: Point, closed: bool = False) -> Path:
    return Path(tuple((point,) for point in points), closed)


def polygons(rings: Sequence[Sequence[Point]]) -> Path:
    """One path for all the rings, turned so that a ring inside another is a hole in any format."""
    # A board has a ring for each cell, which are too many to compare in pairs.
    areas = shapely.STRtree([shapely.Polygon(ring) for ring in rings])
    turned = []
    for ring in rings:
        is_hole = len(areas.query(shapely.Point(ring[0]), predicate="within")) % 2 == 1
        sides = pairwise([*ring, ring[0]])
        clockwise = sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in sides) > 0
        turned.append(tuple(reversed(ring) if clockwise == is_hole else ring))
    return polyline(*turned[0], closed=True)._replace(rings=tuple(turned[1:]))


def rounded(box: Box, radius: float) -> Path:
    left, top, right, bottom = box
    radius = min(radius, box.width / 2, box.height / 2)
    corners = (
        ((right - radius, top), (right, top), (right, top + radius)),
        ((right, bottom - radius), (right, bottom), (right - radius, bottom)),
        ((left + radius, bottom), (left, bottom), (left, bottom - radius)),
        ((left, top + radius), (left, top), (left + radius, top)),
    )
    segments: list[Segment] = []
    for start, corner, end in corners:
        segments += [(start,), (_toward(start, corner, _ARC), _toward(end, corner, _ARC), end)]
    return Path(tuple(segments), closed=True)


def outline(shape: Shape, box: Box) -> Path:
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
    middle = _toward(start, end, 0.5)
    if not bend:
        return polyline(start, end), middle
    control = (middle[0] + bend * (end[1] - start[1]), middle[1] - bend * (end[0] - start[0]))
    return Path(((start,), quadratic(start, control, end))), _toward(middle, control, 0.5)


def quadratic(start: Point, control: Point, end: Point) -> Segment:
    """The cubic segment that follows this quadratic curve."""
    return _toward(start, control, 2 / 3), _toward(end, control, 2 / 3), end


def loop(node: Box, angle: float, label_width: float) -> tuple[Path, Point]:
    """A circle centered on the node's rim, and the place for its label."""
    across, down = math.cos(math.radians(angle)), -math.sin(math.radians(angle))
    to_rim = 1 / max(abs(across) / (node.width / 2), abs(down) / (node.height / 2))
    x, y = node.center

    def beyond_rim(distance: float) -> Point:
        return x + across * (to_rim + distance), y + down * (to_rim + distance)

    circle = Box.around(beyond_rim(0), 2 * LOOP_RADIUS, 2 * LOOP_RADIUS)
    clearance = LOOP_LABEL_GAP + abs(across) * label_width / 2 + abs(down) * LABEL_SIZE / 2
    return rounded(circle, LOOP_RADIUS), beyond_rim(LOOP_RADIUS + clearance)


def up_to(course: Path, node: Box, shape: Shape) -> Path:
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
    base = _toward(tip, before, length / (math.dist(before, tip) or 1))
    across, down = (tip[1] - base[1]) / 3, (base[0] - tip[0]) / 3
    wings = (base[0] + across, base[1] + down), (base[0] - across, base[1] - down)
    shaft = Path((*course.segments[:-1], (*course.segments[-1][:-1], _toward(base, tip, 0.1))))
    return shaft, polyline(tip, *wings, closed=True)


def _first_part(course: Path, share: float) -> Path:
    """De Casteljau's construction, for a course of one segment."""
    (start,), segment = course.segments
    points, kept = [start, *segment], []
    while len(points) > 1:
        points = [_toward(one, other, share) for one, other in pairwise(points)]
        kept.append(points[0])
    return Path(((start,), tuple(kept)))


def _toward(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
