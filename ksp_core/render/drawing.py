"""A drawing: paths and lines of text, in pixels with y pointing down.

Pictures, slides and worksheets all become drawings first. SVG, PNG, PDF and TikZ only write a
drawing down, so they cannot disagree about where anything is.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Literal, NamedTuple

import shapely

from ksp_core.scenes import roles
from ksp_core.scenes.metrics import BASELINE_DROP, LABEL_SIZE, text_width

Point = tuple[float, float]
#: One point ends a straight line; three are the controls and the end of a cubic curve.
Segment = tuple[Point, ...]
Align = Literal["left", "center", "right"]

POINTS_PER_PIXEL = 0.75
PAPER, INK, MUTED, RULE = roles.PAPER.light, roles.INK.light, roles.MUTED.light, roles.RULE.light

#: A cubic curve is nearest to a quarter circle with its controls this far toward the corner.
_ARC = 0.5523
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, center: Point, width: float, height: float) -> "Bounds":
        x, y = center
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def center(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def grown(self, margin: float) -> "Bounds":
        return Bounds(
            self.left - margin, self.top - margin, self.right + margin, self.bottom + margin
        )


class Path(NamedTuple):
    """The first segment is the starting point. Colors are "#rrggbb", or empty for none."""

    segments: tuple[Segment, ...]
    closed: bool = False
    stroke: str = ""
    fill: str = ""
    width: float = 1.0
    dash: tuple[float, ...] = ()
    stroke_opacity: float = 1.0
    fill_opacity: float = 1.0
    #: Further closed polygons. One that runs against the ring around it is a hole.
    rings: tuple[tuple[Point, ...], ...] = ()

    @property
    def parts(self) -> "list[Path]":
        """The path's own outline, then each ring's."""
        return [self, *(Path(tuple((point,) for point in ring), True) for ring in self.rings)]

    @property
    def box(self) -> Bounds:
        xs, ys = zip(*chain(*self.segments, *self.rings), strict=True)
        return Bounds(min(xs), min(ys), max(xs), max(ys)).grown(self.width / 2)

    def placed(self, x: float, y: float, scale: float) -> "Path":
        def moved(points: tuple[Point, ...]) -> tuple[Point, ...]:
            return tuple((x + scale * px, y + scale * py) for px, py in points)

        return self._replace(
            segments=tuple(map(moved, self.segments)),
            rings=tuple(map(moved, self.rings)),
            width=self.width * scale,
            dash=tuple(length * scale for length in self.dash),
        )


class Label(NamedTuple):
    """One line of plain text, centered vertically on `y`."""

    text: str
    x: float
    y: float
    size: float = LABEL_SIZE
    color: str = INK
    align: Align = "left"
    bold: bool = False
    #: Whether PDF and PNG raise each ^(…) of this left-aligned text. Never for a user's names.
    has_powers: bool = False

    @property
    def printed(self) -> str:
        """The text without control characters, which no format can hold."""
        return _UNPRINTABLE.sub(" ", self.text)

    @property
    def baseline(self) -> float:
        return self.y + BASELINE_DROP * self.size / LABEL_SIZE

    @property
    def box(self) -> Bounds:
        width = text_width(self.text, self.bold) * self.size / LABEL_SIZE
        return Bounds.around((self.start(width) + width / 2, self.y), width, self.size * 1.2)

    def start(self, width: float) -> float:
        """Where the text begins, if it turns out this wide."""
        return self.x - width * {"left": 0, "center": 0.5, "right": 1}[self.align]

    def placed(self, x: float, y: float, scale: float) -> "Label":
        return self._replace(x=x + scale * self.x, y=y + scale * self.y, size=self.size * scale)


Mark = Path | Label


class Drawing(NamedTuple):
    """Marks on white paper, painted in order."""

    title: str
    width: float
    height: float
    marks: tuple[Mark, ...]


def placed(marks: Iterable[Mark], x: float, y: float, scale: float = 1.0) -> list[Mark]:
    """The marks scaled about the origin, then moved by (x, y)."""
    return [mark.placed(x, y, scale) for mark in marks]


def enclosing(boxes: Iterable[Bounds]) -> Bounds:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Bounds(min(lefts), min(tops), max(rights), max(bottoms))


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


def rounded(box: Bounds, radius: float) -> Path:
    """Clockwise from the top left, as a browser's canvas draws it, so that dashes fall alike."""
    left, top, right, bottom = box
    radius = min(radius, box.width / 2, box.height / 2)
    corners = (
        ((right - radius, top), (right, top), (right, top + radius)),
        ((right, bottom - radius), (right, bottom), (right - radius, bottom)),
        ((left + radius, bottom), (left, bottom), (left, bottom - radius)),
        ((left, top + radius), (left, top), (left + radius, top)),
    )
    segments: list[Segment] = [((left + radius, top),)]
    for start, corner, end in corners:
        segments += [(start,), (toward(start, corner, _ARC), toward(end, corner, _ARC), end)]
    return Path(tuple(segments), closed=True)


def circle(center: Point, radius: float) -> Path:
    """Clockwise from the right, for the same reason."""
    _, *corners = rounded(Bounds.around(center, 2 * radius, 2 * radius), radius).segments
    return Path((*corners[2:], *corners[:2]), closed=True)


def quadratic(start: Point, control: Point, end: Point) -> Segment:
    """The cubic segment that follows this quadratic curve."""
    return toward(start, control, 2 / 3), toward(end, control, 2 / 3), end


def toward(start: Point, end: Point, share: float) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def short(number: float) -> str:
    """A coordinate as text.

    >>> short(12.0), short(1 / 3)
    ('12', '0.33')
    """
    return f"{number:.2f}".rstrip("0").rstrip(".")
