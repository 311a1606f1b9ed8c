"""The same comparison on many seeded instances."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from ksp_core.analysis.compare import Comparison, Report, Run, compare
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings


def sweep(
    generate: Callable[[int], Instance],
    seeds: range,
    settings: Settings,
    algorithms: Sequence[str],
    report: Report = lambda share, doing: None,
) -> Iterator[Comparison]:
    """One comparison for each seed, which makes the instance and also seeds the runs on it."""

    def report_within(done: int, share: float, doing: str) -> None:
        report((done + share) / len(seeds), f"instance {done + 1} of {len(seeds)}, {doing}")

    for done, seed in enumerate(seeds):
        seeded = replace(settings, seed=seed)
        yield compare(generate(seed), seeded, algorithms, partial(report_within, done))


def share_of_optimum(comparison: Comparison, run: Run) -> float:
    """Against the upper bound, so that an unproved optimum never flatters a run."""
    return run.size / comparison.optimum.upper if comparison.optimum.upper else 1.0
