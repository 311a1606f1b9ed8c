import hashlib
import json
import os
import subprocess
import sys
from functools import cache
from itertools import combinations, product

import pytest

from ksp_core.analysis.practice.attempt import Attempt
from ksp_core.analysis.practice.exercises import KINDS, LEVELS, SeededExercise
from ksp_core.analysis.practice.tasks import FindImprovement
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.stopping import stopping_when
from ksp_core.scenes.practice import figures_for, practice_storyboard
from ksp_core.search import run
from tests.oracle import Oracle, disjoint_families
from tests.support import CASES, ROOT, load_case, states

CASE_NAMES = sorted(path.stem for path in CASES.glob("*.json"))
SEEDS = range(25)
DEFAULT_SIZES = Sizes(2, 2, 6)


@cache
def seeded(kind, level, seed):
    return SeededExercise(kind, level, seed).task()


def subsets(names):
    return [part for size in range(1, len(names) + 1) for part in combinations(names, size)]


def disjoint(task, names):
    members = [element for name in names for element in task.instance.sets[name]]
    return len(members) == len(set(members))


def met(task, names):
    return {a for a in task.packing if any(not disjoint(task, (a, name)) for name in names)}


def improves(task, names):
    return disjoint(task, names) and len(names) > len(met(task, names))


def is_tail_change(task, names):
    removed = met(task, names)
    even = disjoint(task, (task.owner, *names)) and len(names) == len(removed)
    return even and removed & met(task, [task.owner]) == {task.at}


def families(task):
    return disjoint_families(list(task.choices), lambda name: frozenset(task.instance.sets[name]))


def small(**changes):
    """Two swaps that have nothing to do with each other, and a set that clashes with c1."""
    sets = {
        "a1": (1, 2),
        "a2": (3, 4),
        "c1": (1, 7),
        "c2": (2,),
        "c3": (3,),
        "c4": (4,),
        "x": (3, 7),
    }
    return FindImprovement(Instance(sets), ("a1", "a2"), **{"sizes": DEFAULT_SIZES, **changes})


@pytest.mark.parametrize(("level", "seed"), [(1, 0), (1, 1), (1, 2), (2, 0), (2, 1)])
def test_exactly_the_improvements_are_accepted(level, seed):
    task = seeded("improvement", level, seed)
    for names in subsets(task.choices):
        verdict = task.grade(names)
        assert verdict.right == improves(task, names)
        assert bool(verdict.clash) != disjoint(task, names)
        assert not verdict.clash or not disjoint(task, verdict.clash)


@pytest.mark.parametrize(("level", "seed"), [(1, 0), (1, 1), (2, 0), (2, 1), (3, 0)])
def test_exactly_the_tail_changes_are_accepted(level, seed):
    task = seeded("tail", level, seed)
    for names in subsets(task.choices):
        assert task.grade(names).right == is_tail_change(task, names)


@pytest.mark.parametrize(("level", "seed"), list(product(LEVELS, range(4))))
def test_exactly_the_next_layer_is_accepted_until_none_is_left(level, seed):
    attempt = Attempt(seeded("layer", level, seed))
    task = attempt.task
    side_b, gone, depth = set(task.instance.sets) - set(task.packing), set(), 0
    while layer := {name for name in side_b if len(met(task, [name]) - gone) == 1}:
        if depth >= level - 1:
            for names in [layer, *(layer ^ {name} for name in side_b)]:
                assert attempt.task.grade(task.instance.in_order(names)).right == (names == layer)
            attempt.claim()
            assert attempt.verdict.right is False
            attempt.pick(layer)
            attempt.check()
            attempt.go_on()
        side_b, gone, depth = side_b - layer, gone | met(task, layer), depth + 1
    attempt.claim()
    assert depth >= level
    assert attempt.credits == [True] * (depth - level + 2)


@pytest.mark.parametrize("name", [name for name in CASE_NAMES if "shapes" in load_case(name)[1]])
def test_the_shape_of_an_answer_is_named(name):
    instance, expect = load_case(name)
    sizes = Sizes(*(expect[size] for size in Sizes._fields))
    task = FindImprovement(instance, instance.start, sizes)
    answers = [names for names in families(task) if improves(task, names)]
    if expect["shapes"]:
        verdict = task.grade(min(answers, key=len))
        assert verdict.step.kind in expect["shapes"]
        assert f"It is a {verdict.step.kind}" in verdict.text
    assert min(map(len, answers), default=None) == expect["smallest_improvement"]


