"""Canonical improvements, searched directly."""

from collections.abc import Iterator
from itertools import combinations

from ksp_core.model.improvement import Improvement
from ksp_core.model.settings import Sizes
from ksp_core.search.budget import Budget
from ksp_core.search.closure import tail_changes, tail_groups
from ksp_core.search.finder import NoneFound
from ksp_core.search.graph import Edge, NumberedGraph


def edges_of(graph: NumberedGraph, budget: Budget, c: int, tail_size: int) -> Iterator[Edge]:
    met = graph.neighbors[c]
    if len(met) <= 2:
        yield Edge(c, (met[0], met[-1]))
        return
    tails = {at: list(tail_changes(graph, budget, c, at, tail_size)) for at in met}
    for ends in combinations(met, 2):
        for group in tail_groups(budget, [tails[at] for at in met if at not in ends]):
            yield Edge(c, ends, group)


class DirectFinder:
    def __init__(self, graph: NumberedGraph, budget: Budget) -> None:
        self.graph, self.budget = graph, budget

    def find(self, sizes: Sizes) -> Improvement | NoneFound:
        graph = self.graph
        edges = [e for c in graph.outside() for e in edges_of(graph, self.budget, c, sizes[1])]
        at: dict[int, list[Edge]] = {a: [] for a in graph.packed}
        for edge in edges:
            for end in set(edge.ends):
                at[end].append(edge)
        for size in range(2, min(sizes.pattern_size, len(graph.packed) + 1) + 1):
            for root in edges:
                if found := self._grow(root, at, size):
                    return graph.canonical(found)
        return NoneFound("local-optimum", sizes.pattern_size)

    def _grow(self, root: Edge, at: dict[int, list[Edge]], size: int) -> tuple[Edge, ...]:
        members = self.graph.members
        stack = [((root,), tuple(set(root.ends)))]
        while stack:
            edges, tips = stack.pop()
            vertices = {end for edge in edges for end in edge.ends}
            freed = {a for edge in edges for tail in edge.tails for a in tail.remove}
            if len(edges) > len(vertices - freed):
                return edges
            if not tips or len(edges) == size:
                continue
            used = set[int]().union(*(members[edge.set] for edge in edges))
            used.update(*(tail.elements for edge in edges for tail in edge.tails))
            stack.append((edges, tips[1:]))
            self.budget.spend(len(at[tips[0]]) + 10)
            for edge in at[tips[0]]:
                if edge.set > root.set and used.isdisjoint(members[edge.set]):
                    if all(
                        used.isdisjoint(t.elements) and freed.isdisjoint(t.remove)
                        for t in edge.tails
                    ):
                        far = sum(edge.ends) - tips[0]
                        ahead = () if far in vertices else (far,)
                        stack.append(((*edges, edge), ahead + tips[1:]))
        return ()
