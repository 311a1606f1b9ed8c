"""Bends for edges and angles for loops, chosen to keep lines and labels clear of each other."""

from collections.abc import Iterable, Sequence

import numpy as np

from ksp_core.scenes.layout.placer import Boxes, Placer
from ksp_core.scenes.layout.plane import (
    Box,
    Placement,
    Points,
    Reals,
    heading,
    on_curves,
    stretched,
    width_of,
)
from ksp_core.scenes.metrics import EDGE_LABEL_PADDING, LOOP_RADIUS, NODE_HEIGHT, text_width

_BENDS = (0.0, 0.14, -0.14, 0.28, -0.28, 0.44, -0.44, 0.6, -0.6)
_ANGLES = (90, 270, 45, 135, 315, 225, 0, 180)
_LABEL_HEIGHT = 18
#: A line is stood in for by dots of this size, at these shares of its length.
_DOT, _SHARES = 8, (0.15, 0.27, 0.38, 0.5, 0.62, 0.73, 0.85)
_MIDDLE = _SHARES.index(0.5)
#: The costs of a dot on a label and on a node. A bend costs its own size.
_ON_A_LABEL, _ON_A_NODE = 0.5, 4.0


class Router:
    """Takes the edges one by one, the most important first, and gives each the clearest route."""

    def __init__(self, placement: Placement, pairs: Iterable[tuple[str, str]]) -> None:
        """`pairs` are the ends of the edges to come, which an early loop should leave room for."""
        self._places = places = placement.places
        self._placer = Placer(placement.size, gap=0)
        self._placer.block(Box(at, width_of(name)) for name, at in places.items())
        self._lines = Boxes()
        self._lines_to_come = Boxes(
            Box(places[one] + share * (places[other] - places[one]), _DOT, _DOT)
            for one, other in dict.fromkeys(pairs)
            if one != other
            for share in _SHARES
        )
        self._taken: set[tuple[str, str, float]] = set()

    def bend(self, source: str, target: str, text: str, insist: bool) -> float | None:
        """None when every route would hide something, unless the caller insists."""
        bends = [bend for bend in _BENDS if (source, target, bend) not in self._taken]
        lines = on_curves(self._places[source], self._places[target], bends, _SHARES)
        if not insist:
            fitting = np.flatnonzero(self._placer.is_inside(lines, _DOT, _DOT).all(axis=1))
            bends, lines = [bends[at] for at in fitting], lines[fitting]
        spots, width = lines[:, _MIDDLE], text_width(text) + EDGE_LABEL_PADDING
        costs = np.abs(bends) + self._line_costs(lines, (source, target))
        costs += _ON_A_LABEL * self._lines.overlaps(spots, width, _LABEL_HEIGHT).sum(axis=1)
        best = self._placer.take(spots, width, _LABEL_HEIGHT, insist, costs)
        if best is None:
            return None
        self._taken |= {(source, target, bends[best]), (target, source, -bends[best])}
        self._lines.block(Box(dot, _DOT, _DOT) for dot in lines[best].tolist())
        return bends[best]

    def angle(self, vertex: str, text: str, insist: bool) -> float | None:
        """None when the vertex has no room for another loop, unless the caller insists."""
        angles = [angle for angle in _ANGLES if (vertex, vertex, angle) not in self._taken]
        ways = np.array([heading(angle) for angle in angles], complex)
        borders = self._places[vertex] + stretched(ways, width_of(vertex) / 2, NODE_HEIGHT / 2)
        loops, across = borders + ways * LOOP_RADIUS / 2, 2 * LOOP_RADIUS
        spots = borders + ways * LOOP_RADIUS + stretched(ways, text_width(text) / 2 + 5, 9)
        width = text_width(text) + EDGE_LABEL_PADDING
        costs = np.zeros(len(angles))
        for lines in (self._lines, self._lines_to_come):
            costs += lines.overlaps(loops, across, across).sum(axis=1)
            costs += lines.overlaps(spots, width, _LABEL_HEIGHT).sum(axis=1)
        best = self._placer.take(spots, width, _LABEL_HEIGHT, insist, costs)
        if best is None:
            return None
        self._taken |= {(vertex, vertex, (angles[best] + turn) % 360) for turn in (-45, 0, 45)}
        self._lines.block([Box(loops[best], across, across)])
        return float(angles[best])

    def _line_costs(self, lines: Points, ends: Sequence[str]) -> Reals:
        # The placer holds the nodes, and after them the labels.
        hits = self._placer.overlaps(lines, _DOT, _DOT).sum(axis=1)
        prices = [0 if name in ends else _ON_A_NODE for name in self._places]
        prices += [_ON_A_LABEL] * (hits.shape[1] - len(prices))
        return np.asarray(hits @ prices)
