"""The 0/1 programs that HiGHS solves for us. scipy is slow to load, so it loads on first use."""

import math
import time
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import NamedTuple

#: Wider than HiGHS's own tolerances, so that rounding a bound never overstates it.
TOLERANCE = 1e-4
_OPTIMAL, _INFEASIBLE = 0, 2


class Constraint(NamedTuple):
    """The weighted sum of some variables, given by their numbers, is at most `limit`."""

    weights: Mapping[int, int]
    limit: int


class Outcome(NamedTuple):
    #: The best solution found, if any was.
    values: Sequence[float] | None
    #: No solution costs less: +∞ when there is none, −∞ when nothing is known.
    bound: float

    @property
    def chosen(self) -> list[int]:
        return [number for number, value in enumerate(self.values or ()) if value > 0.5]


def deadline_after(seconds: float) -> float:
    """On the `time.monotonic` clock, which starts only once scipy has loaded."""
    import_module("scipy.optimize")
    return time.monotonic() + seconds


def minimize(
    costs: Sequence[int], constraints: Sequence[Constraint], seconds: float, *, whole: bool
) -> Outcome:
    """Minimize over variables from 0 to 1, which must be 0 or 1 if `whole`."""
    if seconds <= 0:
        return Outcome(None, -math.inf)
    import numpy as np
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    rows = [row for row, constraint in enumerate(constraints) for _ in constraint.weights]
    columns = [column for constraint in constraints for column in constraint.weights]
    weights = [weight for constraint in constraints for weight in constraint.weights.values()]
    places = np.array(rows, dtype=np.int32), np.array(columns, dtype=np.int32)
    matrix = csr_array((np.array(weights, dtype=float), places), (len(constraints), len(costs)))
    result = milp(
        costs,
        integrality=np.full(len(costs), int(whole), dtype=np.int8),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(matrix, ub=[constraint.limit for constraint in constraints]),
        # Presolve gains nothing on these programs, and repairing its solutions prints to stdout.
        options={"time_limit": seconds, "mip_rel_gap": 0, "presolve": False},
    )
    values = None if result.x is None else result.x.tolist()
    if result.status == _INFEASIBLE:
        return Outcome(None, math.inf)
    if result.status == _OPTIMAL and result.fun is not None:
        return Outcome(values, result.fun)
    if whole and result.mip_dual_bound is not None:
        return Outcome(values, result.mip_dual_bound)
    return Outcome(values, -math.inf)
