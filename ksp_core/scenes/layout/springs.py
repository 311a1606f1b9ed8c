"""A small graph laid out in a box, with room between its vertices for labeled edges."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from ksp_core.scenes.layout.plane import clamped

Points = NDArray[np.float64]

#: Room around a vertex for a loop and its label.
_MARGIN = complex(26, 44)
_MOST_STRETCH = 2.8
_SEPARATION_ROUNDS = 40
_AMPLE_CLEARANCE = 64
#: Up to this size a sparse drawing with crossings is worth further tries.
_SMALL_COMPONENT = 9


def spring_places(graph: "nx.Graph[int]", width: float, size: complex) -> dict[int, complex]:
    """Each component in a strip of its own, then the vertices with no edge in columns."""
    loose = [vertex for vertex in graph if not graph.degree(vertex)]
    parts = sorted(map(sorted, nx.connected_components(graph.subgraph(set(graph) - set(loose)))))
    per_column = int(size.imag // 40) if parts else math.ceil(math.sqrt(len(loose) / 2.5)) or 1
    columns = math.ceil(len(loose) / per_column)
    room = max(size.real - columns * (width + 14), size.real / 2) if parts else 0
    where = {
        vertex: complex(
            room + (size.real - room) * (at // per_column + 0.5) / columns,
            size.imag * (at % per_column + 0.5) / min(per_column, len(loose)),
        )
        for at, vertex in enumerate(loose)
    }
    left, total = 0.0, sum(len(part) + 0.5 for part in parts)
    for part in parts:
        strip = room * (len(part) + 0.5) / total
        reach = complex(max(strip / 2 - _MARGIN.real - width / 2, 22), size.imag / 2 - _MARGIN.imag)
        center = complex(left + strip / 2, size.imag / 2)
        points = _filling(_kamada_kawai(nx.Graph(graph.subgraph(part)), part), reach)
        where |= {at: center + complex(*point) for at, point in zip(part, points, strict=True)}
        left += strip
    return _separated(where, graph, width, size)


def free_place(
    where: Mapping[int, complex],
    graph: "nx.Graph[int]",
    near: Sequence[int],
    width: float,
    size: complex,
) -> complex:
    """A place for one more vertex: clear of the others and of the lines, close to those `near`."""
    across = np.linspace(width / 2 + 12, size.real - width / 2 - 12, 25)
    grid = (across[:, None] + 1j * np.linspace(22, size.imag - 22, 9)).ravel()

    def distances(points: Sequence[complex]) -> Points:
        return np.asarray(np.abs(grid[:, None] - np.array(points)))

    merit = np.zeros(len(grid))
    if where:
        offsets = grid[:, None] - np.array(list(where.values()))
        gaps = np.maximum(np.abs(offsets.real) - width + 24, np.abs(offsets.imag)).min(axis=1)
        merit += np.minimum(gaps, 1.3 * _AMPLE_CLEARANCE) - 100 * (gaps < 28)
    if middles := [(where[one] + where[other]) / 2 for one, other in graph.edges]:
        merit += np.minimum(distances(middles).min(axis=1), _AMPLE_CLEARANCE)
    merit -= distances([where[vertex] for vertex in near] or [size / 2]).mean(axis=1) / 6
    return complex(grid[merit.argmax()])


def _kamada_kawai(graph: "nx.Graph[int]", part: list[int]) -> Points:
    if len(part) == 1:
        return np.zeros((1, 2))
    # Classical scaling mostly gives an untwisted start; a little of the circle breaks its ties.
    squares = nx.floyd_warshall_numpy(graph, part) ** 2
    centering = np.eye(len(part)) - 1 / len(part)
    values, vectors = np.linalg.eigh(-centering @ squares @ centering / 2)
    angles = np.linspace(0, 2 * math.pi, len(part), endpoint=False)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    starts = [vectors[:, -2:] * np.sqrt(np.abs(values[-2:])) + circle / 20]
    if len(part) <= _SMALL_COMPONENT and graph.number_of_edges() <= 1.5 * len(part):
        starts += list(np.random.default_rng(0).normal(size=(3, len(part), 2)))
    tries = []
    for start in starts:
        found = nx.kamada_kawai_layout(graph, pos=dict(zip(part, start, strict=True)))
        crossings = _crossings(graph, {vertex: complex(*found[vertex]) for vertex in part})
        tries.append((crossings, np.array([found[vertex] for vertex in part])))
        if not crossings:
            break
    return min(tries, key=lambda one: one[0])[1]


def _crossings(graph: "nx.Graph[int]", where: Mapping[int, complex]) -> int:
    def parts(line: tuple[int, int], points: tuple[int, int]) -> bool:
        start, way = where[line[0]], (where[line[1]] - where[line[0]]).conjugate()
        return math.prod(((where[point] - start) * way).imag for point in points) < -1e-9

    return sum(parts(one, two) and parts(two, one) for one, two in combinations(graph.edges, 2))


def _filling(points: Points, reach: complex) -> Points:
    """The points turned to lie along a box of ±`reach`, and stretched to fill it."""
    points = points @ np.linalg.svd(points - points.mean(axis=0))[2].T
    if reach.real < reach.imag:
        points = points[:, ::-1]
    points -= (points.max(axis=0) + points.min(axis=0)) / 2
    scales = np.array([reach.real, reach.imag]) / np.maximum(points.max(axis=0), 1e-6)
    return np.asarray(points * np.minimum(scales, _MOST_STRETCH * scales.min()))


def _separated(
    where: dict[int, complex], graph: "nx.Graph[int]", width: float, size: complex
) -> dict[int, complex]:
    """Push apart the vertices that would touch, or leave no room for their edge's label."""
    loose, joined = complex(width + 12, 38), complex(2 * width + 8, 48)
    margin = complex(width / 2 + 4, 18)
    where = {vertex: clamped(place, margin, size) for vertex, place in where.items()}
    for _ in range(_SEPARATION_ROUNDS):
        crowded = False
        for one, other in combinations(where, 2):
            room = joined if graph.has_edge(one, other) else loose
            offset = where[other] - where[one] or 1j
            closeness = max(abs(offset.real) / room.real, abs(offset.imag) / room.imag)
            if closeness < 0.99:
                crowded = True
                push = (offset + 0.5j) / abs(offset) * (1 + 20 * (1 - closeness))
                where[one] = clamped(where[one] - push, margin, size)
                where[other] = clamped(where[other] + push, margin, size)
        if not crowded:
            break
    return where
