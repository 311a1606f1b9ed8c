"""Beyond brute force: LI, which remembers earlier rounds, against a fresh DLI at each round."""

import random
from collections import Counter
from dataclasses import replace

from ksp_core import Instance, solve
from ksp_core.model.shapes import SHAPES


def medium_instance(rng):
    k, packed = rng.choice([3, 3, 4, 5]), rng.randint(5, 14)
    sets = {f"a{at}": tuple(range(at * k, at * k + k)) for at in range(packed)}
    start, covered, unused = tuple(sets), packed * k, []
    for at in range(rng.randint(packed, 2 * packed)):
        (degree,) = rng.choices([1, 2, 3, 4], [1, 4, 3, k > 3])
        if len(unused) < degree:
            unused = rng.sample(range(covered), covered)
        members = [unused.pop() for _ in range(degree)]
        if degree < k and rng.random() < 0.5:
            members.append(covered + rng.randrange(12))
        sets[f"c{at}"] = tuple(members)
    return Instance(sets, start=start)


def first_size(steps):
    return [("edges", len(one.pattern)) if one.pattern else len(one.add) for one in steps[:1]]


def test_both_take_equally_small_steps_and_stop_together():
    kinds = Counter()
    for seed in range(400):
        rng = random.Random(seed)
        instance = medium_instance(rng)
        sizes = {
            "swap_size": rng.choice([1, 2, 3]),
            "tail_size": rng.choice([1, 2, 3, 5]),
            "pattern_size": rng.choice([2, 3, 4, 6, 9, 20]),
        }
        trace = solve(instance, **sizes)
        kinds.update(step.kind for step in trace.steps)
        for done in range(len(trace.steps) + 1):
            fresh = solve(replace(instance, start=trace.packing_after(done)), "dli", **sizes)
            assert trace.stop == fresh.stop == "local-optimum", seed
            assert first_size(trace.steps[done:]) == first_size(fresh.steps), (seed, done)
    assert kinds.keys() >= set(SHAPES)
