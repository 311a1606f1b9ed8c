from dataclasses import replace

import pytest

from ksp_core import formats, solve
from ksp_core.analysis.examples import Beats, ShowsShape, find_example
from ksp_core.model.errors import InputError
from ksp_core.model.settings import Settings
from ksp_core.model.shapes import SHAPES
from ksp_core.model.stopping import reporting_to

PLENTY_OF_TIME = 120


def each_with_one_set_dropped(instance):
    for dropped in instance.sets:
        sets = {name: members for name, members in instance.sets.items() if name != dropped}
        yield replace(instance, sets=sets, start=tuple(set(instance.start) - {dropped}))


def kinds(instance):
    return [step.kind for step in solve(instance).steps]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("swap_size", "seed"), [(2, 0), (2, 1), (3, 2)])
def test_every_shape_is_found_and_no_set_can_be_dropped(shape, swap_size, seed):
    k = 4 if shape == "cycle" else 3
    settings = Settings(swap_size=swap_size, seed=seed)
    finding = find_example(ShowsShape(shape), k, settings, PLENTY_OF_TIME)
    assert finding.minimal
    example = formats.read_text(formats.write_json(finding.example))
    assert (example.k, kinds(example)[0]) == (k, shape)
    assert example.watch_for.startswith(f"Step 1 is a {shape}")
    assert all(shape not in kinds(smaller) for smaller in each_with_one_set_dropped(example))


@pytest.mark.parametrize(
    ("winner", "loser"), [("hs", "greedy"), ("li", "halldorsson"), ("cgm", "li"), ("dli", "sw")]
)
def test_one_algorithm_beats_another_and_no_set_can_be_dropped(winner, loser):
    def lead(instance):
        return len(solve(instance, winner).packing) - len(solve(instance, loser).packing)

    example = find_example(Beats(winner, loser), 3, Settings(), PLENTY_OF_TIME).example
    assert example.settings["algorithm"] == winner
    assert lead(example) > 0
    assert f"reaches {len(solve(example).packing)} sets" in example.watch_for
    assert all(lead(smaller) <= 0 for smaller in each_with_one_set_dropped(example))


def test_the_seed_decides_the_example():
    first, again, other = (
        find_example(ShowsShape("path"), 3, Settings(seed=seed), PLENTY_OF_TIME).example.sets
        for seed in (0, 0, 1)
    )
    assert first == again != other


def test_a_goal_that_cannot_be_met_ends_with_nothing():
    shares = []
    with reporting_to(lambda share, _: shares.append(share)):
        finding = find_example(Beats("greedy", "li"), 3, Settings(), 0.2)
    assert (finding.example, finding.minimal) == (None, False)
    assert shares and shares == sorted(shares)
    assert all(0 <= share < 1 for share in shares)


def test_an_example_cut_short_while_shrinking_is_not_called_minimal(monkeypatch):
    clock = [0]
    monkeypatch.setattr("ksp_core.analysis.examples.monotonic", lambda: clock[0])

    def expire_on_shrinking(share, doing):
        clock[0] += 10 * doing.startswith("shrinking")

    with reporting_to(expire_on_shrinking):
        finding = find_example(ShowsShape("theta"), 3, Settings(), 5)
    assert not finding.minimal
    assert "theta" in kinds(finding.example)


@pytest.mark.parametrize(
    ("goal", "k", "settings", "message"),
    [
        (ShowsShape("cycle"), 3, Settings(), "k is 4 or more"),
        (ShowsShape("path"), 3, Settings(tail_size=0), "tail size is 0"),
        (ShowsShape("theta"), 3, Settings(pattern_size=2), "at least 3 edges"),
        (Beats("li", "li"), 3, Settings(), "cannot beat itself"),
        (Beats("li", "hs"), 99, Settings(), "k must be"),
    ],
)
def test_an_impossible_goal_is_refused_with_the_reason(goal, k, settings, message):
    with pytest.raises(InputError, match=message):
        find_example(goal, k, settings, PLENTY_OF_TIME)