def test_verdicts_explain_themselves():
    task = small()
    assert states(task.grade(("c1", "x")).text, "c1", "x", "share", 7)
    even = task.grade(("c1", "c3")).text
    assert states(even, "adds 2", "c1", "c3", "removes 2", "a1", "a2", "as large")
    assert states(task.grade(("c1", "c2", "c3")).text, "c1 and c2", "alone")
    assert task.count(("c1", "c2", "c3")) == "3 in, 2 out, from a packing of size 2"


@pytest.mark.parametrize(("kind", "level"), list(product(KINDS, LEVELS)))
def test_exercises_are_small_distinct_and_solved_by_their_own_hints(kind, level):
    tasks = [seeded(kind, level, seed) for seed in SEEDS]
    assert len({task.instance.fingerprint for task in tasks}) == len(tasks)
    for task in tasks:
        assert len(task.instance.sets) <= 30
        assert {len(members) for members in task.instance.sets.values()} == {3}
        assert all(met(task, [name]) for name in task.choices)
        assert task.grade(task.solution.sets).right
        assert not set(task.solution.outline.replace(".", " ").split()) & set(task.choices)


@pytest.mark.parametrize("level", LEVELS)
def test_a_level_has_no_easier_answer(level):
    for seed in SEEDS[:10]:
        task = seeded("improvement", level, seed)
        answers = [names for names in families(task) if improves(task, names)]
        assert (min(map(len, answers)) == 2) == (level == 1)
        if level == 3:
            assert all(any(len(met(task, [name])) == 3 for name in names) for names in answers)
        task = seeded("tail", level, seed)
        assert min(len(names) for names in families(task) if is_tail_change(task, names)) == level


def digest():
    tasks = [SeededExercise(kind, level, 7).task() for kind, level in product(KINDS, LEVELS)]
    written = json.dumps([(task.instance.sets, task.packing, task.question) for task in tasks])
    return hashlib.sha256(written.encode()).hexdigest()[:16]


def test_a_link_keeps_giving_the_same_exercise():
    """If this fails, every link that a class holds has changed its meaning."""
    code = "from tests.analysis.test_practice import digest; print(digest())"
    elsewhere = subprocess.check_output(
        [sys.executable, "-c", code], cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": "1"}, text=True
    )
    assert digest() == elsewhere.strip() == "e72d0de1f23a127e"


@pytest.mark.parametrize("fields", [("x", 1, 1), ([], 1, 1), ("tail", 4, 1), ("tail", 1, "1")])
def test_an_exercise_that_does_not_exist_is_refused(fields):
    with pytest.raises(InputError, match="An exercise has a kind"):
        SeededExercise(*fields)


@pytest.mark.parametrize("level", LEVELS)
def test_a_claim_is_right_exactly_at_a_local_optimum(level):
    for seed in SEEDS[:6]:
        attempt = Attempt(seeded("improvement", level, seed))
        while True:
            task = attempt.task
            oracle = Oracle(task.instance.sets, task.packing)
            stuck = not (oracle.smallest_improvement(2) or oracle.fewest_edges(2, 6))
            attempt.claim()
            assert attempt.verdict.right == stuck
            assert states(attempt.verdict.text, "swap size 2", "tail size 2", "pattern size 6")
            if stuck:
                break
            attempt.pick(next(names for names in families(task) if improves(task, names)))
            attempt.check()
            attempt.go_on()
        assert len(attempt.credits) >= 2 and all(attempt.credits)


def test_a_claim_is_undecided_when_the_budget_ends():
    instance, _ = load_case("theta-with-tail")
    attempt = Attempt(FindImprovement(instance, instance.start, DEFAULT_SIZES, budget=1))
    attempt.claim()
    assert (attempt.verdict.right, attempt.credits) == (None, [])
    assert "budget" in attempt.verdict.text


