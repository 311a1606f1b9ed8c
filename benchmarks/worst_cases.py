"""How soon `ksp generate worst-case` reaches known ratios. As a script, it renews stored.json."""

import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from pathlib import Path
from statistics import median

from benchmarks.tools import Row
from ksp_core.analysis.worst_case import finder
from ksp_core.analysis.worst_case.finder import SECONDS, find_worst_case
from ksp_core.formats.json_text import json_text
from ksp_core.model.settings import Sizes

_TARGETS = (
    (3, Sizes(2, 2, 6), Fraction(3, 2)),
    (3, Sizes(3, 0, 0), Fraction(9, 5)),
    (4, Sizes(2, 0, 0), Fraction(5, 2)),
)
_SEEDS = 20
_STORED_SIZES = ((1, 0, 0), (2, 0, 0), (3, 0, 0), (4, 0, 0), (2, 0, 6), (2, 2, 6), (2, 4, 12))
_STORED_K, _STORED_SEEDS = (3, 4), 2


def measure() -> Iterator[Row]:
    for k, sizes, ratio in _TARGETS:
        seconds = [_seconds_to_reach(k, sizes, ratio, seed) for seed in range(_SEEDS)]
        yield (
            f"`generate worst-case` reaches {ratio} at k = {k}, sizes {tuple(sizes)}",
            f"{_SEEDS} seeds: median {median(seconds):.2g} s of CPU, slowest {max(seconds):.2g} s",
        )


def _seconds_to_reach(k: int, sizes: Sizes, ratio: Fraction, seed: int) -> float:
    began = time.process_time()
    case = find_worst_case(k, sizes, seed, enough=ratio)
    return time.process_time() - began if case.ratio >= ratio else float("inf")


def _find(sizes: tuple[int, int, int], k: int) -> dict[str, object]:
    cases = [find_worst_case(k, Sizes(*sizes), seed) for seed in range(_STORED_SEEDS)]
    if any(case.cut_short for case in cases):
        raise SystemExit("The clock ended a search, so its seed would not repeat it.")
    seed = max(range(_STORED_SEEDS), key=lambda seed: cases[seed].ratio)
    search = {"k": k, "sizes": sizes, "seed": seed, "seconds": SECONDS.default}
    return {**search, "conflicts": cases[seed].conflicts}


if __name__ == "__main__":
    finds = [_find(sizes, k) for sizes, k in product(_STORED_SIZES, _STORED_K)]
    Path(finder.__file__).with_name("stored.json").write_text(json_text(finds), "utf-8")
