"""Awkward shapes at one and ten times the size. Quadratic work shows as a hundredfold growth."""

import gc
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import ksp_core
from benchmarks.shapes import SHAPES
from benchmarks.tools import Row, in_own_process, peak_megabytes
from ksp_core import Instance
from ksp_core.formats import read_bytes, write_json

_WARM_UP, _SMALL, _LARGE = 4, 1_000, 10_000
#: The growth of a job that takes less than this at the large size is mostly noise.
_LEAST_SECONDS = 0.1

COLUMNS = (
    "Shape",
    f"CPU time, size {_SMALL:,} and {_LARGE:,}",
    "The job that grows most",
    "Added peak memory",
)


def measure() -> Iterator[Row]:
    for title in SHAPES:
        yield in_own_process(_row, title, patience=600)


def _row(title: str) -> Row:
    warnings.simplefilter("ignore")
    _seconds_by_job(SHAPES[title](_WARM_UP))
    gc.freeze()  # or one job would pay for a sweep through all the libraries
    loaded = peak_megabytes()
    small, small_peak = _seconds_by_job(SHAPES[title](_SMALL)), peak_megabytes() - loaded
    large, large_peak = _seconds_by_job(SHAPES[title](_LARGE)), peak_megabytes() - loaded
    growth = {job: large[job] / small[job] for job in large if large[job] > _LEAST_SECONDS}
    most = max(growth, key=growth.__getitem__, default=None)
    return (
        title,
        f"{sum(small.values()):.2g} s, {sum(large.values()):.2g} s",
        f"{most}, {growth[most]:.0f} times" if most else f"none takes {_LEAST_SECONDS} s",
        f"{small_peak:.0f} MB, {large_peak:.0f} MB",
    )


def _seconds_by_job(instance: Instance) -> dict[str, float]:
    seconds: dict[str, float] = {}

    def timed(job: str, work: Callable[[], object]) -> None:
        began = time.process_time()
        work()
        seconds[job] = time.process_time() - began

    runs = []
    timed("solve", lambda: runs.append(ksp_core.solve(instance)))
    (trace,), analysis = runs, ksp_core.analyze(instance)
    step = min(1, len(trace.steps))
    timed("write and read", lambda: read_bytes(write_json(instance).encode(), "instance.json"))
    timed("check", lambda: ksp_core.check(trace))
    timed("analyze", lambda: str(analysis))
    with TemporaryDirectory() as folder:
        page, sheet = Path(folder, "page.html"), Path(folder, "sheet.pdf")
        timed("draw the ladder", lambda: ksp_core.export(analysis, page))
        timed("draw a step", lambda: ksp_core.export(trace, page, step=step))
        if step:
            timed("worksheet", lambda: ksp_core.export(trace, sheet, to="worksheet", step=step))
    return seconds
