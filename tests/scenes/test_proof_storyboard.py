from dataclasses import replace
from itertools import pairwise

import pytest

import ksp_core
from ksp_core.analysis.ledger import draw_up_ledger
from ksp_core.analysis.optimum import Optimum
from ksp_core.analysis.proof import follow_proof
from ksp_core.formats.lessons import lessons
from ksp_core.model.instance import Instance
from ksp_core.scenes.proof.story import ledger_storyboard
from tests.analysis.pairs import pair_from_graph, random_pair
from tests.scenes.proofs import played_proof
from tests.scenes.single_picture import assert_drawable, front, keys
from tests.support import states


def board_of(instance, epsilon=0.1):
    return played_proof(instance, instance.start, instance.reference, epsilon)


def test_figure_2_is_played_vertex_by_vertex():
    board = board_of(lessons()["matching-process"])
    searches = [front(scene) for scene in board.scenes if scene.beat == "search"]
    walk = [keys(picture) & keys(picture, "packed") for picture in searches]
    assert walk == [{"u1"}, {"u2"}, {"u3"}, {"u5"}, {"u6"}]
    matched = {edge.label: (edge.source, edge.target) for edge in searches[-1].edges if edge.key}
    assert matched == {"v1": ("u1", "u1"), "v2": ("u2", "v5"), "v3": ("u6", "v8")}
    corollary = next(front(scene) for scene in board.scenes if scene.beat == "Corollary 1")
    assert keys(corollary, "tail-in") == {"v2", "v3", "v5", "v6"}
    assert keys(corollary, "tail-out") == {"u2", "u3", "u5", "u6"}


def test_each_layer_is_lit_with_its_stop_rule():
    layers = board_of(lessons()["deep-layers"]).scenes[1:6]
    assert keys(front(layers[2])) == {"a6", "a7", "b6", "b7"}
    assert [len(front(scene).frames) for scene in layers] == [1, 2, 3, 4, 5]
    assert states(layers[-1].caption, "12 < 19.2", "stops")


@pytest.mark.parametrize("k", [1, 2, 3, 5])
def test_random_pairs_of_every_size_can_be_drawn(k):
    for seed, size in enumerate([0, 1, 3, 12, 40]):
        assert_drawable(board_of(random_pair(seed, k, size)))


def test_a_large_instance_shows_what_each_scene_is_about_and_counts_the_rest():
    instance = random_pair(1, 3, 300)
    instance = replace(instance, reference=instance.reference[:300])
    board = board_of(instance)
    assert_drawable(board)
    for scene in board.scenes:
        if scene.beat in ("search", "tail change") or scene.beat.startswith("layer "):
            picture = front(scene)
            assert keys(picture) and f"{600 - len(picture.nodes)} hidden" in picture.note


def test_a_path_of_many_layers_is_cut_short():
    chain = {f"b{i}": [f"a{j}" for j in (i - 1, i) if j >= 0] for i in range(200)}
    board = board_of(pair_from_graph(2, chain), 0.001)
    assert_drawable(board)
    assert len(board.scenes) < 80 and "layer 200" in [scene.beat for scene in board.scenes]


@pytest.mark.parametrize(
    ("instance", "sentence"),
    [
        (Instance({}, start=(), reference=()), "Both packings are empty"),
        (Instance({"a": (1, 2, 3)}, start=("a",), reference=("a",)), "b = 0"),
        (Instance({"a": (1, 2, 3)}, start=("a",), reference=()), "b = 0"),
        (pair_from_graph(3, {"x": "ab", "y": "ab"}), "No set of B has degree 1"),
        (pair_from_graph(2, {"x": "a", "y": "ab", "z": "b"}), "At k = 2 this is matching"),
    ],
)
def test_corners_get_a_picture_and_a_sentence(instance, sentence):
    scene = next(scene for scene in board_of(instance).scenes if sentence in scene.caption)
    assert {node.key for node in front(scene).nodes} == set(instance.sets)
    assert front(scene).nodes or front(scene).texts


def test_every_term_lights_its_sets():
    instance = lessons()["deep-layers"]
    proof = follow_proof(instance, instance.start, instance.reference)
    ledger = draw_up_ledger(proof)
    for term in {term for line in ledger.lines for term in line.terms}:
        board = ledger_storyboard(proof, ledger, term)
        assert_drawable(board)
        assert keys(front(board.scenes[0])) == set(term.sets)


def test_a_question_is_asked_over_the_sets_that_it_names():
    scenes = board_of(lessons()["matching-process"]).scenes
    asked = {after.question: keys(front(before)) for before, after in pairwise(scenes)}
    assert asked["Which surplus edge will v3 get?"] == {"v3"}
    assert asked["Which even exchange frees v8 from u6?"] == {"v8", "u6"}


def test_an_unproved_optimum_is_not_called_nothing_to_prove():
    instance, packing = Instance({"a": (1, 2), "b": (1,), "c": (2,)}), ("a",)
    doubt = Optimum(packing, 1, 2, proved=False).doubt(2.0, 1)
    caption = played_proof(instance, packing, packing, doubt=doubt).scenes[0].caption
    assert states(caption, "2 s", "no rival") and states(caption, "1 to 2")
    assert "nothing to prove" not in caption
    assert not Optimum(packing, 1, 1, proved=True).doubt(2.0, 1)
    assert not Optimum(("b", "c"), 2, 3, proved=False).doubt(2.0, 1)


def test_a_scene_offers_the_improvement_that_it_draws():
    theta = lessons()["theta"]
    scenes = played_proof(theta, theta.start, ksp_core.solve(theta).packing).scenes
    assert {scene.focus for scene in scenes if scene.offers} == {"tokens", "improvement"}
    for scene in scenes:
        assert set(scene.offers) == keys(front(scene), "entering")
