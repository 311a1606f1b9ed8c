"""The same comparison on many seeded instances."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean

from ksp_core.analysis.compare import Comparison, Report, compare
from ksp_core.analysis.compare_tables import SIZES_COLUMN, sizes_cell
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings


def sweep(
    generate: Callable[[int], Instance],
    seeds: range,
    settings: Settings,
    algorithms: Sequence[str],
    report: Report = lambda share, doing: None,
    equal_sizes: bool = False,
) -> Iterator[Comparison]:
    """One comparison for each seed, which makes the instance and also seeds the runs on it.

    One that a stop cut short is left out, as it would spoil the means.
    """

    def report_within(done: int, share: float, doing: str) -> None:
        report((done + share) / len(seeds), f"instance {done + 1} of {len(seeds)}, {doing}")

    for done, seed in enumerate(seeds):
        seeded = replace(settings, seed=seed)
        within = partial(report_within, done)
        comparison = compare(generate(seed), seeded, algorithms, within, equal_sizes)
        if comparison.stopped:
            return
        yield comparison


def shares_by_algorithm(comparisons: Sequence[Comparison]) -> dict[str, list[float]]:
    """Sizes as shares of the upper bound, so that an unproved optimum never flatters a run."""
    shares: dict[str, list[float]] = {}
    for comparison in comparisons:
        upper = comparison.optimum.upper
        for run in comparison.runs:
            shares.setdefault(run.title, []).append(run.size / upper if upper else 1.0)
    return shares


def summary_rows(comparisons: Sequence[Comparison]) -> list[dict[str, str]]:
    """One readable row for each algorithm."""
    shares = shares_by_algorithm(comparisons)
    by_algorithm = zip(*(comparison.runs for comparison in comparisons), strict=True)
    return [
        {
            "Algorithm": title,
            SIZES_COLUMN: " or ".join(dict.fromkeys(map(sizes_cell, runs))),
            "Mean share": f"{fmean(shares[title]):.1%}",
            "Optimal": f"{shares[title].count(1)} of {len(runs)}",
            "Cut short": str(sum(run.trace.stop == "budget" for run in runs)),
            "Mean work": f"{fmean(run.trace.work for run in runs):,.0f}",
        }
        for title, runs in zip(shares, by_algorithm, strict=True)
    ]
