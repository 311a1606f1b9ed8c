import math
import random
from itertools import combinations, islice, product

import pytest

from ksp_core.search.coloring import family
from ksp_core.search.coloring.family import perfect_family
from ksp_core.search.coloring.odds import colorful_chance, colors_for, miss_chance, paper_counts


def never_colorful(colorings, elements, size):
    left = list(combinations(range(elements), size))
    for coloring in colorings:
        left = [subset for subset in left if len({coloring[x] for x in subset}) < size]
    return left


def assert_perfect(elements, colors, size):
    colorings = list(perfect_family(elements, colors, size))
    assert all(len(one) == elements and set(one) <= set(range(colors)) for one in colorings)
    assert never_colorful(colorings, elements, min(size, elements)) == [], (elements, colors, size)


@pytest.mark.parametrize("greedy_up_to", [0, 5, 24])
def test_every_small_family_is_perfect(monkeypatch, greedy_up_to):
    """With the greedy cover held back, the halves do the work."""
    monkeypatch.setattr(family, "_GREEDY_ELEMENTS", greedy_up_to)
    for elements in range(12):
        for colors in range(1, elements + 2):
            for size in range(1, colors + 1):
                assert_perfect(elements, colors, size)


@pytest.mark.parametrize(
    ("elements", "colors", "size"),
    [(130, 2, 2), (25, 3, 3), (50, 3, 3), (51, 5, 3), (27, 4, 4), (26, 23, 23), (17, 7, 7)],
)
def test_larger_families_are_perfect(elements, colors, size):
    assert_perfect(elements, colors, size)


def test_the_check_notices_a_missing_coloring():
    assert never_colorful(list(perfect_family(9, 4, 4))[:-1], 9, 4)


def test_families_are_smaller_than_random_ones_would_have_to_be():
    for elements, colors in [(12, 6), (21, 12), (30, 6), (150, 3)]:
        random_ones = math.log(math.comb(elements, colors)) / colorful_chance(colors, colors)
        assert sum(1 for _ in perfect_family(elements, colors, colors)) < random_ones


def test_an_astronomical_family_starts_at_once():
    first, second = islice(perfect_family(12_000, 50, 50), 2)
    assert first != second
    assert len(first) == 12_000
    assert set(first) == set(range(50))


def test_the_chance_of_being_colorful_is_exact():
    for elements, colors in product(range(6), range(1, 6)):
        colorings = list(product(range(colors), repeat=elements))
        colorful = sum(len(set(coloring)) == elements for coloring in colorings)
        assert colorful_chance(elements, colors) == pytest.approx(colorful / len(colorings))
        missed = (1 - colorful / len(colorings)) ** 3
        assert miss_chance(elements, colors, 3) == pytest.approx(missed)


def test_colors_for_gives_the_fewest_that_suffice():
    rng = random.Random(0)
    for _ in range(30):
        elements, chance = rng.randint(2, 60), rng.uniform(0.01, 0.95)
        colors = colors_for(elements, chance)
        assert colorful_chance(elements, colors - 1) < chance <= colorful_chance(elements, colors)


def test_the_papers_trials_agree_with_whole_number_arithmetic():
    trials = 2 * 32**864 * round(1000 * math.log(32)) // 1000
    assert paper_counts(3, 32, 0.5).log10_trials == pytest.approx(math.log10(trials), abs=1e-3)
