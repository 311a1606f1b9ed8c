"""The flags for the settings of a search, shared by the commands that run one."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from ksp_core.model.algorithms import ALGORITHMS
from ksp_core.model.settings import STARTS, Settings

Command = TypeVar("Command", bound=Callable[..., Any])

_FLAGS: dict[str, tuple[Any, str]] = {
    "algorithm": (click.Choice(list(ALGORITHMS)), "The search to run."),
    "swap_size": (int, "Most sets that a plain swap adds."),
    "tail_size": (int, "Most sets in one tail change."),
    "pattern_size": (int, "Most edges in a pattern, tails not counted."),
    "epsilon": (float, "Take all three sizes from the paper, for this ε."),
    "log_factor": (float, "cgm and cygan add up to this many times log n sets in a step."),
    "pathwidth": (int, "Largest pathwidth of a step of cygan."),
    "colors": (int, "Colors for sw, rli and dli."),
    "trials": (int, "Random colorings that rli tries in a round."),
    "seed": (int, "Seed of everything random."),
    "start": (click.Choice(STARTS), "The packing to start from."),
    "budget": (int, "Units of work after which the search stops."),
    "time_limit": (float, "Seconds after which the search stops."),
    "deepen": (bool, "At a local optimum, go on with larger improvements."),
}
#: The keyword arguments that `search_options` passes. A flag that was not given is None.
SEARCH_OPTIONS = tuple(_FLAGS)


def search_option(name: str) -> Callable[[Command], Command]:
    """The flag for one setting."""
    kind, purpose = _FLAGS[name]
    flag, default = name.replace("_", "-"), getattr(Settings, name)
    if kind is bool:
        return click.option(f"--{flag}/--no-{flag}", default=None, help=purpose)
    shown = "" if default is None else f"  [default: {default}]"
    return click.option(f"--{flag}", type=kind, help=purpose + shown)


def search_options(command: Command) -> Command:
    """Add every flag. Hand what they give to `Settings.for_instance`."""
    for name in reversed(SEARCH_OPTIONS):
        command = search_option(name)(command)
    return command
