"""A drawing: paths and lines of text, in pixels. A point is x + yj, with y pointing down.

Pictures, slides and worksheets all become drawings first. SVG, PNG, PDF and TikZ only write a
drawing down, so they cannot disagree about where anything is.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Literal, NamedTuple

import shapely

from ksp_core.scenes import roles
from ksp_core.scenes.metrics import BASELINE_DROP, LABEL_SIZE, text_width

#: One point ends a straight line; three are the controls and the end of a cubic curve.
Segment = tuple[complex, ...]
#: Its first segment is the starting point.
Outline = tuple[Segment, ...]
Align = Literal["left", "center", "right"]

POINTS_PER_PIXEL = 0.75
PAPER, INK, MUTED, RULE = roles.PAPER.light, roles.INK.light, roles.MUTED.light, roles.RULE.light

#: A cubic curve is nearest to a quarter circle with its controls this far from the corner.
_ARC = 0.4477
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Bounds(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, center: complex, width: float, height: float) -> "Bounds":
        x, y = center.real, center.imag
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def center(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    def grown(self, margin: float) -> "Bounds":
        return Bounds(
            self.left - margin, self.top - margin, self.right + margin, self.bottom + margin
        )


class Path(NamedTuple):
    """Colors are "#rrggbb", or empty for none."""

    #: One that runs against the outline around it is a hole.
    outlines: tuple[Outline, ...]
    closed: bool = False
    stroke: str = ""
    fill: str = ""
    width: float = 1.0
    dash: tuple[float, ...] = ()
    stroke_opacity: float = 1.0
    fill_opacity: float = 1.0

    @property
    def box(self) -> Bounds:
        points = list(chain.from_iterable(chain(*self.outlines)))
        xs, ys = [point.real for point in points], [point.imag for point in points]
        return Bounds(min(xs), min(ys), max(xs), max(ys)).grown(self.width / 2)

    def placed(self, x: float, y: float, scale: float) -> "Path":
        shift = complex(x, y)

        def moved(segment: Segment) -> Segment:
            return tuple([shift + scale * point for point in segment])

        return self._replace(
            outlines=tuple(tuple(map(moved, outline)) for outline in self.outlines),
            width=self.width * scale,
            dash=tuple(length * scale for length in self.dash),
        )


class Label(NamedTuple):
    """One line of plain text, centered vertically on `y`."""

    text: str
    x: float = 0
    y: float = 0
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
        return Bounds.around(complex(self.start(width) + width / 2, self.y), width, self.size * 1.2)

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


def polyline(*points: complex, closed: bool = False) -> Path:
    return Path((tuple((point,) for point in points),), closed)


def polygons(rings: Sequence[Sequence[tuple[float, float]]]) -> Path:
    """One path for all the rings, turned so that a ring inside another is a hole in any format."""
    shapes = [shapely.Polygon(ring) for ring in rings]
    # A board has a ring for each cell, which are too many to compare in pairs.
    tree = shapely.STRtree(shapes)
    outlines = []
    for ring, shape in zip(rings, shapes, strict=True):
        is_hole = len(tree.query(shapely.Point(ring[0]), predicate="within")) % 2 == 1
        turned = ring[::-1] if shape.exterior.is_ccw == is_hole else ring
        outlines.append(tuple((complex(x, y),) for x, y in turned))
    return Path(tuple(outlines), closed=True)


def rounded(box: Bounds, radius: float) -> Path:
    """Clockwise from the top left, as a browser's canvas draws it, so that dashes fall alike."""
    left, top, right, bottom = box
    radius = min(radius, box.width / 2, box.height / 2)
    corners = complex(right, top), complex(right, bottom), complex(left, bottom), complex(left, top)
    segments: list[Segment] = [(complex(left + radius, top),)]
    for corner, direction in zip(corners, (1, 1j, -1, -1j), strict=True):
        back, on = -radius * direction, radius * direction * 1j
        segments += [(corner + back,), (corner + _ARC * back, corner + _ARC * on, corner + on)]
    return Path((tuple(segments),), closed=True)


def circle(center: complex, radius: float) -> Path:
    """Clockwise from the right, for the same reason."""
    ((_, *corners),) = rounded(Bounds.around(center, 2 * radius, 2 * radius), radius).outlines
    return Path(((*corners[2:], *corners[:2]),), closed=True)


def quadratic(start: complex, control: complex, end: complex) -> Segment:
    """The cubic segment that follows this quadratic curve."""
    return (start + 2 * control) / 3, (end + 2 * control) / 3, end


def short(number: float) -> str:
    """A coordinate as text.

    >>> short(12.0), short(1 / 3)
    ('12', '0.33')
    """
    return f"{number:.2f}".rstrip("0").rstrip(".")
