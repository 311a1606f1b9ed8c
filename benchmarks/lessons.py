"""Color coding must be quick enough to play every lesson."""

from collections.abc import Iterator

from benchmarks.tools import Row, timed_solve
from ksp_core.formats.lessons import lessons


def measure() -> Iterator[Row]:
    runs = {slug: timed_solve(lesson, algorithm="dli") for slug, lesson in lessons().items()}
    slowest = max(runs, key=lambda slug: runs[slug][1])
    seconds = runs[slowest][1]
    finished = all(trace.stop == "local-optimum" for trace, _ in runs.values())
    figure = f"slowest {seconds:.2g} s ({slowest})" + ("" if finished else ", not all finished")
    yield f"Color coding (`dli`) on each of the {len(runs)} lessons", figure
