from collections import Counter
from itertools import combinations
from random import Random

import pytest

import ksp_core
from ksp_core.analysis.epsilon.binoculars import lemma_bound, rival_edges, shortest_binocular
from ksp_core.analysis.epsilon.claim import follow_claim
from ksp_core.analysis.epsilon.examples import CLAIM_EXAMPLES, claim_example, deep_example
from ksp_core.analysis.epsilon.peeling import peel_plainly
from ksp_core.analysis.proof import follow_proof
from ksp_core.formats.lessons import lessons
from ksp_core.model.checker import check_tail_change
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.shapes import BINOCULARS
from tests.analysis.pairs import pair_from_graph, random_pair
from tests.oracle import Oracle, shape_name


def proof_of(instance, epsilon=0.1):
    return follow_proof(instance, instance.start, instance.reference, epsilon)


def outnumber(edges):
    return len(edges) > len({end for edge in edges for end in edge.ends})


def test_the_shortest_binocular_is_that_of_brute_force_and_within_the_lemma():
    lengths = set()
    for seed in range(150):
        rng = Random(seed)
        vertices = "abcdefgh"[: rng.randint(2, 8)]
        count = len(vertices) + rng.randint(-1, 3)
        edges = [PatternEdge(str(at), tuple(rng.choices(vertices, k=2))) for at in range(count)]
        groups = (group for size in range(count + 1) for group in combinations(edges, size))
        fewest = next(map(len, filter(outnumber, groups)), None)
        found = shortest_binocular(edges)
        assert (found and len(found.edges)) == fewest
        if found:
            assert outnumber(found.edges) and found.shape in BINOCULARS
        if bound := lemma_bound(len(vertices), count):
            assert count * bound.s >= len(vertices) * (bound.s + 1)
            assert count * (bound.s - 1) < len(vertices) * bound.s
            assert fewest <= bound.edges
        lengths.add(fewest)
    assert lengths >= {None, 2, 3, 4, 5, 6}


def test_a_binocular_found_without_enough_work_is_not_called_the_shortest():
    found = shortest_binocular(rival_edges(proof_of(lessons()["too-long"]).layering), work=1)
    assert not found.is_shortest and found.shape in BINOCULARS


def test_the_lesson_is_stuck_only_because_its_binoculars_are_too_long():
    lesson = lessons()["too-long"]
    assert Oracle(lesson.sets, lesson.start).smallest_improvement(7) == 7
    assert len(shortest_binocular(rival_edges(proof_of(lesson).layering)).edges) == 7
    assert ksp_core.solve(lesson, tail_size=9).size_by_step == (11,)
    assert len(ksp_core.solve(lesson, pattern_size=7).packing) == 17


@pytest.mark.parametrize("shape", CLAIM_EXAMPLES)
def test_claim_1_ends_at_each_shape_and_the_search_needs_it(shape):
    proof = claim_example(shape)
    claim, oracle = follow_claim(proof), Oracle(proof.instance.sets, proof.graph.packing)
    assert claim.binocular.shape in BINOCULARS and claim.openings
    assert (shape, len(claim.step.pattern), frozenset(claim.step.add)) in oracle.patterns(2, 6)
    assert claim.step.kind == shape
    if shape not in BINOCULARS:
        assert oracle.shapes(tail_size=3, pattern_size=8) == {shape}


def test_claim_1_gives_an_improvement_on_random_pairs():
    kinds = Counter()
    for seed in range(600):
        instance = random_pair(seed, 3 + seed % 3, 6 + seed % 9)
        if claim := follow_claim(proof_of(instance)):
            assert Oracle(instance.sets, instance.start).improves(claim.step.add)
            if not claim.objection:
                assert shape_name([edge.ends for edge in claim.step.pattern]) == claim.step.kind
            kinds[claim.step.kind, any(opening.walk for opening in claim.openings)] += 1
    assert {("lollipop", False), ("dumbbell", False), ("dumbbell", True)} <= set(kinds)


def test_an_edge_that_leans_on_the_tail_of_another_set_is_beyond_the_papers_argument():
    """w loses a1 by its own tail change and a2 by that of x, so in Gᴀ it is no edge."""
    meets = {"t1": "1", "t2": "2", "x": "256", "w": "1234", "v": "13", "loop": "4"}
    meets |= {"y": "17", "z": "28"}
    instance = pair_from_graph(4, {name: [f"a{at}" for at in met] for name, met in meets.items()})
    claim = follow_claim(proof_of(instance))
    assert claim.objection and claim.step.kind == "swap"
    assert Oracle(instance.sets, instance.start).improves(claim.step.add)


def test_plain_peeling_needs_large_tails_where_the_matching_process_needs_small_ones():
    proof = deep_example()
    plain = peel_plainly(proof)
    assert [len(tail.add) for tail in plain.exchanges] == [1, 3, 7, 15, 23, 31]
    name, tail = plain.needed
    check_tail_change(proof.graph, name, tail)
    assert len(tail.add) == 31 > 2 * (3 - 1) / proof.layering.epsilon
    assert len(proof.layering.layers) == 3
    assert [len(tail.change.add) for tail in proof.tails] == [1] * len(proof.matches)


def test_plain_peeling_stops_at_the_first_thin_layer():
    stopped = 0
    for seed in range(120):
        instance = random_pair(seed, 3, 14)
        plain, oracle = peel_plainly(proof_of(instance, 0.2)), Oracle(instance.sets, instance.start)
        least = plain.layering.epsilon * len(plain.layering.A)
        assert all(len(layer.B) >= least for layer in plain.layering.layers)
        if plain.thin:
            stopped += 1
            assert len(plain.thin.B) < least
        for tail in plain.exchanges:
            assert oracle.met(tail.add) == set(tail.remove) and len(tail.add) == len(tail.remove)
    assert stopped
