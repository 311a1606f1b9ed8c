"""Earlier finds of `find_worst_case`, kept so that a table need not search again.

`python -m benchmarks.worst_cases` writes the file.
"""

import json
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ksp_core.analysis.worst_case.finder import BadCase, bad_case
from ksp_core.model.settings import Sizes


class StoredFind(NamedTuple):
    case: BadCase
    #: The search that found it.
    seed: int
    seconds: int

    @property
    def command(self) -> str:
        swap_size, tail_size, pattern_size = self.case.sizes
        return (
            f"ksp generate worst-case --k {self.case.instance.k} --swap-size {swap_size} "
            f"--tail-size {tail_size} --pattern-size {pattern_size} "
            f"--seed {self.seed} --seconds {self.seconds}"
        )


@cache
def stored_finds() -> dict[Sizes, dict[int, StoredFind]]:
    """By sizes, and then by k."""
    finds: dict[Sizes, dict[int, StoredFind]] = {}
    for one in json.loads(files(__package__).joinpath("stored.json").read_text("utf-8")):
        sizes, conflicts = Sizes(*one["sizes"]), [tuple(ends) for ends in one["conflicts"]]
        case = bad_case(one["k"], sizes, conflicts, one["seed"])
        finds.setdefault(sizes, {})[one["k"]] = StoredFind(case, one["seed"], one["seconds"])
    return finds
