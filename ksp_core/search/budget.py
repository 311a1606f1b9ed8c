"""The budget of a search. It counts work, so a run repeats exactly; the clock is a safety net."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

from ksp_core.model.stopping import stopping_when, told_to_stop, unless_stopped

T = TypeVar("T")

_WORK_BETWEEN_PAUSES = 2_000
#: One unit of work may read a whole set, so with large sets the clock is read more often.
_MEMBERS_BETWEEN_CLOCK_READINGS = 200_000
_SECONDS_BETWEEN_REPORTS = 0.05


class OutOfBudget(Exception):
    """`limit` says what ran out: one of `trace.LIMITS`."""

    def __init__(self, limit: str) -> None:
        super().__init__(limit)
        self.limit = limit


class WorkBudget:
    """Counts work, and stops the search. One unit is about one candidate looked at.

    `report` is called about every 50 ms, and returns true to interrupt, as does `told_to_stop`.

    >>> budget = WorkBudget(10)
    >>> budget.spend(11)
    Traceback (most recent call last):
    ksp_core.search.budget.OutOfBudget: work
    """

    def __init__(
        self,
        work: int,
        seconds: float | None = None,
        report: Callable[[], bool | None] | None = None,
        largest_set: int = 1,
    ) -> None:
        now = time.monotonic()
        self.spent = 0
        #: Set about every 2,000 units: the search should pause soon. Whoever resumes it clears it.
        self.wants_pause = False
        self._allowed = work
        self._deadline = math.inf if seconds is None else now + seconds
        self._report = report
        self._next_report = now + _SECONDS_BETWEEN_REPORTS
        self._interrupted = False
        self._work_between_readings = _MEMBERS_BETWEEN_CLOCK_READINGS // max(largest_set, 1)
        self._next_pause = min(work, _WORK_BETWEEN_PAUSES)
        self._next_check = min(self._next_pause, self._work_between_readings)

    def spend(self, work: int) -> None:
        """Count this work, and raise `OutOfBudget` if the search must stop."""
        self.spent += work
        if self.spent > self._next_check:
            self._check()

    @contextmanager
    def capped_at(self, work: int) -> Iterator[None]:
        """Within this block, the work runs out when `spent` passes this number."""
        allowed, self._allowed = self._allowed, min(self._allowed, work)
        self._next_pause = min(self._next_pause, work)
        self._next_check = min(self._next_check, work)
        try:
            yield
        finally:
            self._allowed = allowed

    def must_stop(self) -> str | None:
        """The limit that ends the search now, whatever work is left: "time" or "interrupt"."""
        return self._own_limit() or ("interrupt" if told_to_stop() else None)

    def watching(self) -> AbstractContextManager[None]:
        """For a block that spends no work, but asks `told_to_stop`: it ends when the run must."""
        return stopping_when(lambda: self._own_limit() is not None)

    def in_time(self, work: Callable[[], T]) -> T | None:
        """The result of work that spends nothing, or None if it outlasts the run by a moment."""
        with self.watching():
            return unless_stopped(work)

    def _own_limit(self) -> str | None:
        now = time.monotonic()
        if now > self._deadline:
            return "time"
        if self._report is not None and now >= self._next_report and not self._interrupted:
            self._next_report = now + _SECONDS_BETWEEN_REPORTS
            self._interrupted = bool(self._report())
        return "interrupt" if self._interrupted else None

    def _check(self) -> None:
        if limit := "work" if self.spent > self._allowed else self.must_stop():
            raise OutOfBudget(limit)
        if self.spent > self._next_pause:
            self._next_pause = min(self._allowed, self.spent + _WORK_BETWEEN_PAUSES)
            self.wants_pause = True
        self._next_check = min(self._next_pause, self.spent + self._work_between_readings)
