"""`--deepen` beside other solvers: the size that each reaches under the same time limits."""

from collections.abc import Iterator

from benchmarks import solvers
from benchmarks.solvers import Result, attempt, cells
from benchmarks.tools import Row, compared_instances

_LIMITS = (0.1, 1, 10)
#: For a new process, the conversion of the instance, and a solver that overruns its limit.
_SPARE_SECONDS = 6
_SOLVERS = {
    "Ours, deepened": solvers.deepened_li,
    "KaMIS ReduMIS": solvers.redumis,
    "KaMIS OnlineMIS": solvers.online_mis,
    "HeiHGM": solvers.heihgm,
    "HiGHS": solvers.highs,
}
COLUMNS = ("Instance", "Limit", *_SOLVERS)


def measure() -> Iterator[Row]:
    """A solver that has reached the optimum is not run again with more time."""
    for title, instance, optimum in compared_instances():
        results = [Result(0, "")] * len(_SOLVERS)
        for seconds in _LIMITS:
            results = [
                Result(size, f"{size:,}")
                if size == optimum
                else attempt(solver, instance, seconds, seconds + _SPARE_SECONDS)
                for solver, (size, _) in zip(_SOLVERS.values(), results, strict=True)
            ]
            yield title if seconds == _LIMITS[0] else "", f"{seconds} s", *cells(results)
            if all(size == optimum for size, _ in results):
                break
