import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from ksp_core import solve
from ksp_core.analysis.ladder import RUNGS, climb, mended_payment, verified
from ksp_core.analysis.ladder_checker import InvalidPayment
from ksp_core.analysis.ledger import draw_up_ledger
from ksp_core.analysis.optimum import find_optimum
from ksp_core.analysis.proof import follow_proof
from ksp_core.formats.lessons import lessons
from ksp_core.generators.lower_bound import lower_bound_instance
from ksp_core.model.errors import InputError
from tests.analysis.pairs import all_packings, crowded_pair, mixed_instance, pair_from_graph
from tests.support import load_case


def ladder_of(instance):
    return climb(instance, instance.start, instance.reference)


def meets(instance, packing, name):
    return {other for other in packing if set(instance.sets[other]) & set(instance.sets[name])}


def assert_right(payment, packing, reference):
    """From the definitions, whether it holds or not."""
    instance = payment.sides.instance
    side_a, side_b = set(packing) - set(reference), set(reference) - set(packing)
    if payment.obstacle:
        step = payment.obstacle.improvement
        assert set(step.add) <= side_b and len(step.add) > len(step.remove)
        assert set(step.remove) == set().union(*(meets(instance, packing, v) for v in step.add))
        return
    spent, collected = Counter(), Counter()
    for gift in payment.gifts:
        assert gift.reason == "null" or gift.giver in meets(instance, side_a, gift.taker)
        spent[gift.giver] += gift.tokens
        collected[gift.taker] += gift.tokens
    assert set(spent) <= side_a and max(spent.values(), default=0) <= payment.supply
    assert all(collected[v] + (v in payment.excused) >= payment.price for v in side_b)
    assert payment.slots <= payment.tokens


def premises_by_brute_force(instance):
    """Each is: no group of these sets meets fewer sets of A than it has members."""
    met = {name: meets(instance, instance.start, name) for name in instance.reference}

    def is_safe(sets, degree):
        light = [ends for ends in sets if len(ends) <= degree]
        groups = (one for size in range(len(light)) for one in combinations(light, size + 1))
        return all(len(set().union(*group)) >= len(group) for group in groups)

    left = list(met.values())
    while single := next((ends for ends in reversed(left) if len(ends) == 1), None):
        left.remove(single)
        left = [ends - single for ends in left]
    return [*(is_safe(met.values(), degree) for degree in range(3)), is_safe(left, 2)]


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_a_rung_holds_exactly_when_its_premise_does(k):
    heights = Counter()
    for seed in range(250):
        instance = crowded_pair(seed, k, 1 + seed % 7)
        ladder = ladder_of(instance)
        holds = [payment.holds for payment in ladder]
        assert holds == premises_by_brute_force(instance) == sorted(holds, reverse=True)
        heights[sum(holds)] += 1
        for payment in ladder:
            assert_right(payment, instance.start, instance.reference)
    assert set(heights) == {0, 1, 2, 3, 4} - {1: {1, 2, 3}, 2: {3}}.get(k, set())


def test_packings_that_share_sets_and_meet_in_several_elements():
    for seed in range(60):
        instance = mixed_instance(seed, 2 + seed % 3)
        packing, reference = map(sorted, random.Random(seed).sample(all_packings(instance), 2))
        proof = follow_proof(instance, packing, reference)
        for payment in (*climb(instance, packing, reference), mended_payment(proof)):
            assert_right(payment, packing, reference)


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_the_mended_count_is_paid_or_shows_an_improvement(k):
    seen = Counter()
    for seed in range(250):
        instance = crowded_pair(seed, k, 2 + seed % 14)
        proof = follow_proof(instance, instance.start, instance.reference, (0.01, 0.3)[seed % 2])
        payment, ledger = mended_payment(proof), draw_up_ledger(proof)
        assert_right(payment, instance.start, instance.reference)
        assert "mended-edges" not in ledger.failures
        last = ledger.lines[-1]
        assert (last.left.value, last.right.value) == (payment.slots, payment.tokens)
        assert last.key == "mended" and (last.holds or ledger.failures["mended"].improvement)
        seen[payment.holds, "tail-edges" in ledger.failures] += 1
    assert seen[True, False] and seen[False, False] and (k != 3 or seen[True, True])


