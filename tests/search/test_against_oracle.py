from collections import Counter

import networkx as nx
import pytest

import ksp_core
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Sizes
from ksp_core.model.shapes import SHAPES
from tests.oracle import Oracle, audit, optimum
from tests.small_instances import small_instance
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
    trace = ksp_core.solve(instance, pattern_size=len(graph), start="shuffled", seed=seed)
    assert trace.stop == "local-optimum"
    assert len(trace.packing) == len(nx.max_weight_matching(graph, maxcardinality=True))
    assert {step.kind for step in trace.steps} <= {"swap", "dumbbell"}
