"""Work grows no faster than the input. It is counted in lines of Python run, and never timed."""

import random
import sys

import pytest

import ksp_core
from benchmarks import shapes
from ksp_core import Instance
from ksp_core.analysis.guarantees import earned_guarantee
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.model.stopping import stopping_when
from ksp_core.scenes.ladder import ladder_storyboard
from ksp_core.search import rounds
from ksp_core.search.graph import NumberedGraph


def lines_run(work):
    count, earlier = 0, sys.gettrace()

    def tick(*_):
        nonlocal count
        count += 1
        return tick

    sys.settrace(tick)
    try:
        work()
    finally:
        sys.settrace(earlier)
    return count


def ladder(instance):
    analysis = ksp_core.analyze(instance)
    return ladder_storyboard(instance, analysis.packing, analysis.reference)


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


def test_the_neighbors_of_large_sets_follow_every_exchange():
    rng = random.Random(0)
    sets = {f"s{n}": tuple(rng.sample(range(400), rng.choice([1, 2, 3, 80]))) for n in range(60)}
    instance = Instance(sets)
    numbered, plain = NumberedGraph(instance, ()), ConflictGraph(instance, ())
    for _ in range(100):
        name = rng.choice(plain.outside)
        step = Improvement(SWAP, (name,), plain.neighbors(name))
        numbered.apply(step), plain.apply(step)
        for number, one in enumerate(sets):
            assert list(numbered.neighbors[number]) == numbered.numbered(plain.neighbors(one))


def test_winding_up_is_cut_short_by_a_stop_and_then_claims_nothing(monkeypatch):
    monkeypatch.setattr(rounds, "_SECONDS_TO_WIND_UP", -1)
    instance = shapes.singletons(6000)
    assert len(ksp_core.solve(instance, budget=1000).packing) == 3000
    with stopping_when(lambda: True):
        trace = ksp_core.solve(instance, budget=1000)
    assert (trace.stop, trace.limit, trace.proved) == ("budget", "interrupt", (0, 0, 0))
    assert 500 <= len(trace.packing) < 3000
    assert earned_guarantee(trace).ratio is None
