"""Work grows no faster than the input. It is counted in lines of Python run, and never timed."""

import random
import sys
from itertools import count

import pytest

import ksp_core
from benchmarks import shapes
from ksp_core import Instance
from ksp_core.analysis.guarantees import earned_guarantee
from ksp_core.analysis.ladder import climb
from ksp_core.model import stopping
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.scenes.ladder.story import ladder_storyboard
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.inspection import NearbyGraph


def lines_run(work):
    lines, earlier = 0, sys.gettrace()

    def tick(*_):
        nonlocal lines
        lines += 1
        return tick

    sys.settrace(tick)
    try:
        work()
    finally:
        sys.settrace(earlier)
    return lines


def ladder(instance):
    analysis = ksp_core.analyze(instance)
    return ladder_storyboard(climb(instance, analysis.packing, analysis.reference))


JOBS = {
    "solve": ksp_core.solve,
    "wind up": lambda instance: ksp_core.solve(instance, budget=1000),
    "analyze": lambda instance: str(ksp_core.analyze(instance)),
    "ladder": ladder,
}


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("shape", [shapes.huge_set, shapes.huge_rival, shapes.common_element])
def test_four_times_the_input_takes_four_times_the_work(shape, job):
    JOBS[job](shape(10))  # loads what it needs
    small, large = (lines_run(lambda size=size: JOBS[job](shape(size))) for size in (200, 800))
    assert large < 4.6 * small


@pytest.mark.parametrize("kind", [NumberedGraph, NearbyGraph])
def test_the_neighbors_of_large_sets_follow_every_exchange(kind):
    rng = random.Random(0)
    sets = {f"s{n}": tuple(rng.sample(range(400), rng.choice([1, 2, 3, 80]))) for n in range(60)}
    instance = Instance(sets)
    numbered, plain = kind(instance, ["s0"]), ConflictGraph(instance, ["s0"])
    for _ in range(100):
        name = rng.choice(plain.outside)
        step = Improvement(SWAP, (name,), plain.neighbors(name))
        numbered.apply(step), plain.apply(step)
        for number, one in enumerate(sets):
            assert list(numbered.neighbors[number]) == numbered.numbered(plain.neighbors(one))


@pytest.mark.parametrize(("free_questions", "sizes"), [(0, [0]), (12, range(500, 3000))])
def test_a_stop_cuts_preparing_or_winding_up_short_and_nothing_is_claimed(
    monkeypatch, free_questions, sizes
):
    monkeypatch.setattr(stopping, "SECONDS_TO_WIND_UP", -1)
    instance, asked = shapes.singletons(6000), count()
    assert len(ksp_core.solve(instance, budget=1000).packing) == 3000
    with stopping.stopping_when(lambda: next(asked) >= free_questions):
        trace = ksp_core.solve(instance, budget=1000)
    assert (trace.stop, trace.limit, trace.proved) == ("budget", "interrupt", (0, 0, 0))
    assert len(trace.packing) in sizes
    assert earned_guarantee(trace).ratio is None
