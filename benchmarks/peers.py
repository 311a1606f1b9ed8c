"""Size and time beside other solvers. Each has the same time limit, if it takes one."""

import multiprocessing
import time
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path

import ksp_core
from benchmarks.tools import Row, deepened, in_own_process, random_triples, shuffled_file
from ksp_core import Instance
from ksp_core.analysis.optimum import find_optimum

_SECONDS, _PATIENCE = 1.0, 20.0
_ENDLESS = 10**9
_FILES = (
    "graph/DSJC125.1.col",
    "pace/bremen_subgraph_300.hgr",
    "graph/jean.edgelist",
    "kidney/00036-00000091.wmd",
    "lines/hyperedges-senate-committees.txt",
    "lines/hyperedges-contact-high-school-classes.txt",
    "hmetis/ibm01.hgr",
)

Solver = Callable[[Instance], Iterable[str]]


def _li(instance: Instance) -> Iterable[str]:
    return ksp_core.solve(instance).packing


def _deepen(instance: Instance) -> Iterable[str]:
    return deepened(instance, _SECONDS).packing


def _highs(instance: Instance) -> Iterable[str]:
    return find_optimum(instance, _SECONDS).packing


def _networkx(instance: Instance) -> Iterable[str]:
    import networkx as nx

    graph = nx.empty_graph(len(instance.sets))
    graph.add_edges_from(_conflicts(instance))
    return _named(instance, nx.approximation.maximum_independent_set(graph))


def _kamis(instance: Instance) -> Iterable[str]:
    library = import_module("chszlablib")
    graph = library.Graph.from_edge_list(_conflicts(instance), num_nodes=len(instance.sets))
    found = library.IndependenceProblems.online_mis(graph, _SECONDS, ils_iterations=_ENDLESS)
    return _named(instance, found.vertices)


def _heihgm(instance: Instance) -> Iterable[str]:
    library = import_module("chszlablib")
    number = {element: index for index, element in enumerate(instance.elements)}
    rows = [[number[element] for element in members] for members in instance.sets.values()]
    found = library.IndependenceProblems.bmatching(
        library.HyperGraph.from_edge_list(rows),
        "ils",
        ils_iterations=_ENDLESS,
        ils_time_limit=_SECONDS,
    )
    return _named(instance, found.matched_edges)


def _conflicts(instance: Instance) -> list[tuple[int, int]]:
    groups = ([instance.position[name] for name in names] for names in instance.holders.values())
    return sorted({pair for group in groups for pair in combinations(group, 2)})


def _named(instance: Instance, numbers: Iterable[int]) -> list[str]:
    names = list(instance.sets)
    return [names[number] for number in numbers]


#: Each solver with the library that is loaded before its clock starts.
_OURS = {"LI": (_li, "ksp_core"), "deepened": (_deepen, "highspy")}
_PEERS = {
    "networkx": (_networkx, "networkx"),
    "HiGHS": (_highs, "highspy"),
    "KaMIS": (_kamis, "chszlablib"),
    "HeiHGM": (_heihgm, "chszlablib"),
}


def measure() -> Iterator[Row]:
    yield _compare("1,000 random 3-sets", random_triples(1000, 0))
    for file in _FILES:
        yield _compare(Path(file).name, shuffled_file(file, 0))


def _compare(title: str, instance: Instance) -> Row:
    """The target is to be as large as the best peer."""
    ours, theirs = (
        {name: _attempt(*solver, instance) for name, solver in side.items()}
        for side in (_OURS, _PEERS)
    )
    told = [
        ", ".join(f"{name} {text}" for name, (_, text) in side.items()) for side in (ours, theirs)
    ]
    met = ours["deepened"][0] >= max(size for size, _ in theirs.values())
    return f"Size beside peers, {_SECONDS:g} s each: {title}", told[0], told[1], met


def _attempt(solver: Solver, library: str, instance: Instance) -> tuple[int, str]:
    if find_spec(library) is None:
        return 0, "not installed"
    try:
        size, seconds = in_own_process(_timed, solver, library, instance, patience=_PATIENCE)
    except multiprocessing.TimeoutError:
        return 0, f"none in {_PATIENCE:g} s"
    except RecursionError:
        return 0, "none (recursion limit)"
    return size, f"{size:,} ({seconds:.2g} s)"


def _timed(solver: Solver, library: str, instance: Instance) -> tuple[int, float]:
    import_module(library)
    began = time.perf_counter()
    packing = tuple(solver(instance))
    seconds = time.perf_counter() - began
    instance.require_packing(packing, "solver's answer")
    return len(packing), seconds
