from dataclasses import replace

import pytest

from ksp_core.model.checker import check_improvement, check_tail_change
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import IllegalStep
from ksp_core.model.improvement import Improvement, PatternEdge, TailChange
from ksp_core.model.settings import Sizes
from tests.support import load_case

TAIL = TailChange("a5", ("t1",), ("a5",))
CARRIER = PatternEdge("c1", ("a1", "a2"), (TAIL,))
PLAIN = (
    PatternEdge("c2", ("a1", "a3")),
    PatternEdge("c3", ("a2", "a3")),
    PatternEdge("c4", ("a1", "a4")),
    PatternEdge("c5", ("a2", "a4")),
)
ADD, REMOVE = ("c1", "c2", "c3", "c4", "c5", "t1"), ("a1", "a2", "a3", "a4", "a5")
THETA = Improvement("theta", ADD, REMOVE, (CARRIER, *PLAIN))


def graph_of(name):
    instance, _ = load_case(name)
    return ConflictGraph(instance, instance.start)


def with_carrier(**changes):
    return replace(THETA, pattern=(replace(CARRIER, **changes), *PLAIN))


def test_a_legal_step_passes_as_a_shape_and_as_a_swap():
    graph = graph_of("theta-with-tail")
    assert check_improvement(graph, THETA, Sizes(1, 1, 5)) is None
    assert check_improvement(graph, Improvement("swap", ADD, REMOVE), Sizes(6, 0, 0)) is None


@pytest.mark.parametrize(
    ("step", "complaint"),
    [
        (replace(THETA, add=(*ADD, "zz")), "no set called zz"),
        (replace(THETA, add=(*ADD, "a1")), "a1 is already packed"),
        (replace(THETA, add=(*ADD, "c1")), "c1 is added twice"),
        (replace(THETA, remove=REMOVE[1:]), "but its sets meet a1"),
        (replace(THETA, remove=(*REMOVE, "a5")), "but its sets meet"),
        (replace(THETA, add=ADD[:-1]), "adds 5 and removes 5, which is no gain"),
        (Improvement("swap", (), ()), "no gain"),
        (replace(THETA, kind="swap"), "a plain swap has no pattern"),
        (replace(THETA, kind="pretzel"), "no kind of step called pretzel"),
        (replace(THETA, kind="dumbbell"), "called a dumbbell, but its edges form a theta"),
        (replace(THETA, pattern=()), "its edges and tails are none"),
        (replace(THETA, pattern=(*THETA.pattern, PLAIN[0])), "its edges and tails are"),
        (with_carrier(tails=()), "its edges and tails are"),
        (with_carrier(ends=("a1", "a3")), "c1 meets a1, a2 and a5"),
        (with_carrier(ends=("a1", "a1")), "c1 meets a1, a2 and a5"),
        (with_carrier(tails=(replace(TAIL, remove=("a4",)),)), "removes a4 but meets a5"),
        (with_carrier(ends=("a1", "a5"), tails=(replace(TAIL, at="a2"),)), "but frees a5"),
    ],
)
def test_a_corrupted_step_is_refused_with_the_rule_it_breaks(step, complaint):
    with pytest.raises(IllegalStep, match=complaint):
        check_improvement(graph_of("theta-with-tail"), step)


@pytest.mark.parametrize(
    ("step", "sizes", "complaint"),
    [
        (THETA, Sizes(9, 0, 9), "tail size 1, above 0"),
        (THETA, Sizes(9, 9, 4), "pattern size 5, above 4"),
        (Improvement("swap", ADD, REMOVE), Sizes(5, 9, 9), "swap size 6, above 5"),
    ],
)
def test_a_step_beyond_the_sizes_is_refused(step, sizes, complaint):
    with pytest.raises(IllegalStep, match=complaint):
        check_improvement(graph_of("theta-with-tail"), step, sizes)


def test_edges_that_clash_are_refused():
    with pytest.raises(IllegalStep, match="c2 and c5 share element 11"):
        check_improvement(graph_of("false-theta"), Improvement("swap", ADD[:-1], REMOVE[:-1]))


def test_edges_in_none_of_the_shapes_are_refused():
    loop = PatternEdge("t1", ("a5", "a5"))
    graph = graph_of("theta")
    instance = replace(graph.instance, sets={**graph.instance.sets, "a5": (50,), "t1": (50,)})
    step = replace(THETA, pattern=(replace(CARRIER, tails=()), *PLAIN, loop))
    with pytest.raises(IllegalStep, match="none of the six shapes"):
        check_improvement(ConflictGraph(instance, REMOVE), step)


@pytest.mark.parametrize(
    ("case", "tail", "complaint"),
    [
        ("tail-hits-its-own-set", TAIL, "c1 and t1 share element 15"),
        ("path", TailChange("a3", ("t1",), ("a3", "a4")), "adds 1 set for 2"),
    ],
)
def test_a_corrupted_tail_change_is_refused(case, tail, complaint):
    with pytest.raises(IllegalStep, match=complaint):
        check_tail_change(graph_of(case), "c1", tail)
