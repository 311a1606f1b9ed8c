"""An improvement from elsewhere gets its shape, and exactly the sizes at which LI sees it."""

import random
from itertools import product

import pytest

from ksp_core.generators.from_conflicts import random_design
from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import IllegalStep
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings, Sizes
from ksp_core.search import run
from ksp_core.search.recognition import recognize

DEFAULTS = Sizes(2, 2, 6)


def test_the_search_finds_the_core_at_the_least_sizes_and_at_no_smaller_ones():
    rng, kinds, spare = random.Random(1), set(), 0
    for _ in range(120):
        instance = random_design(rng.choice((3, 4)), rng.randint(2, 6), rng)
        graph = ConflictGraph(instance, instance.start)
        found = recognize(graph, instance.reference, DEFAULTS)
        check_improvement(graph, found.step)
        core = found.core
        kinds.add(core.kind)
        spare += not found.is_minimal
        alone = Instance(
            {name: instance.sets[name] for name in core.add + core.remove}, start=core.remove
        )
        for least, lowered in product(found.least_sizes, range(4)):
            sizes = Sizes(*(size - (index == lowered) for index, size in enumerate(least)))
            if sizes.swap_size >= 1 and min(sizes) >= 0:
                steps = run(alone, Settings(**sizes._asdict())).steps
                assert bool(steps) == found.is_within(sizes) == (sizes == least)
    assert spare
    assert kinds >= {"swap", "dumbbell", "theta", "lollipop"}


@pytest.mark.parametrize(
    ("add", "rule"),
    [("x", "no gain"), ("xq", "no set called q"), ("xy", "share element 1"), ("xx", "twice")],
)
def test_what_is_no_improvement_is_refused(add, rule):
    graph = ConflictGraph(Instance({"a": (1, 2), "x": (1,), "y": (1, 3)}), "a")
    with pytest.raises(IllegalStep, match=rule):
        recognize(graph, add, DEFAULTS)
