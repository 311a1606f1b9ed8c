"""The heuristic's three means: reductions, the greedy packing and the tabu search."""

import random
from collections import Counter

import pytest

from ksp_core import Instance, Settings
from ksp_core.generators.random_sets import random_instance
from ksp_core.search.budget import WorkBudget
from ksp_core.search.deepening import TabuSearch, pack_least_contested_first
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.reductions import Kernel
from ksp_core.search.start import start_packing
from tests.oracle import disjoint_families, optimum
from tests.small_instances import small_instance


def sparse_instance(seed):
    """Each shared element is a conflict of just two sets, so that the quick rule seldom applies."""
    rng = random.Random(seed)
    count = rng.randint(8, 15)
    sets = {f"s{c}": [f"own{c}"] for c in range(count)}
    for element in range(rng.randint(count, 5 * count)):
        for name in rng.sample(list(sets), 2):
            sets[name].append(element)
    return Instance(sets)


def reduced(instance, work=10**9):
    graph = NumberedGraph(instance, [])
    return graph, Kernel(graph, WorkBudget(work))


def test_the_kernel_keeps_the_optimum_and_each_of_its_packings_lifts():
    seen = Counter()
    for seed in range(300):
        instance = sparse_instance(seed) if seed % 3 else small_instance(seed // 3)[0]
        graph, kernel = reduced(instance)
        assert kernel.settled + optimum(kernel.members) == optimum(instance.sets)
        for packing in disjoint_families(list(kernel.members), kernel.members.get):
            lifted = graph.named(kernel.lift(packing))
            assert len(lifted) == kernel.settled + len(packing)
            assert instance.find_clash(lifted) is None
        seen["solved" if not kernel.members else "both" if kernel.settled else "open"] += 1
    assert min(seen[outcome] for outcome in ("solved", "both", "open")) >= 10


def test_folds_of_folds_lift_to_a_packing():
    for seed in range(10):
        instance = random_instance(3, 200, 450, seed)
        graph, kernel = reduced(instance)
        packing = pack_least_contested_first(kernel.members, WorkBudget(10**9))
        lifted = graph.named(kernel.lift(packing))
        assert len(lifted) == kernel.settled + len(packing)
        assert instance.find_clash(lifted) is None


@pytest.mark.parametrize(
    ("sets", "best"),
    [
        pytest.param([(n, (n + 1) % 2001) for n in range(2001)], 1000, id="ring"),
        pytest.param([(-1, n) for n in range(2000)], 1, id="star"),
        pytest.param([range(2000), *([n] for n in range(2000))], 2000, id="huge set"),
        pytest.param([(1, 2), (2, 3), (1, 3)], 1, id="triangle"),
    ],
)
def test_the_rules_solve_simple_shapes_in_work_that_is_linear(sets, best):
    _, kernel = reduced(Instance(sets), work=200 * len(sets))
    assert (kernel.members, len(kernel.lift([]))) == ({}, best)


def test_the_greedy_packing_is_maximal_and_beats_the_order_of_the_file():
    for seed in range(5):
        instance = random_instance(3, 300, 225, seed)
        graph = NumberedGraph(instance, [])
        packed = pack_least_contested_first(dict(enumerate(graph.members)), WorkBudget(10**9))
        assert instance.find_clash(graph.named(packed)) is None
        assert all(NumberedGraph(instance, graph.named(packed)).neighbors)
        assert len(packed) > 1.1 * len(start_packing(instance, Settings()))


def test_the_tabu_search_finds_a_largest_packing_of_small_kernels():
    kernels = (reduced(sparse_instance(seed))[1] for seed in range(200))
    gains = 0
    for kernel in (kernel for kernel in kernels if kernel.members):
        packings = list(disjoint_families(list(kernel.members), kernel.members.get))
        covered = [set().union(*map(kernel.members.get, packing)) for packing in packings]
        maximal = [
            set(packing)
            for packing, elements in zip(packings, covered, strict=True)
            if all(members & elements for members in kernel.members.values())
        ]
        start = min(maximal, key=len)
        found = TabuSearch(kernel, start, WorkBudget(10**9), seed=0).run(20_000)
        assert found in maximal and len(found) == optimum(kernel.members)
        gains += len(found) > len(start)
    assert gains >= 10
