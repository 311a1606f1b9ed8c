from itertools import islice

import pytest

import ksp_core
from ksp_core import Instance
from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.shapes import SHAPES
from ksp_core.search.recognition import explain
from tests.oracle import Oracle
from tests.small_instances import small_instance
from tests.support import load_case


@pytest.mark.parametrize(
    "name", ["figure-eight", "dumbbell", "theta", "path", "lollipop", "cycle-k4"]
)
def test_it_names_a_case_as_the_search_does(name):
    instance, expect = load_case(name)
    (step,) = ksp_core.solve(instance, tail_size=expect["tail_size"], pattern_size=8).steps
    named = explain(
        ConflictGraph(instance, instance.start), reversed(step.add), expect["tail_size"]
    )
    assert (named.kind, named.add, len(named.pattern)) == (step.kind, step.add, len(step.pattern))


def test_any_improvement_is_named_if_it_is_a_shape():
    kinds = set()
    for seed in range(150):
        instance, _ = small_instance(seed)
        packing = ksp_core.solve(instance, "greedy").packing
        for add in islice(Oracle(instance.sets, packing).improvements(), 3):
            step = explain(ConflictGraph(instance, packing), add)
            check_improvement(ConflictGraph(instance, packing), step)
            assert step.add == add
            alone = Oracle({name: instance.sets[name] for name in (*add, *packing)}, packing)
            patterns = alone.patterns(len(add), len(add))
            shapes = {shape for shape, _, names in patterns if names == set(add)}
            assert step.kind in shapes or not shapes
            kinds.add(step.kind)
    assert kinds == {"swap", *SHAPES}


def test_a_set_that_simply_fits_is_a_swap():
    assert explain(ConflictGraph(Instance({"a": (1,), "b": (2,)}), ["a"]), ["b"]).kind == "swap"
