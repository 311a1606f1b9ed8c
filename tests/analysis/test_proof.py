from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ksp_core.analysis.layers import peel_layers
from ksp_core.analysis.proof import follow_proof
from ksp_core.formats.lessons import lessons
from ksp_core.model.checker import check_tail_change
from ksp_core.model.errors import InputError
from tests.analysis.pairs import pair_from_graph, random_pair
from tests.support import load_case

quick = settings(derandomize=True, deadline=None, database=None, max_examples=300)
pairs = st.builds(random_pair, st.integers(0, 10**6), st.integers(1, 5), st.integers(0, 25))
epsilons = st.sampled_from([0.01, 0.1, 0.25, 0.5])


def prove(instance, epsilon=0.1):
    return follow_proof(instance, instance.start, instance.reference, epsilon)


def meeting(instance, name, others):
    return {other for other in others if set(instance.sets[name]) & set(instance.sets[other])}


@quick
@given(pairs, epsilons)
def test_layers_follow_the_definition(instance, epsilon):
    remaining, expected, peeled = set(instance.start), [], 0
    while layer := {v for v in instance.reference if len(meeting(instance, v, remaining)) == 1}:
        removed = set().union(*(meeting(instance, v, remaining) for v in layer))
        bar = (instance.k - 1) ** len(expected) * Fraction(str(epsilon)) * len(instance.reference)
        peeled += len(layer)
        expected.append((layer, removed, peeled, bar))
        remaining -= removed
        if peeled < bar:
            break
    layering = prove(instance, epsilon).layering
    assert [(set(x.B), set(x.A), x.peeled, x.threshold) for x in layering.layers] == expected
    assert layering.stop == ("rule" if layer else "empty")


def test_the_stop_rule_is_exact_where_floats_are_not():
    graph = {f"b{i}": [f"a{i}"] if i < 7 else [f"a{i}", f"x{i}"] for i in range(100)}
    assert 0.07 * 100 > 7
    assert prove(pair_from_graph(3, graph), 0.07).layering.stop == "empty"


def test_shared_sets_are_set_aside():
    instance, _ = load_case("counting-step")
    layering = peel_layers(instance, ["a1", "a2", "b1"], ["b1", "b2"])
    assert (layering.A, layering.B, layering.shared) == (("a1", "a2"), ("b2",), ("b1",))


@pytest.mark.parametrize("epsilon", [0, -1, float("nan"), float("inf")])
def test_a_senseless_epsilon_is_refused(epsilon):
    with pytest.raises(InputError, match="Epsilon"):
        prove(load_case("counting-step")[0], epsilon)


@quick
@given(pairs, epsilons)
def test_the_matching_is_one_to_one_and_leaves_two_edges(instance, epsilon):
    proof = prove(instance, epsilon)
    degree_one = [v for v in instance.reference if len(meeting(instance, v, instance.start)) == 1]
    assert [match.set for match in proof.matches] == degree_one
    edges = Counter(match.edge for match in proof.matches if match.edge)
    for (at, name), uses in edges.items():
        met = meeting(instance, at, instance.reference)
        assert uses <= (instance.k - len(met) if name is None else int(name in met))
    for name, given_up in Counter(edge.set for edge in edges if edge.set).items():
        assert len(meeting(instance, name, instance.start)) - given_up >= 2


@quick
@given(pairs, epsilons)
def test_the_kept_tail_changes_are_legal_and_consistent(instance, epsilon):
    proof = prove(instance, epsilon)
    for tail in proof.tails:
        check_tail_change(proof.graph, tail.set, tail.change)
        assert tail.matched in tail.change.add
    added = [name for tail in proof.tails for name in tail.change.add]
    assert len(added) == len(set(added)) == len(proof.swapped_out)
    assert not {tail.set for tail in proof.tails} & set(added)
    for tail in proof.read_backs:
        if larger := tail.displaced_by:
            assert larger in proof.tails and len(larger.change.add) >= len(tail.change.add)


@quick
@given(pairs, epsilons)
def test_the_classes_partition_b_by_degree(instance, epsilon):
    proof = prove(instance, epsilon)
    members = [name for names in proof.classes.values() for name in names]
    assert sorted(members) == sorted(instance.reference)
    degrees = {"B_N": (1, 1), "Bᵤ": (1, 1), "B₂¹": (2, 1), "B₂²": (2, 2), "B₃¹": (3, 1)}
    degrees |= {"B₃²": (3, 2), "B₃²′": (3, 2), "B₃³": (3, 3)}
    sides = instance.start, set(instance.start) - proof.swapped_out
    for symbol, expected in degrees.items():
        for name in proof.classes[symbol]:
            assert tuple(min(3, len(meeting(instance, name, side))) for side in sides) == expected
    owners = {tail.set for tail in proof.tails}
    assert owners.issuperset(proof.classes["B₃²"]) and owners.isdisjoint(proof.classes["B₃²′"])


def test_the_walk_of_figure_2():
    proof = prove(load_case("matching-process")[0])
    walk = [name for visit in proof.matches[2].visits for name in (visit.via, visit.at)]
    assert walk == ["v3", "u3", "v5", "u5", "v6", "u6"]
    assert [(tail.set, tail.kept) for tail in proof.read_backs] == [("v5", False), ("v8", True)]


def test_a_set_of_b21_is_a_loop_in_one_multigraph_and_an_edge_in_the_other():
    proof = prove(load_case("matching-process")[0])
    reduced = {edge.set: edge.ends for edge in proof.reduced_edges}
    auxiliary = {edge.set: edge for edge in proof.auxiliary_edges}
    assert (reduced["v4"], auxiliary["v4"].ends) == (("u4", "u4"), ("u2", "u4"))
    assert reduced["v8"] == auxiliary["v8"].ends == ("u8", "u9")
    assert auxiliary["v8"].tails == (proof.tails[0].change,)
    assert "v5" not in auxiliary and "v2" not in reduced


@pytest.mark.parametrize("slug", ["matching-process", "counting-step"])
def test_the_lessons_are_the_cases(slug):
    lesson, case = lessons()[slug], load_case(slug)[0]
    assert (lesson.sets, lesson.start, lesson.reference) == (case.sets, case.start, case.reference)


def test_the_deep_lesson_shows_what_it_promises():
    layering = prove(lessons()["deep-layers"]).layering
    assert (len(layering.layers), layering.stop) == (5, "rule")
    assert len(prove(lessons()["deep-layers"], 0.3).layering.layers) == 1
