import math

import pytest

from ksp_core import InputError, Instance, Settings
from ksp_core.model.settings import paper_sizes

INSTANCE = Instance({f"s{n}": (n, n + 1, n + 2) for n in range(32)}, settings={"swap_size": 3})


def test_the_caller_comes_before_the_file_and_the_file_before_the_defaults():
    assert Settings.for_instance(INSTANCE, swap_size=None).sizes(INSTANCE) == (3, 2, 6)
    assert Settings.for_instance(INSTANCE, swap_size=4, tail_size=0).sizes(INSTANCE) == (4, 0, 6)
    assert Settings.for_instance(INSTANCE, epsilon=0.5).sizes(INSTANCE) == (25, 8, 40)


def test_the_preset_rounds_up_the_decimal_and_not_its_float():
    assert paper_sizes(k=22, set_count=2, epsilon=0.35).tail_size == 120


@pytest.mark.parametrize(
    ("algorithm", "sizes"),
    [("greedy", (1, 0, 0)), ("hs", (2, 0, 0)), ("sw", (2, 0, 6)), ("cygan", (10, 0, 0))],
)
def test_each_algorithm_has_its_own_sizes(algorithm, sizes):
    assert Settings(algorithm=algorithm).sizes(INSTANCE) == sizes


@pytest.mark.parametrize(
    ("chosen", "complaint"),
    [
        ({"swap_size": 0}, "swap_size must be a whole number from 1"),
        ({"tail_size": 1.5}, "tail_size must be a whole number"),
        ({"seed": True}, "seed must be a whole number"),
        ({"epsilon": math.nan}, "epsilon must be a number"),
        ({"algorithm": "best"}, "algorithm must be one of greedy"),
        ({"deepen": "yes"}, "deepen must be true or false"),
        ({"epsilon": 0.5, "tail_size": 1}, "epsilon or sizes, not both"),
        ({"depth": 1}, "no setting called depth"),
    ],
)
def test_a_bad_setting_is_named(chosen, complaint):
    with pytest.raises(InputError, match=complaint):
        Settings.for_instance(INSTANCE, **chosen)
