import re
from itertools import combinations, pairwise

import pytest

from ksp_core.analysis.epsilon.binoculars import ring_with
from ksp_core.analysis.epsilon.examples import CLAIM_EXAMPLES
from ksp_core.analysis.study import Study
from ksp_core.formats.lessons import lessons
from ksp_core.render.exports import picture_names
from ksp_core.render.html import standalone_html
from ksp_core.scenes.epsilon.gain import tail_plot
from ksp_core.scenes.epsilon.lemma import ring_storyboard
from ksp_core.scenes.layout.plane import Box
from ksp_core.scenes.metrics import DOT_SIZE, node_width
from ksp_core.views.registry import VIEWS
from tests.analysis.pairs import pair_from_graph, random_pair
from tests.support import states


def view_of(name, instance, reach=6):
    return VIEWS[name].story(Study(instance, instance.start, instance.reference, reach=reach))


def assert_plays(board):
    """Each beat changes the picture in focus, and every picture can be read in both layouts."""
    shown = [scene.pictures[scene.focus] for scene in board.scenes]
    assert all(before != after for before, after in pairwise(shown))
    for picture in {each for one in shown for each in (one, one.upright) if each}:
        boxes = {
            node.id: Box(complex(node.x, node.y), node_width(node.label))
            if node.label
            else Box(complex(node.x, node.y), DOT_SIZE / 2, DOT_SIZE / 2)
            for node in picture.nodes
        }
        assert len(boxes) == len(picture.nodes)
        assert len({edge.id for edge in picture.edges}) == len(picture.edges)
        assert all({edge.source, edge.target} <= boxes.keys() for edge in picture.edges)
        assert all(box.fits(complex(picture.width, picture.height)) for box in boxes.values())
        assert all(one.gap(other) >= 0 for one, other in combinations(boxes.values(), 2))
    assert all((picture.upright or picture).width <= 380 for picture in shown if picture.nodes)


def entering(picture):
    return [edge for edge in picture.edges if edge.role == "entering"]


def beat(board, name):
    return next(scene for scene in board.scenes if scene.beat == name)


def test_lemma_2_plays_offline_and_its_captions_count_what_is_drawn():
    board = VIEWS["lemma"].story()
    assert_plays(board)
    assert "Lemma 2" in standalone_html(board)
    lengths = []
    for scene in board.scenes:
        if said := re.search(r"With (\d+) edges, .* puts (\d+) sets in for (\d+)", scene.caption):
            graph = scene.pictures["graph"]
            leaving = [node for node in graph.nodes if node.role == "leaving"]
            drawn = len(graph.edges), len(entering(graph)), len(leaving)
            assert tuple(map(int, said.groups())) == drawn
            lengths.append(drawn[1])
    assert len(lengths) == 4 and lengths == sorted(set(lengths), reverse=True)


@pytest.mark.parametrize(
    ("chords", "length"),
    [([], 0), ([(1, 9)], 17), ([(3, 3), (3, 3)], 2), ([(1, 2), (2, 1)], 3), ([(1, 3), (1, 4)], 5)],
)
def test_the_live_ring_lights_the_shortest_binocular(chords, length):
    board = ring_storyboard(ring_with(tuple(chords)))
    assert_plays(board)
    graph = board.scenes[0].pictures["graph"]
    assert len(entering(graph)) == length
    assert len({(e.source, e.target, e.bend, e.angle) for e in graph.edges}) == 16 + len(chords)


def test_a_binocular_is_too_long_or_in_sight_by_the_pattern_size():
    stuck, free = (view_of("shortest", lessons()["too-long"], size) for size in (6, 7))
    assert_plays(stuck)
    assert "cannot see" in beat(stuck, "shortest").caption
    assert "short enough" in beat(free, "shortest").caption
    assert len(entering(beat(stuck, "shortest").pictures["picture"])) == 7


@pytest.mark.parametrize("shape", CLAIM_EXAMPLES)
def test_claim_1_opens_its_loops(shape):
    board = VIEWS[f"claim-{shape}"].story()
    assert_plays(board)
    assert states(board.scenes[-1].caption, "checker accepts", shape)
    *earlier, last = board.scenes
    assert states(last.caption, f"{len(last.offers)} sets go in")
    assert not any(scene.offers for scene in earlier)
    openings = [scene for scene in board.scenes if scene.beat.startswith("open")]
    assert openings
    for scene in openings:
        name = scene.beat.split()[1]
        loop, edge = (
            next(edge for edge in one.pictures["picture"].edges if edge.key == name)
            for one in (beat(board, "binocular"), scene)
        )
        assert loop.source == loop.target == edge.source != edge.target


def test_the_tails_that_the_gain_names_are_the_tails_that_it_draws():
    board = VIEWS["gain-example"].story()
    assert_plays(board)
    sizes = []
    for scene in board.scenes[:-3]:
        if said := re.search(r"tail (?:has|of) (\d+) set", scene.caption):
            nodes = scene.pictures["picture"].nodes
            sizes.append(sum(node.role == "tail-in" for node in nodes))
            assert int(said[1]) == sizes[-1]
    assert sizes == [3, 7, 31, 1]


def test_a_picture_with_a_title_of_its_own_is_offered_under_that_title():
    board = VIEWS["gain-example"].story()
    names = [picture_names(board, at) for at in range(len(board.scenes))]
    assert names == [{"picture": scene.pictures["picture"].title} for scene in board.scenes]
    assert names[0] != names[-1]


def test_a_plot_places_its_points_on_a_logarithmic_scale():
    plain = [node for node in tail_plot(3).nodes if node.id.startswith("plain")]
    assert plain[-1].tip == "ε = 1/12: about 4,096 sets"
    rises = [one.y - other.y for one, other in pairwise(plain[-5:])]
    assert rises[0] > 0 and rises == pytest.approx([rises[0]] * 4)


@pytest.mark.parametrize(
    "instance",
    [
        *(random_pair(seed, 2 + seed % 4, 4 + 3 * seed) for seed in range(5)),
        random_pair(3, 3, 300),
        pair_from_graph(1, {"b": ["a"]}),
        pair_from_graph(3, {"b": []}, extra=["a"]),
        pair_from_graph(3, {"x": ["a"], "y": ["a"]}),
    ],
)
def test_any_pair_of_packings_plays(instance):
    for name in ("gain", "claim", "shortest"):
        assert_plays(view_of(name, instance))
