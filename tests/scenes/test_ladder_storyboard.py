import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

import pytest

from ksp_core.analysis.ladder import RUNGS, climb
from ksp_core.formats.lessons import lessons
from ksp_core.generators.lower_bound import lower_bound_instance
from ksp_core.model.instance import Instance
from ksp_core.scenes.ladder.story import ladder_storyboard
from ksp_core.scenes.metrics import DOT_SIZE, NODE_HEIGHT, node_width, text_width
from tests.analysis.pairs import crowded_pair, pair_from_graph
from tests.scenes.single_picture import assert_drawable, front, keys
from tests.support import states


def board_of(instance, rung):
    payments = climb(instance, instance.start, instance.reference)
    return ladder_storyboard([payment for payment in payments if payment.rung == rung])


def by_beat(board):
    return {scene.beat: scene for scene in board.scenes}


def dots_beside(picture, role):
    """For each set, the dots that are nearer to it than to any other."""
    sets = [node for node in picture.nodes if node.label]
    return Counter(
        min(sets, key=lambda node: abs(complex(node.x - dot.x, node.y - dot.y))).key
        for dot in picture.nodes
        if dot.role == role
    )


def names_in(text):
    return set(re.findall(r"\b[ab]\d+\b", text))


def assert_well_drawn(board):
    assert_drawable(board)
    pictures = [front(scene) for scene in board.scenes]
    assert all(one != other for one, other in pairwise(pictures)), "a beat changes nothing"
    for picture in pictures + [one.upright for one in pictures if one.upright]:
        assert all(text_width(text.text) <= picture.width for text in picture.texts)
        dots = [node for node in picture.nodes if not node.label]
        for node in filter(lambda node: node.label, picture.nodes):
            for dot in dots:
                across = abs(dot.x - node.x) - node_width(node.label) / 2
                assert max(across, abs(dot.y - node.y) - NODE_HEIGHT / 2) > 0, (node, dot)


@pytest.mark.parametrize("rung", RUNGS)
def test_a_lesson_takes_about_ten_beats_and_ends_with_every_token_in_a_slot(rung):
    lesson = lessons()[f"rung-{rung}"]
    board = board_of(lesson, rung)
    assert_well_drawn(board)
    assert 8 <= len(board.scenes) <= 10 and "exactly that" in board.scenes[-1].caption
    supply, price = 3 + RUNGS[rung].spare, RUNGS[rung].price
    ready, full = front(by_beat(board)["slots"]), front(board.scenes[-3])
    for start, end in ((ready, full), (ready.upright, full.upright)):
        assert dots_beside(start, "token") == dict.fromkeys(lesson.start, supply)
        assert dots_beside(start, "slot") == dict.fromkeys(lesson.reference, price)
        assert dots_beside(end, "token") == dict.fromkeys(lesson.reference, price)
        assert not dots_beside(end, "slot")
    tokens = [{n.id for n in front(s).nodes if n.role == "token"} for s in board.scenes]
    assert tokens[-1] == tokens[-3] == tokens[2], "tokens keep their ids, and so glide"
    for picture in (front(board.scenes[-1]), front(board.scenes[-1]).upright):
        along = {role: set() for role in ("token", "slot")}
        for node in filter(lambda node: node.role in along, picture.nodes):
            along[node.role].add(round(node.x if picture.upright else node.y))
        assert along["token"] == along["slot"] and len(along["slot"]) == supply * len(lesson.start)


def test_a_travelling_token_is_on_its_own_conflict():
    picture = front(by_beat(board_of(lessons()["rung-tails"], "tails"))["send"])
    for drawn in (picture, picture.upright):
        at = {node.id: complex(node.x, node.y) for node in drawn.nodes}
        tokens = [node for node in drawn.nodes if node.role == "token"]
        for edge in drawn.edges:
            start, end = at[edge.source], at[edge.target]
            own = (at[node.id] for node in tokens if node.tip == f"A token of {edge.source}")
            assert sum(abs(x - start) + abs(x - end) < abs(end - start) + 1e-6 for x in own) == 1
        assert all(abs(at[a.id] - at[b.id]) >= DOT_SIZE for a, b in combinations(tokens, 2))


def test_peeling_is_played_round_by_round():
    beats = by_beat(board_of(lessons()["tails-at-work"], "tails"))
    assert keys(front(beats["peel 1"]), "tail-in") == {"b5", "b6"}
    assert keys(front(beats["peel 2"]), "tail-in") == {"b5", "b6", "b7"}
    assert keys(front(beats["arrive"])) == {"b1", "b2", "b3"}
    assert states(beats["edges"].caption, "3 edges", "0 loops")
    assert len({edge.source for edge in front(beats["owners"]).edges if edge.arrow}) == 3


