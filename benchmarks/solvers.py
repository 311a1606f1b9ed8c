"""Our search and other solvers behind one interface, each timed in a process of its own."""

import multiprocessing
import time
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from itertools import accumulate, chain
from typing import Any, NamedTuple

import ksp_core
from benchmarks.tools import deepened, in_own_process
from ksp_core import Instance
from ksp_core.analysis.optimum import find_optimum
from ksp_core.search.graph import NumberedGraph

_ENDLESS = 10**9

#: Loads its library and converts the instance. Only the call that it returns is timed.
Solver = Callable[[Instance, float], Callable[[], Iterable[str]]]


class Result(NamedTuple):
    size: int
    text: str


def li(instance: Instance, _seconds: float) -> Callable[[], Iterable[str]]:
    return lambda: ksp_core.solve(instance).packing


def deepened_li(instance: Instance, seconds: float) -> Callable[[], Iterable[str]]:
    import_module("highspy")
    return lambda: deepened(instance, seconds).packing


def highs(instance: Instance, seconds: float) -> Callable[[], Iterable[str]]:
    import_module("highspy")
    return lambda: find_optimum(instance, seconds).packing


def networkx(instance: Instance, _seconds: float) -> Callable[[], Iterable[str]]:
    import networkx as nx

    graph = nx.Graph(dict(enumerate(_rivals(instance))))
    return lambda: _named(instance, nx.approximation.maximum_independent_set(graph))


def redumis(instance: Instance, seconds: float) -> Callable[[], Iterable[str]]:
    kamis, graph = _kamis(instance)
    return lambda: _named(instance, kamis.redumis(graph, seconds).vertices)


def online_mis(instance: Instance, seconds: float) -> Callable[[], Iterable[str]]:
    kamis, graph = _kamis(instance)
    return lambda: _named(
        instance, kamis.online_mis(graph, seconds, ils_iterations=_ENDLESS).vertices
    )


def heihgm(instance: Instance, seconds: float) -> Callable[[], Iterable[str]]:
    library = import_module("chszlablib")
    number = {element: index for index, element in enumerate(instance.elements)}
    rows = [[number[element] for element in members] for members in instance.sets.values()]
    graph, match = library.HyperGraph.from_edge_list(rows), library.IndependenceProblems.bmatching
    return lambda: _named(
        instance, match(graph, "ils", ils_iterations=_ENDLESS, ils_time_limit=seconds).matched_edges
    )


def _kamis(instance: Instance) -> tuple[Any, Any]:
    library = import_module("chszlablib")
    rivals = _rivals(instance)
    graph = library.Graph.from_csr([0, *accumulate(map(len, rivals))], list(chain(*rivals)))
    return library.IndependenceProblems, graph


def _rivals(instance: Instance) -> list[list[int]]:
    """The graph of conflicts: for each set, by number, the others that it meets."""
    graph = NumberedGraph(instance, [])
    return [sorted(graph.meeting(members) - {c}) for c, members in enumerate(graph.members)]


def _named(instance: Instance, numbers: Iterable[int]) -> list[str]:
    names = list(instance.sets)
    return [names[number] for number in numbers]


def attempt(solver: Solver, instance: Instance, seconds: float, patience: float) -> Result:
    """The solver is told to take `seconds`, and its process is ended after `patience`."""
    try:
        size, taken = in_own_process(_timed, solver, instance, seconds, patience=patience)
    except ModuleNotFoundError:
        return Result(0, "not installed")
    except multiprocessing.TimeoutError:
        return Result(0, f"none in {patience:.0f} s")
    except RecursionError:
        return Result(0, "none (recursion limit)")
    return Result(size, f"{size:,} ({taken:.2g} s)")


def _timed(solver: Solver, instance: Instance, seconds: float) -> tuple[int, float]:
    solve = solver(instance, seconds)
    began = time.perf_counter()
    packing = tuple(solve())
    taken = time.perf_counter() - began
    instance.require_packing(packing, "solver's answer")
    return len(packing), taken


def cells(results: Sequence[Result]) -> list[str]:
    """The largest packings are bold."""
    best = max(size for size, _ in results)
    return [f"**{text}**" if size == best > 0 else text for size, text in results]
