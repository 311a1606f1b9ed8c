"""The picture of a few sets of A and B, in which any set of B can turn into an edge."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product, starmap

from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import Improvement, PatternEdge
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.placer import Placer
from ksp_core.scenes.layout.plane import PHONE, Box, heading, label_of, on_curve, width_of
from ksp_core.scenes.layout.vertices import spread_vertices
from ksp_core.scenes.pictures.conflicts import ConflictLines, set_nodes
from ksp_core.scenes.roles import EdgeRole, NodeRole
from ksp_core.scenes.scene import Edge, Picture

#: More sets than this cannot be read in one picture.
MOST_SETS = 44

#: For up to `_SETS_WITH_ROOM` sets. With more, it grows.
_ROOM = complex(900, 380)
_SETS_WITH_ROOM = 16
_CLEARANCE = 16
_MARGIN = complex(12, 16)
#: From a set of degree 1 to its neighbor.
_REACH = 62
_EDGE_ROLES: Mapping[str, EdgeRole] = {"entering": "entering", "tail-in": "tail"}


@dataclass(frozen=True)
class AsEdges(Highlight):
    """The sets of the `pattern` are lines, but for those that a drawn tail hangs from."""

    title: str = ""


class RivalsFigure(Figure[AsEdges]):
    """An edge passes through the place of its set, so nothing jumps when one becomes the other."""

    slot = "picture"

    def __init__(self, proof: Proof, rivals: Sequence[str], note: str = "") -> None:
        """`rivals` are sets of B. All their neighbors are drawn with them."""
        self._graph, self._note = proof.graph, note
        self._met = {name: proof.layering.neighbors[name] for name in rivals}
        self._packed = tuple(dict.fromkeys(name for met in self._met.values() for name in met))
        growth = max((len(self._packed) + len(rivals)) / _SETS_WITH_ROOM, 1)
        self.room = _ROOM * growth**0.2
        self.phone_room = complex(PHONE.real, PHONE.imag * growth**0.7)
        self._places = {room: self._place(room) for room in (self.room, self.phone_room)}
        self._conflicts = ConflictLines(proof.graph, self._places[self.room])

    def draw(self, highlight: AsEdges, room: complex) -> Picture:
        places, absent = self._places[room], highlight.absent
        lines = {
            edge.set: _line(edge, places, highlight)
            for edge in highlight.pattern
            if edge.set not in absent and all(tail.at in absent for tail in edge.tails)
        }
        shown = {name: at for name, at in places.items() if not (name in absent or name in lines)}
        nodes = set_nodes(self._graph, shown, highlight)
        edges = (*lines.values(), *self._conflicts.between(shown, highlight))
        return Picture(highlight.title, room.real, room.imag, nodes, edges, note=self._note)

    def _place(self, room: complex) -> dict[str, complex]:
        """The sets of A and of degree 3 or more come first. The others find room near them."""
        light = {name: met for name, met in self._met.items() if len(met) <= 2}
        heavy = [name for name in self._met if name not in light]
        ties = [(name, met) for name in heavy for met in self._met[name]]
        ties += ((met[0], met[1]) for met in light.values() if len(met) == 2)
        spread = spread_vertices([*self._packed, *heavy], ties, room - 2 * _MARGIN)
        places = {name: at + _MARGIN for name, at in spread.items()}
        vertices = [Box(at, width_of(name)) for name, at in places.items()]
        placer = Placer(room, _CLEARANCE)
        placer.block(vertices)
        for name in sorted(light, key=lambda name: -len(light[name])):
            spots = _good_spots([places[met] for met in light[name]], vertices, room)
            if placer.clearance(spots, width_of(name)).max() <= 0:
                spots = _all_spots(spots[0], room)
            places[name] = spots[placer.take(spots, width_of(name), insist=True) or 0]
        return places


def exchanged(title: str, step: Improvement) -> AsEdges:
    """How the sets stand once this exchange is made."""
    roles: dict[str, NodeRole] = dict.fromkeys(step.add, "packed")
    return AsEdges(roles | dict.fromkeys(step.remove, "outside"), fades=True, title=title)


def _good_spots(ends: Sequence[complex], vertices: Sequence[Box], room: complex) -> list[complex]:
    """Where a set with neighbors at these one or two places may lie, the best first."""
    if len(ends) == 1:
        around = (ends[0] + _REACH * heading(degrees) for degrees in range(0, 360, 20))
        return sorted(around, key=lambda spot: -abs(spot - room / 2))
    others = Placer(room)
    others.block(vertex for vertex in vertices if vertex.center not in ends)

    def is_clear(bend: float) -> bool:
        line = [on_curve(ends[0], ends[1], bend, at / 20) for at in range(21)]
        return bool(others.clearance(line, 0, 0).min() >= _CLEARANCE / 2)

    bends = sorted((tenths / 10 for tenths in range(-7, 8)), key=abs)
    bends = list(filter(is_clear, bends)) or bends
    return [on_curve(ends[0], ends[1], bend, at) for at in (0.5, 0.35, 0.65) for bend in bends]


def _all_spots(nearest: complex, room: complex) -> list[complex]:
    grid = product(range(0, int(room.real), _CLEARANCE), range(0, int(room.imag), _CLEARANCE))
    return sorted(starmap(complex, grid), key=lambda spot: abs(spot - nearest))


def _line(edge: PatternEdge, places: Mapping[str, complex], highlight: Highlight) -> Edge:
    name = edge.set
    role = _EDGE_ROLES.get(highlight.roles.get(name, ""), "edge")
    line = Edge(repr(name), *edge.ends, role, label_of(name), name, faded=highlight.hides(name))
    start, end, middle = (places[one] for one in (*edge.ends, name))
    if start == end:
        return line._replace(angle=-math.degrees(cmath.phase(middle - start)) % 360)
    return line._replace(bend=max(-0.7, min(-2 * ((middle - start) / (end - start)).imag, 0.7)))
