"""A generator's parameter, described once for its function, its form and its flag."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ksp_core.model.errors import InputError
from ksp_core.model.prose import shortened
from ksp_core.model.settings import RANGES


class Parameter(NamedTuple):
    name: str
    label: str
    default: int
    least: int
    greatest: int
    #: For a default that follows from k and the number of sets: the rule that gives it.
    fitting: Callable[[int, int], int] | None = None


SEED = Parameter("seed", "Seed", 0, 0, int(RANGES["seed"][1]))


def check_values(values: Mapping[Parameter, object]) -> None:
    """Raise `InputError` for the first value that is outside its parameter's limits."""
    for (name, _, _, least, greatest, _), value in values.items():
        if type(value) is not int or not least <= value <= greatest:
            raise InputError(
                f"The parameter {name} must be a whole number from {least:,} to {greatest:,}, "
                f"not {shortened(repr(value), 40)}."
            )
