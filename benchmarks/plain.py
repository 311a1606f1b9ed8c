"""LI without deepening, beside the approximation in networkx. Neither takes a time limit."""

import math
from collections.abc import Iterator

from benchmarks.solvers import attempt, cells, li, networkx
from benchmarks.tools import Row, compared_instances

COLUMNS = ("Instance", "LI, default sizes", "networkx")
#: LI always ends, at its budget if not before. networkx can go on for minutes.
_PATIENCE = {li: 120, networkx: 6}


def measure() -> Iterator[Row]:
    for title, instance, _ in compared_instances():
        results = [attempt(solver, instance, math.inf, _PATIENCE[solver]) for solver in _PATIENCE]
        yield title, *cells(results)
