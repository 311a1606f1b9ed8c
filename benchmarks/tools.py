"""What the sections share: instances, a stopwatch, and a process of one's own."""

import csv
import multiprocessing
import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import ksp_core
from ksp_core import Instance, Trace
from ksp_core.generators.random_sets import random_instance

PUBLIC_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"

#: The work, the figure, the target, and whether it was met.
Row = tuple[str, str, str, bool]
Result = TypeVar("Result")


class Unavailable(Exception):
    """Something that a section needs is not on this machine."""


def random_triples(sets: int, seed: int) -> Instance:
    return random_instance(3, sets, sets * 3 // 4, seed)


def public_optima() -> dict[str, int]:
    """Each public file that has a set, with its proved optimum."""
    with _public("index.tsv").open(encoding="utf-8") as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    return {row["file"]: int(row["optimum"]) for row in rows if int(row["optimum"] or 0)}


def shuffled_file(file: str, seed: int) -> Instance:
    """In their own order, several files are solved by the greedy start alone."""
    sets = list(ksp_core.load(_public(file)).sets.items())
    random.Random(seed).shuffle(sets)
    return Instance(dict(sets))


def _public(file: str) -> Path:
    if not PUBLIC_DATA.is_dir():
        raise Unavailable("the public instances in ../shared/data are absent")
    return PUBLIC_DATA / file


def timed_solve(instance: Instance, **settings: Any) -> tuple[Trace, float]:
    """The trace, and the CPU seconds it took."""
    began = time.process_time()
    trace = ksp_core.solve(instance, **settings)
    return trace, time.process_time() - began


def deepened(instance: Instance, seconds: float) -> Trace:
    """A run that only its time limit or its upper bound can end."""
    return ksp_core.solve(instance, deepen=True, time_limit=seconds, budget=10**15)


def in_own_process(function: Callable[..., Result], *arguments: Any, patience: float) -> Result:
    """Raises `multiprocessing.TimeoutError`, and ends the process, after `patience` seconds."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply_async(function, arguments).get(patience)
