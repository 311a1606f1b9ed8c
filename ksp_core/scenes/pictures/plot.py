"""A line plot as a picture, so that it plays offline and prints like any other."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ksp_core.model.prose import superscript
from ksp_core.scenes.layout.plane import UPRIGHT_WIDTH
from ksp_core.scenes.metrics import DOT_SIZE, text_width
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text

_UPRIGHT = complex(UPRIGHT_WIDTH, 360)
#: Room for the axes' titles and the ticks of x, and for the last tick to stick out.
_ABOVE, _BELOW, _BESIDE = 54, 48, 22
_LINE = 18


class Axis(NamedTuple):
    title: str
    #: Their labels by value. The first and the last are the ends of the axis.
    ticks: Mapping[float, str]
    logarithmic: bool = False

    def share(self, value: float) -> float:
        values = (min(self.ticks), value, max(self.ticks))
        low, at, high = map(math.log, values) if self.logarithmic else values
        return (at - low) / (high - low)


class Point(NamedTuple):
    x: float
    y: float
    tip: str


class Curve(NamedTuple):
    #: Written by the curve's right end.
    name: str
    points: Sequence[Point]
    role: EdgeRole
    name_below: bool = False


def powers_of_ten(title: str, least: float, most: float) -> Axis:
    """A logarithmic axis that holds these values, with five ticks at most.

    >>> list(powers_of_ten("", 12, 3_000_000).ticks.values())
    ['10', '1,000', '100,000', '10⁷']
    """
    low, high = math.floor(math.log10(least)), math.ceil(math.log10(most))
    step = math.ceil((high - low) / 4)
    powers = range(low, high + step, step)
    ticks = {10.0**p: f"{10**p:,}" if p < 6 else f"10{superscript(p)}" for p in powers}
    return Axis(title, ticks, logarithmic=True)


def plot_picture(
    title: str, x: Axis, y: Axis, curves: Sequence[Curve], size: complex, note: str = ""
) -> Picture:
    upright = _plot(title, x, y, curves, _UPRIGHT, note)
    return replace(_plot(title, x, y, curves, size, note), upright=upright)


def _plot(
    title: str, x: Axis, y: Axis, curves: Sequence[Curve], size: complex, note: str
) -> Picture:
    left, right = max(map(text_width, y.ticks.values())) + 14, size.real - _BESIDE
    top, bottom = _ABOVE, size.imag - _BELOW

    def across(value: float) -> float:
        return left + (right - left) * x.share(value)

    def down(value: float) -> float:
        return bottom - (bottom - top) * y.share(value)

    texts = [
        Text(y.title, 4, 12, "left"),
        Text(x.title, (left + right) / 2, size.imag - 12),
        *(Text(label, left - 10, down(value), "right") for value, label in y.ticks.items()),
        *(Text(label, across(value), bottom + 15) for value, label in x.ticks.items()),
    ]
    nodes: list[Node] = []
    edges: list[Edge] = []
    for curve in (curve for curve in curves if curve.points):
        dots = []
        for point in curve.points:
            place = across(point.x), down(point.y)
            dot = Node(f"{curve.name} {point.x}", "", *place, "token", tip=point.tip)
            # Where two curves meet, the later one passes behind the earlier one's dot.
            if all(math.dist(place, (other.x, other.y)) > DOT_SIZE for other in nodes):
                dots.append(dot)
                nodes.append(dot)
        edges += (Edge(end.id, start.id, end.id, curve.role) for start, end in pairwise(dots))
        if dots:
            texts.append(_name(curve, dots, left))
    grid = (Frame(left, down(value), right, down(value)) for value in y.ticks)
    return Picture(title, size.real, size.imag, (*nodes,), (*edges,), (*texts,), (*grid,), note)


def _name(curve: Curve, dots: Sequence[Node], left: float) -> Text:
    """Clear of the stretch of the curve that it lies over or under."""
    width = text_width(curve.name)
    start = max(dots[-1].x - width, left + 4)
    heights = [dots[-1].y, *(dot.y for dot in dots if dot.x >= start - 2 * _LINE)]
    height = max(heights) + _LINE if curve.name_below else min(heights) - _LINE
    return Text(curve.name, start + width, height, "right", strong=True)
