"""Algorithm LI at the default settings, to a proved local optimum."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import mean, median

from benchmarks.tools import (
    Row,
    in_own_process,
    peak_megabytes,
    random_triples,
    shuffled_file,
    timed_solve,
)
from ksp_core import Instance, Trace
from ksp_core.formats import write_trace

_SEEDS = range(10)
_FILES = (
    "kidney/00036-00000091.wmd",
    "graph/queen5_5.col",
    "graph/jean.edgelist",
    "graph/DSJC125.1.col",
)
_LARGE_FILES = ("hmetis/ibm01.hgr", "lines/hyperedges-contact-high-school-classes.txt")


def measure() -> Iterator[Row]:
    for sets in (200, 1000):
        work = f"{sets:,} random 3-sets on {sets * 3 // 4} elements"
        yield _slowest(work, (random_triples(sets, seed) for seed in _SEEDS))
    yield from _ten_thousand()
    for file in _FILES:
        instances = (shuffled_file(file, seed) for seed in _SEEDS)
        yield _slowest(f"{Path(file).name}, shuffled", instances)
    for file in _LARGE_FILES:
        instance = shuffled_file(file, 0)
        trace, seconds = timed_solve(instance)
        work = f"{Path(file).name} ({len(instance.sets):,} sets), shuffled"
        figure = f"{seconds:.2g} s, {trace.work / trace.settings.budget:.0%} of the budget"
        yield work, figure + _unfinished([trace])


def _slowest(work: str, instances: Iterable[Instance]) -> Row:
    traces, times = zip(*map(timed_solve, instances), strict=True)
    return work, f"median {median(times):.2g} s, slowest {max(times):.2g} s{_unfinished(traces)}"


def _ten_thousand() -> Iterator[Row]:
    """The two sizes take turns, so that a slow spell of the machine falls on both."""
    small, large = [], []
    for seed in range(3):
        small += [timed_solve(random_triples(1000, 5 * seed + more)) for more in range(5)]
        large.append(timed_solve(random_triples(10_000, seed)))
    seconds = mean(seconds for _, seconds in large)
    growth = seconds / mean(seconds for _, seconds in small)
    in_work = mean(trace.work for trace, _ in large) / mean(trace.work for trace, _ in small)
    figure = f"{seconds:.2g} s: {growth:.1f} times as long as 1,000"
    figure += f", for {in_work:.1f} times the work{_unfinished(trace for trace, _ in large)}"
    yield "10,000 random 3-sets on 7,500 elements", figure
    peak = in_own_process(_peak_megabytes, patience=600)
    yield "Peak memory of that, trace and its JSON included", f"{peak:.0f} MB"


def _peak_megabytes() -> float:
    write_trace(timed_solve(random_triples(10_000, 0))[0])
    return peak_megabytes()


def _unfinished(traces: Iterable[Trace]) -> str:
    count = sum(trace.stop != "local-optimum" for trace in traces)
    return f", {count} unfinished" if count else ""
