"""The picture of the lower bound: A and its links around a ring, and the triples inside it."""

import cmath
import math
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate, pairwise

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import PHONE, Placement, on_curve, widest
from ksp_core.scenes.metrics import NODE_HEIGHT
from ksp_core.scenes.pictures.conflicts import ConflictLines
from ksp_core.scenes.scene import Edge, Picture

_TITLE = "The ring and its triples"

_ROOM = complex(860, 410)
#: The ring holds as many sets as their labels go into this.
_PERIMETER = 1680
#: On a phone, a ring with more sets than fit this grows taller.
_UPRIGHT_ROOM = complex(PHONE.real, 380)
_MOST_INSIDE = 18
#: Labels are about this many times as wide as they are high.
_LABEL_SHAPE = 1.4
_SAMPLES = 720
_BENDS = (0.0, 0.12, -0.12, 0.24, -0.24)


class RingFigure(Figure[Highlight]):
    """A ring that is too long shows the stretches around `focus`, joined by dotted lines."""

    slot = "ring"

    def __init__(
        self, instance: Instance, focus: Collection[str], packing: Collection[str] | None = None
    ) -> None:
        """`packing` is drawn as packed in place of A."""
        packed, rival = instance.start or (), instance.reference or ()
        self.links, self.triples = rival[: len(packed)], rival[len(packed) :]
        self._graph = ConflictGraph(instance, packed)
        self._packed = self._graph.packed if packing is None else set(packing)
        self._cycle = [name for pair in zip(self.links, packed, strict=True) for name in pair]
        width = widest(packed)
        room = int(_PERIMETER // width)
        indices = _indices_near(self._cycle, {*focus, *self._graph.neighbors(*focus)}, room)
        on_ring = [self._cycle[index] for index in indices]
        whole = [name for name in self.triples if {*self._graph.neighbors(name)} <= {*on_ring}]
        inside = sorted(whole, key=lambda name: name not in focus)[:_MOST_INSIDE]
        self._within = inside

        crowding = max(len(on_ring) / room, len(inside) / _MOST_INSIDE)
        margin = complex(width / 2 + 8, NODE_HEIGHT / 2 + 8)
        self.room = _ROOM * min(1, max(0.68, crowding * 1.15))
        self.phone_room = _upright_size(len(on_ring), margin)
        self._placements = {
            size: self._placement(on_ring, size, margin) for size in (self.room, self.phone_room)
        }
        self._lines = ConflictLines(self._graph, self._placements[self.room].places)
        self._gaps = tuple(self._gap(*pair) for pair in pairwise([*indices, indices[0]]))

    def _placement(self, on_ring: Sequence[str], size: complex, margin: complex) -> Placement:
        reach = size / 2 - margin
        places = dict(zip(on_ring, _around(len(on_ring), reach), strict=True))
        places |= self._inside(self._within, places, reach * 0.55)
        return Placement({name: place + size / 2 for name, place in places.items()}, size)

    def draw(self, highlight: Highlight, room: complex) -> Picture:
        whole = self._placements[room]
        places = {name: at for name, at in whole.places.items() if name not in highlight.absent}
        nodes = tuple(
            highlight.node(name, place, "packed" if name in self._packed else "outside")
            for name, place in places.items()
        )
        lines = self._lines.between(places, highlight)
        edges = [self._restyled(edge, whole.places) for edge in lines]
        edges += [gap for gap in self._gaps if gap and {gap.source, gap.target} <= places.keys()]
        hidden = len(self._graph.instance.sets) - len(whole.places)
        note = f"{len(whole.places)} sets shown, {hidden:,} hidden" if hidden else ""
        return Picture(_TITLE, room.real, room.imag, nodes, tuple(edges), note=note)

    def _restyled(self, edge: Edge, places: Mapping[str, complex]) -> Edge:
        """Links stand out, and a triple's line swerves if it would seem to touch another triple."""
        if edge.target in self.links:
            return edge._replace(role="edge") if edge.role == "conflict" else edge
        if edge.faded:
            return edge
        start, end = places[edge.source], places[edge.target]
        others = [places[name] for name in self._within if name != edge.target]

        def touched(bend: float) -> int:
            line = [on_curve(start, end, bend, step / 30) for step in range(30)]
            return sum(any(abs(point - other) < NODE_HEIGHT for point in line) for other in others)

        return edge._replace(bend=min(_BENDS, key=touched))

    def _inside(
        self, names: Sequence[str], places: dict[str, complex], reach: complex
    ) -> dict[str, complex]:
        """On an inner ring, in the order and at the turn that keeps their lines shortest."""

        def middle(name: str) -> complex:
            met = self._graph.neighbors(name)
            return sum(places[packed] for packed in met) / len(met)

        order = sorted(names, key=lambda name: cmath.phase(middle(name)))
        spots = _around(len(order), reach if len(order) > 1 else reach / 1000)
        turns = [dict(zip(order, spots[at:] + spots[:at], strict=True)) for at in range(len(order))]
        return min(turns, key=lambda turn: sum(abs(turn[x] - middle(x)) for x in turn), default={})

    def _gap(self, index: int, following: int) -> Edge | None:
        skipped = (following - index - 1) % len(self._cycle)
        if not skipped:
            return None
        tip = f"{skipped:,} more of the ring's sets lie between these"
        return Edge(f"gap {index}", self._cycle[index], self._cycle[following], "null", tip=tip)


def _upright_size(count: int, margin: complex) -> complex:
    """Tall enough for this many labels around it, as `_around` measures the way."""
    across = (_UPRIGHT_ROOM.real / 2 - margin.real) / _LABEL_SHAPE
    down = math.sqrt(max((count * (NODE_HEIGHT + 4) / 4) ** 2 - across**2, 0))
    return complex(_UPRIGHT_ROOM.real, max(_UPRIGHT_ROOM.imag, 2 * (down + margin.imag)))


def _indices_near(cycle: Sequence[str], focus: Collection[str], most: int) -> list[int]:
    """The places on the ring that are nearest to the focus, in the ring's order."""
    anchors = [index for index, name in enumerate(cycle) if name in focus]

    def distance(index: int) -> int:
        return min(min((index - at) % len(cycle), (at - index) % len(cycle)) for at in anchors)

    return sorted(sorted(range(len(cycle)), key=distance)[:most])


def _around(count: int, reach: complex) -> list[complex]:
    """Points on an ellipse, clockwise from the top, evenly spaced for labels wider than high."""
    angles = (math.tau * step / _SAMPLES for step in range(_SAMPLES + 1))
    curve = [complex(reach.real * math.sin(a), -reach.imag * math.cos(a)) for a in angles]
    moves = (end - start for start, end in pairwise(curve))
    walked = [0, *accumulate(max(abs(move.real) / _LABEL_SHAPE, abs(move.imag)) for move in moves)]
    return [curve[bisect_left(walked, walked[-1] * at / count)] for at in range(count)]
