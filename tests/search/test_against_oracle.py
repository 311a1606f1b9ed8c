import random
from collections import Counter

import networkx as nx
import pytest

import ksp_core
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Sizes
from ksp_core.model.shapes import SHAPES
from ksp_core.search.budget import WorkBudget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.patterns import DirectFinder
from tests.oracle import Oracle, audit, optimum
from tests.small_instances import crowded_instance, small_instance
from tests.support import CASES, load_case

SHAPE_CASES = [path.stem for path in sorted(CASES.iterdir()) if "shapes" in load_case(path.stem)[1]]


def test_every_step_is_a_smallest_one_and_every_local_optimum_is_one():
    kinds, ks, stuck = Counter(), set(), 0
    for seed in range(900):
        instance, sizes = small_instance(seed)
        trace = ksp_core.solve(instance, **sizes)
        assert (trace.stop, trace.proved) == ("local-optimum", Sizes(**sizes))
        audit(trace, trace.proved)
        kinds.update(step.kind for step in trace.steps)
        ks.add(instance.k)
        stuck += len(trace.packing) < optimum(instance.sets)
    assert min(kinds[kind] for kind in ("swap", *SHAPES)) >= 10, kinds
    assert ks >= {1, 2, 3, 4, 5}
    assert stuck >= 50


def test_a_long_run_that_searches_only_near_each_step_misses_nothing():
    patterns = 0
    for seed in range(120):
        instance, sizes = crowded_instance(seed)
        trace = ksp_core.solve(instance, start="shuffled", seed=seed, **sizes)
        audit(trace, trace.proved)
        assert trace.proved == Sizes(**sizes)
        patterns += sum(step.kind != "swap" for step in trace.steps[1:])
    assert patterns >= 40


def test_a_run_resumed_at_any_step_finds_an_equally_small_one():
    """Too large for the oracle, but a fresh search has no stale state to be misled by."""
    for seed in range(4):
        instance = random_instance(3 + seed % 2, 250, 200 + 80 * (seed % 2), seed)
        trace = ksp_core.solve(instance, swap_size=1, tail_size=2 + seed // 2, pattern_size=5)
        assert len(trace.steps) >= 5
        for done in range(len(trace.steps) + 1):
            graph = NumberedGraph(instance, trace.packing_after(done))
            if done == len(trace.steps) or trace.steps[done].pattern:
                fresh = DirectFinder(graph, WorkBudget(10**9), trace.settings).find(trace.proved)
                edges = [len(step.pattern) for step in trace.steps[done : done + 1]]
                assert edges == ([len(fresh.pattern)] if fresh else [])


def test_a_stick_that_is_there_only_for_its_tail_is_found_in_any_input_order():
    packed = {"a": (1, 2, 3), "b": (4, 5, 6, 7), "end": (8,), "u": (9, 10), "y": (11, 12)}
    packed |= {"m": (13, 14), "n": (15, 16)}
    edges = {"c1": (1, 13), "c2": (14, 4), "c3": (5, 15), "c4": (16, 2), "stick": (3, 8, 9)}
    tail = {"t1": (10, 6), "t2": (7, 11), "t3": (12,)}
    rows = list((packed | edges | tail).items())
    for seed in range(20):
        random.Random(seed).shuffle(rows)
        trace = ksp_core.solve(Instance(dict(rows), start=(*packed,)), tail_size=3, pattern_size=5)
        assert [step.kind for step in trace.steps] == ["lollipop"]
        audit(trace, trace.proved)


@pytest.mark.parametrize("name", SHAPE_CASES)
@pytest.mark.parametrize("key", ["shapes", "shapes_without_tails"])
def test_each_case_gives_its_shapes(name, key):
    instance, expect = load_case(name)
    sizes = Sizes(*(expect[size] for size in Sizes._fields))
    if key == "shapes_without_tails":
        sizes = sizes._replace(tail_size=0)
    trace = ksp_core.solve(instance, **sizes._asdict())
    assert [step.kind for step in trace.steps] == expect[key]
    assert trace.stop == "local-optimum"
    oracle = Oracle(instance.sets, instance.start)
    assert oracle.shapes(sizes.tail_size, sizes.pattern_size) == set(expect[key])
    assert oracle.smallest_improvement() == expect["smallest_improvement"]


@pytest.mark.parametrize("seed", range(30))
def test_at_k_2_it_finds_a_maximum_matching(seed):
    graph = nx.gnm_random_graph(20 + seed, 25 + 2 * seed, seed=seed)
    instance = Instance({f"{u}-{v}": (u, v) for u, v in graph.edges})
    sizes = {"tail_size": 10**9, "pattern_size": len(graph)}
    trace = ksp_core.solve(instance, **sizes, start="shuffled", seed=seed)
    assert trace.stop == "local-optimum"
    assert len(trace.packing) == len(nx.max_weight_matching(graph, maxcardinality=True))
    assert {step.kind for step in trace.steps} <= {"swap", "dumbbell"}
