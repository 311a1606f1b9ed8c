"""The budget of a search. It counts work, so a run repeats exactly; the clock is a safety net."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_WORK_BETWEEN_CLOCK_READINGS = 2_000
_SECONDS_BETWEEN_REPORTS = 0.05


class OutOfBudget(Exception):
    """`limit` says what ran out: one of `trace.LIMITS`."""

    def __init__(self, limit: str) -> None:
        super().__init__(limit)
        self.limit = limit


class Budget:
    """Counts work, and stops the search. One unit is about one candidate looked at.

    `report` is called about every 50 ms, and returns true to interrupt. `sideline` is a hook for
    other programs, called about every 2,000 units. Our searches pass none.

    >>> budget = Budget(10)
    >>> budget.spend(11)
    Traceback (most recent call last):
    ksp_core.search.budget.OutOfBudget: work
    """

    def __init__(
        self,
        work: int,
        seconds: float | None = None,
        report: Callable[[], bool | None] | None = None,
        sideline: Callable[[], None] | None = None,
    ) -> None:
        now = time.monotonic()
        self.spent = 0
        #: Set about every 2,000 units: the search should pause soon. Whoever resumes it clears it.
        self.wants_pause = False
        self._allowed = work
        self._deadline = math.inf if seconds is None else now + seconds
        self._report, self._sideline = report, sideline
        self._next_report = now + _SECONDS_BETWEEN_REPORTS
        self._next_check = min(work, _WORK_BETWEEN_CLOCK_READINGS)

    def spend(self, work: int = 1) -> None:
        """Count this work, and raise `OutOfBudget` if the search must stop."""
        self.spent += work
        if self.spent > self._next_check:
            self._check()

    @contextmanager
    def capped_at(self, work: int) -> Iterator[None]:
        """Within this block, the work runs out when `spent` passes this number."""
        allowed, self._allowed = self._allowed, min(self._allowed, work)
        self._next_check = min(self._next_check, work)
        try:
            yield
        finally:
            self._allowed = allowed

    def _check(self) -> None:
        if self.spent > self._allowed:
            raise OutOfBudget("work")
        now = time.monotonic()
        if now > self._deadline:
            raise OutOfBudget("time")
        if self._report is not None and now >= self._next_report:
            self._next_report = now + _SECONDS_BETWEEN_REPORTS
            if self._report():
                raise OutOfBudget("interrupt")
        self._next_check = min(self._allowed, self.spent + _WORK_BETWEEN_CLOCK_READINGS)
        self.wants_pause = True
        if (sideline := self._sideline) is not None:
            self._sideline = None  # its own work must not call it again
            try:
                sideline()
            finally:
                self._sideline = sideline