def test_the_mended_count_holds_where_the_printed_step_fails():
    instance, _ = load_case("counting-step")
    proof = follow_proof(instance, instance.start, instance.reference)
    totals = {line.key: line.totals for line in draw_up_ledger(proof).lines}
    assert [totals[key] for key in ("tail-edges", "mended-edges", "mended")] == [
        "4 ≤ 2",
        "2 ≤ 2",
        "12 ≤ 16",
    ]
    assert mended_payment(proof).edges == {"b2": ("a1",), "b4": ("a2",)}


@pytest.mark.parametrize("rung", RUNGS)
def test_each_rung_has_a_lesson_that_is_stuck_at_exactly_its_ratio(rung):
    lesson = lessons()[f"rung-{rung}"]
    assert not solve(lesson).steps and find_optimum(lesson).upper == len(lesson.reference)
    payment = [payment for payment in ladder_of(lesson) if payment.holds][-1]
    assert payment.rung == rung
    assert sum(gift.tokens for gift in payment.gifts) == payment.tokens == payment.slots
    assert f"all {payment.tokens} tokens are spent" in lesson.watch_for
    ratio = {"maximal": 3, "swaps": 2, "binoculars": Fraction(5, 3), "tails": Fraction(4, 3)}[rung]
    assert Fraction(len(lesson.reference), len(lesson.start)) == ratio


def test_tails_do_real_work_in_their_lesson():
    lesson = lessons()["tails-at-work"]
    assert not solve(lesson).steps and (len(lesson.start), find_optimum(lesson).upper) == (6, 7)
    *_, binoculars, tails = ladder_of(lesson)
    assert [gift.taker for gift in binoculars.given("owner") if gift.tokens == 2] == ["b5", "b6"]
    assert [[gift.taker for gift in pairs] for pairs in tails.rounds] == [["b5", "b6"], ["b7"]]
    assert tails.holds and set(tails.edges) - set(binoculars.edges) == {"b1", "b2"}
    assert follow_proof(lesson, lesson.start, lesson.reference).tails


def test_a_long_ring_spends_nearly_every_token():
    payment = ladder_of(lower_bound_instance(3, 200, seed=1))[2]
    assert payment.holds and len(payment.given("owner")) >= 600


def test_at_k_1_the_last_rung_needs_three_tokens():
    payment = ladder_of(pair_from_graph(1, {"x": "a"}))[-1]
    assert (payment.supply, payment.transfers) == (3, [("a", "x", 3)])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda gift: [], "is 1 short"),
        (lambda gift: [gift, gift], "spends 1 more"),
        (lambda gift: [gift._replace(giver="a4")], "share no element"),
        (lambda gift: [gift._replace(giver="b2")], "cannot give"),
        (lambda gift: [gift._replace(tokens=-1)], "cannot give"),
    ],
)
def test_the_checker_refuses_a_wrong_payment(change, message):
    payment = ladder_of(lessons()["rung-swaps"])[1]
    instance = replace(payment.sides.instance, sets={**payment.sides.instance.sets, "a4": (99,)})
    sides = replace(payment.sides, A=(*payment.sides.A, "a4"))
    *kept, last = [gift for gift in payment.gifts if gift.reason == "conflict"]
    gifts = (*kept, *change(last), *payment.given("owner"))
    with pytest.raises(InvalidPayment, match=message):
        verified(replace(payment, sides=replace(sides, instance=instance), gifts=gifts))


@pytest.mark.parametrize(
    ("packing", "message"),
    [
        (["a1", "b1"], "share element"),
        (["zz"], "no such set"),
    ],
)
def test_bad_arguments_are_refused(packing, message):
    with pytest.raises(InputError, match=message):
        climb(lessons()["rung-swaps"], packing, [])
