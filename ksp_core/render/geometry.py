"""The outlines of nodes and the courses of edges, as paths that are not yet colored."""

import math

from ksp_core.render.drawing import Box, Path, Point, Segment
from ksp_core.scenes.metrics import LABEL_SIZE, LOOP_RADIUS
from ksp_core.scenes.roles import Shape

#: A cubic curve is nearest to a quarter circle with its controls this far toward the corner.
_ARC = 0.5523


def polyline(*points: Point, closed: bool = False) -> Path:
    return Path(tuple((point,) for point in points), closed)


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
        case "pill":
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
    clearance = 3 + abs(across) * label_width / 2 + abs(down) * LABEL_SIZE / 2
    return rounded(circle, LOOP_RADIUS), beyond_rim(LOOP_RADIUS + clearance)


def _toward(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
