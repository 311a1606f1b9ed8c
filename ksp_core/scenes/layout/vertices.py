"""Places for the vertices of a multigraph, which stay put from step to step."""

from collections.abc import Iterable, Mapping, Sequence

import networkx as nx
import numpy as np

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.scenes.layout.placer import Boxes, Placer
from ksp_core.scenes.layout.plane import HALF, Box, Placement, widest
from ksp_core.scenes.layout.stress import Hypergraph, Pair, stress_layout

_FEW_VERTICES = 8
_FEW_EDGES = 12
#: A picture smaller than its panel is drawn with larger labels.
_SMALL_SHARE = 0.8
#: Beside a vertex, for a loop and its label.
_LOOP_ROOM = complex(26, 32)
#: More space than this around a new vertex is no better.
_AMPLE = 60


def spread_vertices(
    vertices: Sequence[str], edges: Iterable[tuple[str, str]], room: complex
) -> dict[str, complex]:
    """Places for a graph that takes all of its room."""
    pairs = [(vertices.index(one), vertices.index(other)) for one, other in edges]
    places = _spread(range(len(vertices)), pairs, widest(vertices), room)
    return {vertices[spot]: place for spot, place in places.items()}


def place_vertices(
    vertices: Sequence[str], edges: Sequence[tuple[str, str]], size: complex = HALF
) -> Placement:
    """Places for one graph that does not change."""
    size = _room_needed(len(vertices), len(edges), widest(vertices), size)
    return Placement(spread_vertices(vertices, edges, size), size)


def plan_vertices(
    graph: ConflictGraph,
    shown: Sequence[str],
    edges: Iterable[tuple[str, str]],
    steps: Sequence[Improvement] = (),
) -> list[Placement]:
    """Places for the shown packed sets now, when they have these edges, and after each step.

    An entering set takes the spot of a leaving set that it meets, and the one left over gets a
    new spot. The spots are laid out once, for today's edges and for the patterns to come.
    """
    first = {name: spot for spot, name in enumerate(n for n in shown if n in graph.packed)}
    #: For each packing, the spot of each of its sets.
    packings = [first]
    pairs = [(first[one], first[other]) for one, other in edges]
    #: For each spot, the spots that it should be near.
    near: list[list[int]] = [[] for _ in first]
    for step in steps:
        spots = packings[-1]
        ends = (edge.ends for edge in step.pattern)
        pairs += [(spots[one], spots[other]) for one, other in ends if {one, other} <= {*spots}]
        entering = [name for name in step.add if name in shown]
        leaving = [name for name in step.remove if name in spots]
        replaced = replacements(graph.instance, entering, leaving)
        after = {name: spot for name, spot in spots.items() if name not in leaving}
        for name in entering:
            after[name] = spots[replaced[name]] if name in replaced else len(near)
            if name not in replaced:
                near.append([spots[old] for old in leaving if graph.instance.shared(name, old)])
        packings.append(after)
    if not first:
        pairs = [(spot, other) for spot, others in enumerate(near) for other in others]

    width = widest(name for spots in packings for name in spots)
    size = _room_needed(len(near), len(pairs), width, HALF)
    tied = {*range(len(first) or len(near)), *(spot for pair in pairs for spot in pair)}
    places = _spread(sorted(tied), pairs, width, size)
    for spot, others in enumerate(near):
        if spot not in places:
            places[spot] = _free_place(places, pairs, others, width, size)
    return [Placement({name: places[at] for name, at in one.items()}, size) for one in packings]


def replacements(
    instance: Instance, entering: Sequence[str], leaving: Sequence[str]
) -> dict[str, str]:
    """For as many entering sets as can have one, a leaving set of its own that it meets."""
    # By number, the leaving sets from −1 down: with names the matching would vary from run to run.
    owner = {element: ~at for at, old in enumerate(leaving) for element in instance.sets[old]}
    meetings: nx.Graph[int] = nx.Graph(
        (at, owner[element])
        for at, new in enumerate(entering)
        for element in instance.sets[new]
        if element in owner
    )
    mates = nx.bipartite.hopcroft_karp_matching(meetings, [at for at in meetings if at >= 0])
    return {entering[at]: leaving[~mate] for at, mate in mates.items() if at >= 0}


def _room_needed(vertices: int, edges: int, width: float, room: complex) -> complex:
    is_small = vertices <= _FEW_VERTICES and edges <= _FEW_EDGES + vertices and width < 45
    return room * _SMALL_SHARE if is_small else room


def _spread(
    spots: Sequence[int], pairs: Iterable[Pair], width: float, room: complex
) -> dict[int, complex]:
    if not spots:
        return {}
    lines = {frozenset(map(spots.index, pair)) for pair in pairs}
    edges = tuple(sorted(tuple(sorted(ends)) for ends in lines if len(ends) == 2))
    graph = Hypergraph((width,) * len(spots), edges, is_compact=False)
    return dict(zip(spots, stress_layout(graph, room, margin=_LOOP_ROOM), strict=True))


def _free_place(
    places: Mapping[int, complex],
    pairs: Iterable[Pair],
    near: Sequence[int],
    width: float,
    room: complex,
) -> complex:
    """For one more vertex: clear of the others and of the edges' labels, close to those `near`."""
    xs = np.linspace(width / 2 + 12, room.real - width / 2 - 12, 25)
    spots = (xs[:, None] + 1j * np.linspace(22, room.imag - 22, 9)).ravel()
    placer = Placer(room, gap=4)
    placer.block(Box(place, width) for place in places.values())
    labels = Boxes(Box((places[one] + places[other]) / 2, 0, 0) for one, other in pairs)
    goals = [places[spot] for spot in near] or [room / 2]
    costs = np.abs(spots[:, None] - goals).mean(axis=1) / 6
    costs -= np.minimum(placer.clearance(spots, width), _AMPLE)
    costs -= np.minimum(labels.clearance(spots, 0, 0), _AMPLE)
    return complex(spots[placer.take(spots, width, insist=True, costs=costs)])
