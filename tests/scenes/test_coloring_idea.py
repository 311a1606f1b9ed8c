"""What the idea of color coding shows, recounted from the sets and the colorings alone."""

from collections import Counter
from itertools import combinations, pairwise, product

import pytest

from ksp_core.analysis.many_walks import COLORS, bundle, many_walks
from ksp_core.scenes.roles import SYMBOLS, TINTS
from ksp_core.views.registry import IDEA_OF_COLORS
from tests.support import states


@pytest.fixture(scope="module")
def scenes():
    return {scene.beat: scene for scene in IDEA_OF_COLORS.story().scenes}


def colors_of(instance, coloring, names):
    return [coloring[element] for name in names for element in instance.sets[name]]


def walks_of(instance):
    return list(product(bundle(instance, "c"), bundle(instance, "d")))


def entries_of(instance, coloring):
    walks = (frozenset(colors_of(instance, coloring, walk)) for walk in walks_of(instance))
    return Counter(colors for colors in walks if len(colors) == 6)


def test_an_element_glides_from_its_heap_to_its_card(scenes):
    heaps = {node.id: node.tint for node in scenes["colors"].pictures["idea"].nodes}
    chips = [node for node in scenes["disjoint"].pictures["idea"].nodes if node.role == "element"]
    assert len(chips) == 6 and all(heaps[chip.id] == chip.tint for chip in chips)


def test_there_are_far_more_elements_than_colors_and_each_color_has_a_tint_and_a_symbol(scenes):
    assert len(many_walks().instance.elements) > 3 * COLORS
    assert COLORS <= len(set(TINTS)) == len(set(SYMBOLS)) == 12
    for scene in scenes.values():
        for node in scene.pictures["idea"].nodes:
            if node.role in ("element", "clash") and scene.beat != "colors":
                assert node.label[0] == SYMBOLS[node.tint]


def test_every_beat_changes_the_picture_and_has_one_for_phones(scenes):
    pictures = [scene.pictures[scene.focus] for scene in scenes.values()]
    assert all((a.nodes, a.edges) != (b.nodes, b.edges) for a, b in pairwise(pictures))
    for_phones = [picture.upright or picture for picture in pictures]
    assert max(picture.width for picture in for_phones) <= 390
    for picture in (*pictures, *for_phones):
        assert len({node.id for node in picture.nodes}) == len(picture.nodes)


def test_on_both_screens_a_walk_lies_in_the_row_and_the_column_of_its_edges(scenes):
    grid = scenes["walks"].pictures["idea"]
    for picture in (grid, grid.upright):
        heads = [node for node in picture.nodes if node.role == "outside"]
        dots = [node for node in picture.nodes if node.role == "token"]
        assert len(dots) == len(many_walks().table.walks)
        for dot in dots:
            in_line = [head.label for head in heads if head.x == dot.x or head.y == dot.y]
            assert ", ".join(in_line) == dot.id


def test_the_three_comparisons_are_what_they_are_called(scenes):
    instance, coloring = many_walks().instance, many_walks().pair.success.coloring
    nodes = scenes["false-alarm"].pictures["idea"].nodes
    names = [node.label for node in nodes if node.role == "outside"]
    facts = [
        (bool(instance.shared(*pair)), len(set(colors_of(instance, coloring, pair))))
        for pair in zip(names[::2], names[1::2], strict=True)
    ]
    assert facts == [(False, 6), (True, 5), (False, 5)]


def test_each_walk_lies_in_the_entry_that_has_its_colors(scenes):
    instance, coloring = many_walks().instance, many_walks().pair.success.coloring
    picture, drawn = scenes["table"].pictures["idea"], Counter()
    for frame in picture.frames:
        row = [n for n in picture.nodes if frame.left < n.x and frame.top < n.y < frame.bottom]
        colors = frozenset(node.tint for node in row if node.label)
        for dot in (node for node in row if node.role == "token"):
            assert set(colors_of(instance, coloring, dot.id.split(", "))) == colors
            drawn[colors] += 1
    assert drawn == entries_of(instance, coloring)
    assert max(drawn.values()) >= 15
    assert states(scenes["table"].caption, drawn.total(), "colorful walks", len(drawn))


def test_a_hundred_times_the_walks_fill_all_entries_and_no_more(scenes):
    small, larger = many_walks().pair.success, many_walks().larger
    assert small.coloring.items() <= larger.coloring.items()
    entries = entries_of(larger.instance, larger.coloring)
    assert len(entries) == len(list(combinations(range(COLORS - 4), 2)))
    assert states(scenes["larger"].caption, entries.total(), "colorful", len(entries), "entries")


def test_a_trial_is_drawn_as_a_success_exactly_if_a_dumbbell_is_colorful(scenes):
    instance = many_walks().instance
    lucky = [
        str(trial.number)
        for trial in many_walks().trials
        if any(
            len(set(colors_of(instance, trial.coloring, ("e1", "e2", *walk)))) == 10
            for walk in walks_of(instance)
        )
    ]
    assert [node.label for node in scenes["trials"].pictures["idea"].nodes if node.label] == lucky
    assert len(lucky) > 1
