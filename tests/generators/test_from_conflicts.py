import random
from itertools import combinations

import pytest

from ksp_core.generators.from_conflicts import instance_from_conflicts
from ksp_core.model.errors import InputError


@pytest.mark.parametrize("seed", range(30))
def test_the_sets_have_exactly_the_conflicts_asked_for(seed):
    rng = random.Random(seed)
    meets = {f"c{i}": rng.sample(["a1", "a2", "a3", "a4"], rng.randint(0, 3)) for i in range(7)}
    clashes = [rng.sample(list(meets), rng.randint(2, 3)) for _ in range(rng.randint(0, 6))]
    instance = instance_from_conflicts(meets, clashes)

    wanted = {frozenset((name, other)) for name, met in meets.items() for other in met}
    wanted |= {frozenset(pair) for group in clashes for pair in combinations(group, 2)}
    pairs = combinations(instance.sets, 2)
    assert {frozenset(pair) for pair in pairs if instance.shared(*pair)} == wanted
    assert set(instance.start) == instance.sets.keys() - meets.keys()
    assert {len(set(members)) for members in instance.sets.values()} == {instance.k}


def test_rivals_that_clash_share_an_element_and_so_fit_a_smaller_k():
    star = {f"c{i}": ["a"] for i in range(4)}
    with pytest.raises(InputError, match="a takes 4 elements here, but k is 3"):
        instance_from_conflicts(star, k=3)
    assert instance_from_conflicts(star, [["c0", "c1"]], k=3).k == 3
    assert instance_from_conflicts(star, k=6).k == 6


@pytest.mark.parametrize(
    ("meets", "clashes", "message"),
    [
        ({"c": ["d"], "d": ["a"]}, [], "d is both"),
        ({"c": ["a"]}, [["c", "a"]], "a, which is not an outside set"),
        ({"c": ["a"]}, [["c", "c"]], "needs two sets"),
        ({str(i): [] for i in range(301)}, [], "limit of 300 sets"),
    ],
)
def test_impossible_graphs(meets, clashes, message):
    with pytest.raises(InputError, match=message):
        instance_from_conflicts(meets, clashes)
