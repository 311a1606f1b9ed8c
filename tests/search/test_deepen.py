import pytest

import ksp_core
from ksp_core import Settings, formats, search
from ksp_core.analysis.optimum import find_optimum
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.settings import ALGORITHMS
from ksp_core.search.budget import Budget
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.prices import Prices
from tests.oracle import Oracle, optimum
from tests.small_instances import small_instance


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_on_small_instances_it_ends_at_a_proved_optimum(algorithm):
    gained = 0
    for seed in range(24):
        instance, _ = small_instance(seed)
        sizes = {"algorithm": algorithm, "swap_size": 1, "pattern_size": 2, "log_factor": 0.5}
        plain = search.run(instance, Settings(**sizes))
        deep = search.run(instance, Settings(**sizes, deepen=True))
        assert deep.steps[: len(plain.steps)] == plain.steps
        assert len(deep.packing) == deep.upper_bound == optimum(instance.sets)
        assert deep.stop == ("trials" if algorithm == "rli" else "local-optimum")
        gained += len(deep.packing) > len(plain.packing)
    assert gained >= 5


def test_the_scout_reaches_what_the_complete_search_cannot():
    instance = random_instance(3, 200, 150, 0)
    plain = ksp_core.solve(instance)
    deep = ksp_core.solve(instance, deepen=True, budget=2_000_000)
    assert deep.steps[: len(plain.steps)] == plain.steps
    assert len(plain.packing) < len(deep.packing) <= deep.upper_bound
    assert len(deep.packing) == find_optimum(instance, time_limit=60, known=deep.packing).upper
    assert max(len(step.add) for step in deep.steps) > max(deep.proved)
    for done, step in enumerate(deep.steps):
        assert Oracle(instance.sets, deep.packing_after(done)).improves(step.add)
    assert formats.read_text(formats.write_trace(deep)) == deep


def test_it_stops_as_soon_as_it_meets_the_bound_it_was_given():
    instance = random_instance(3, 200, 150, 0)
    size = len(ksp_core.solve(instance).packing) + 1
    trace = search.run(instance, Settings(deepen=True), upper_bound=size)
    assert (len(trace.packing), trace.stop) == (size, "local-optimum")


def test_prices_never_fall_below_the_optimum_and_mostly_reach_it():
    reached = 0
    for seed in range(100):
        instance, _ = small_instance(seed)
        prices = Prices(NumberedGraph(instance, []), Budget(10**9))
        for _ in range(20):
            prices.sweep()
        best = optimum(instance.sets)
        assert prices.bound >= best
        reached += prices.bound == best
    assert reached >= 80


@pytest.mark.parametrize(
    "slow", [{"tail_size": 40}, {"swap_size": 40}, {"algorithm": "dli", "pattern_size": 40}]
)
def test_the_scout_gets_its_turns_when_the_complete_search_is_hopeless(slow):
    instance = random_instance(3, 400, 300, 0)
    plain = search.run(instance, Settings(**slow, budget=600_000))
    deep = search.run(instance, Settings(**slow, budget=600_000, deepen=True))
    assert plain.stop == "budget"
    assert len(deep.packing) > len(plain.packing)


def test_spending_only_counts_and_stops(monkeypatch):
    """No step is made and no further work is done inside `Budget.spend`."""
    spend, apply, spending, steps = Budget.spend, NumberedGraph.apply, [], []

    def watched_spend(budget, work=1):
        assert not spending
        spending.append(work)
        try:
            spend(budget, work)
        finally:
            spending.pop()

    def watched_apply(graph, step):
        assert not spending
        steps.append(step)
        return apply(graph, step)

    monkeypatch.setattr(Budget, "spend", watched_spend)
    monkeypatch.setattr(NumberedGraph, "apply", watched_apply)
    trace = search.run(random_instance(3, 200, 150, 0), Settings(deepen=True, budget=1_000_000))
    assert max(len(step.add) for step in steps) > max(trace.proved), "the scout took part"
