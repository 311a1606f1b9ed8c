import pytest

from ksp_core import generate
from ksp_core.analysis.lower_bound import smallest_way_out
from ksp_core.analysis.optimum import find_optimum, smallest_improvement
from ksp_core.generators.lower_bound import lower_bound_instance
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError


@pytest.mark.parametrize(("k", "n"), [(3, 1), (3, 4), (4, 3), (7, 2)])
def test_the_construction(k, n):
    instance = lower_bound_instance(k, n, seed=5)
    assert (len(instance.start), len(instance.reference)) == (3 * n, (k + 1) * n)
    assert {len(set(members)) for members in instance.sets.values()} == {k}
    graph = ConflictGraph(instance, instance.start)
    for i in range(1, 3 * n + 1):
        assert set(graph.neighbors(f"b{i}")) == {f"a{i - 1 or 3 * n}", f"a{i}"}
    covered = [sum(x in graph.cover for x in instance.sets[name]) for name in instance.reference]
    assert covered == [2] * (3 * n) + [3] * ((k - 2) * n)
    assert find_optimum(instance).text == str((k + 1) * n)


def test_the_seed_decides_the_triples():
    first, again, other = (lower_bound_instance(3, 5, seed).sets for seed in (1, 1, 2))
    assert first == again != other


def test_the_smallest_improvement_by_brute_force():
    instance = lower_bound_instance(3, 3, seed=4)
    graph = ConflictGraph(instance, instance.start)
    groups = [()]
    for name in instance.reference:
        groups += [(*group, name) for group in groups]
    least = min(len(group) for group in groups if len(group) > len(graph.neighbors(*group)))
    assert len(smallest_improvement(instance, instance.start).add) == least


@pytest.mark.parametrize(("k", "n"), [(3, 1), (3, 2), (3, 6), (4, 3), (6, 2)])
def test_the_swap_search_and_highs_agree_on_the_smallest_improvement(k, n):
    instance = lower_bound_instance(k, n, seed=n)
    searched = smallest_way_out(instance, time_limit=120)
    solved = smallest_improvement(instance, instance.start, time_limit=120)
    assert searched.proved and solved.proved and len(searched.add) == len(solved.add)


def test_without_time_the_smallest_improvement_has_bounds():
    rushed = smallest_way_out(lower_bound_instance(3, 300, seed=0), time_limit=0.002)
    assert not rushed.proved and 2 <= rushed.lower < len(rushed.add) == len(rushed.remove) + 1


@pytest.mark.parametrize(("k", "n", "word"), [(2, 5, "k"), (3, 0, "n"), (3, 10**9, "n")])
def test_parameters_out_of_range_are_refused(k, n, word):
    with pytest.raises(InputError, match=f"parameter {word} must be"):
        generate("lower-bound", k=k, n=n)