def check_captions(instance, rung, board):  # noqa: C901 (a case for each beat)
    """What each caption says, against the sets themselves."""
    price, k, a, b = RUNGS[rung].price, instance.k, len(instance.start), len(instance.reference)
    supply = max(k + RUNGS[rung].spare, price)
    met = {v: {u for u in instance.start if instance.shared(u, v)} for v in instance.reference}
    peeled = set()
    for scene in board.scenes:
        text, picture = scene.caption, front(scene)
        if scene.beat.startswith("peel"):
            peeled = keys(picture, "tail-in") | keys(picture, "tail-out")
        left = {v: ends - peeled for v, ends in met.items() if v not in peeled}
        short = {v for v, ends in left.items() if len(ends) < price}
        named = names_in(text)
        of_a, of_b = named - met.keys(), named & met.keys()
        cut_short = " more" in text
        match scene.beat:
            case "packings":
                assert len(picture.nodes) == a + b
                assert len(picture.edges) == sum(map(len, met.values()))
            case "conflicts":
                assert f"has {sum(bool(of_a & ends) for ends in met.values())} conflict" in text
            case "tokens":
                assert f"= {supply} token" in text
            case "partners":
                assert met[text.split()[0]] == of_a and all(len(met[v]) == 1 for v in of_b)
                assert cut_short or of_b == {edge.target for edge in picture.edges if edge.arrow}
            case "arrive":
                assert (
                    of_b <= short and (cut_short or of_b == short) and keys(picture) - {""} == short
                )
                assert ("fills every slot" in text) == (not short)
                assert ("wasted" in text) == any(len(ends) > price for ends in left.values())
            case "edges":
                degrees = Counter(map(len, left.values()))
                assert re.search(rf"makes {degrees[2]} edges? and {degrees[1]} loop", text)
            case "owners":
                arrows = [edge for edge in picture.edges if edge.arrow]
                assert {edge.target for edge in arrows} == short
                assert len({edge.source for edge in arrows}) == len(short)
            case "filled":
                sent = sum(max(price, len(ends)) for ends in left.values()) + 3 * len(peeled) // 2
                kept = supply * a - sent
                assert (f"A has {kept} token" if kept else "spent every token") in text
                assert not any(node.role == "slot" for node in picture.nodes)
                assert ("there is no loop" in text) == (rung == "tails" and not peeled)
            case "count":
                assert f"so {price * b} ≤ {supply * a}." in text and price * b <= supply * a
            case "ratio":
                assert states(text, f"= {Fraction(supply, price)}", f"b/a = {b}/{a}")
                assert ("exactly that" in text) == (price * b == supply * a)
            case "obstacle":
                guilty = keys(picture) - {""}
                ends = set().union(*(left[v] for v in guilty))
                assert len(guilty) == len(ends) + 1 and of_b <= guilty
                assert ("meets no set" in text) == (not any(met[v] for v in guilty))
                assert ("binocular" not in text) or f"on only {len(ends)} set" in text
            case "improvement":
                add = keys(picture, "entering")
                assert set(scene.offers) == add
                remove = set().union(*(met[v] for v in add))
                assert keys(picture, "leaving") == remove and len(add) > len(remove)
                assert f"{len(add)} in, {len(remove)} out" in text and named <= add | remove


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_captions_state_facts_and_every_beat_changes_the_picture(k):
    beats = set()
    for seed in range(21):
        instance = crowded_pair(seed, k, 2 + seed % 7)
        for rung in RUNGS:
            board = board_of(instance, rung)
            check_captions(instance, rung, board)
            assert_well_drawn(board)
            beats.update(by_beat(board))
    assert {"ratio", "improvement", "owners", "peel 1"} <= beats


@pytest.mark.parametrize(
    "instance",
    [
        crowded_pair(3, 3, 300),
        lower_bound_instance(3, 60, seed=2),
        crowded_pair(1, 40, 30),
        pair_from_graph(2, {f"b{i}": [f"a{j}" for j in (i - 1, i) if j >= 0] for i in range(99)}),
    ],
    ids=["random", "ring", "k=40", "deep"],
)
def test_a_large_instance_shows_a_part_and_counts_the_rest(instance):
    board = ladder_storyboard(climb(instance, instance.start, instance.reference))
    assert_well_drawn(board)
    assert len(board.scenes) < 45
    picture = front(board.scenes[0])
    assert f"{len(instance.sets) - len(picture.nodes):,} hidden" in picture.note
    tokens = front(by_beat(board)["tokens"]).texts[-2].text
    assert tokens.startswith(f"A has {len(instance.start):,} × ")


def test_long_names_stay_apart_and_are_told_apart():
    lesson = lessons()["tails-at-work"]
    long = {name: f"committee {name} of the whole" for name in lesson.sets}
    instance = replace(
        lesson,
        sets={long[name]: members for name, members in lesson.sets.items()},
        start=tuple(map(long.get, lesson.start)),
        reference=tuple(map(long.get, lesson.reference)),
    )
    board = board_of(instance, "tails")
    assert_well_drawn(board)
    assert len({node.label for node in front(board.scenes[0]).upright.nodes}) == 13


def test_the_whole_ladder_stops_at_the_first_improvement():
    lesson = lessons()["rung-swaps"]
    board = ladder_storyboard(climb(lesson, lesson.start, lesson.reference))
    assert list(board.shortcuts) == ["Rung k", "Rung (k+1)/2", "Rung (k+2)/3"]
    assert board.scenes[-1].beat == "improvement"


@pytest.mark.parametrize(
    ("instance", "sentence"),
    [
        (Instance({}, start=(), reference=()), "Both packings are empty"),
        (Instance({"a": (1, 2)}, start=("a",), reference=("a",)), "b = 0"),
        (Instance({"a": (1, 2)}, start=(), reference=("a",)), "Just add a: 1 in, 0 out"),
    ],
)
@pytest.mark.parametrize("rung", RUNGS)
def test_corners_get_a_picture_and_a_sentence(instance, sentence, rung):
    board = board_of(instance, rung)
    assert_drawable(board)
    assert sentence in board.scenes[-1].caption