@pytest.mark.parametrize("move", ["hint", "claim"])
def test_a_stopped_search_uses_up_no_hint_and_can_be_asked_for_again(move):
    instance = random_instance(3, 600, 450, seed=1)
    stuck = run(instance, Settings(swap_size=2, tail_size=2, pattern_size=6))
    attempt = Attempt(FindImprovement(instance, stuck.packing, Sizes(2, 2, 6)))
    with stopping_when(lambda: True):
        getattr(attempt, move)()
    assert (attempt.hints, attempt.moves, attempt.verdict.right) == (0, [], None)
    assert "Stop" in attempt.verdict.text
    attempt.hint()
    assert attempt.hint_text.startswith("No improvement is left")


def test_hints_go_from_the_shape_to_one_set_to_the_answer():
    attempt = Attempt(small())
    answer = attempt.task.solution.sets
    for named in ((), answer[:1], answer):
        attempt.hint()
        assert states(attempt.hint_text, "plain swap", "2 in", "1 out")
        assert tuple(name for name in attempt.task.choices if name in attempt.hint_text) == named


def test_two_hints_keep_the_credit_and_never_name_a_lone_answer():
    attempt = Attempt(seeded("tail", 1, 0))
    (answer,) = attempt.task.solution.sets
    attempt.hint()
    attempt.hint()
    assert answer not in attempt.hint_text and not attempt.hinted
    attempt.pick([answer])
    attempt.check()
    attempt.check()
    assert attempt.credits == [True]


def revealed():
    attempt = Attempt(small())
    for _ in range(3):
        attempt.hint()
    return attempt, attempt.picked


@pytest.mark.parametrize(
    "wipe",
    [
        lambda attempt: attempt.pick(()) or attempt,
        lambda attempt: attempt.restart() or attempt,
        lambda attempt: attempt.pick(["x"]) or Attempt.replay(small(), attempt.moves),
    ],
)
def test_a_revealed_answer_earns_no_credit(wipe):
    attempt, answer = revealed()
    attempt = wipe(attempt)
    attempt.pick(answer)
    attempt.check()
    assert attempt.solved and attempt.credits == [False]


def test_a_revealed_answer_earns_no_credit_in_a_later_round_but_the_claim_does():
    attempt, answer = revealed()
    for names in ({"c1", "c2", "c3", "c4"} - set(answer), answer):
        attempt.pick(names)
        attempt.check()
        attempt.go_on()
    attempt.claim()
    assert attempt.credits == [False, False, True]


def test_the_answer_key_counts_as_revealing():
    attempt = Attempt(small())
    attempt.see_key()
    attempt.pick(["c1", "c2"])
    attempt.check()
    assert attempt.credits == Attempt.replay(small(), attempt.moves).credits == [False]


def test_a_hint_that_nothing_is_left_takes_the_credit_for_the_claim():
    attempt = Attempt(small().after(("c1", "c2", "c3", "c4")))
    attempt.hint()
    attempt.claim()
    assert attempt.solved and attempt.credits == [False]


def test_replaying_the_moves_comes_back_to_the_same_state():
    def state(attempt):
        return attempt.task.packing, attempt.picked, attempt.verdict, attempt.credits, attempt.hints

    moves = ["check", "claim", "hint", "go_on", "restart", ["c1", "c2"], ["c1", "x"], []]
    task = small()
    for sequence in product(moves, repeat=4):
        attempt = Attempt.replay(task, [["c3", "c4"], *sequence])
        assert state(Attempt.replay(task, attempt.moves)) == state(attempt)


@pytest.mark.parametrize(
    "moves", [None, "check", [1, {}, "__init__", [["c1"], "a1", "?"], "check"]]
)
def test_what_is_no_move_is_skipped(moves):
    attempt = Attempt.replay(small(), moves)
    assert (attempt.picked, attempt.verdict, attempt.moves) == ((), None, [])


def test_a_small_pattern_goes_by_the_explorers_name_first():
    instance = Instance({"a": (1, 2), "b": (1, 3), "c": (2, 4)})
    verdict = FindImprovement(instance, ("a",), Sizes(2, 2, 6)).grade(("b", "c"))
    assert states(verdict.text, "plain swap", "figure-eight")


def test_nobody_is_asked_to_pick_among_no_sets():
    attempt = Attempt(FindImprovement(Instance({}), (), Sizes(2, 2, 6)))
    board = practice_storyboard(attempt, figures_for(attempt), "Empty")
    assert states(board.scenes[0].caption, "no sets") and not board.footer
