"""The one way to tell long work to stop: Ctrl-C in a command, and Stop in the app.

Whoever starts the work says when it should end. The search's budget and HiGHS ask, however deep
they lie within it, and then return what they have found. Work that is no use when half done, such
as a drawing, is given a moment more and then dropped: see `unless_stopped`.

>>> with stopping_when(lambda: True):
...     told_to_stop()
True
>>> told_to_stop()
False
"""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import chain, islice
from typing import TypeVar

T = TypeVar("T")

#: Work may go on for this long after a stop, which is enough for all but large instances.
SECONDS_TO_WIND_UP = 0.3
_ITEMS_BETWEEN_CHECKPOINTS = 2_000


@dataclass
class _Grace:
    ends: float = math.inf


class _TooLate(Exception):
    pass


_conditions: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("conditions", default=())
_grace: ContextVar[_Grace | None] = ContextVar("grace", default=None)
_listener: ContextVar[Callable[[float, str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def stopping_when(condition: Callable[[], bool]) -> Iterator[None]:
    """For this block and thread. The condition is asked often, and must stay true once it is."""
    token = _conditions.set((*_conditions.get(), condition))
    try:
        yield
    finally:
        _conditions.reset(token)


@contextmanager
def reporting_to(listener: Callable[[float, str], None]) -> Iterator[None]:
    """For this block and thread."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(share: float, doing: str) -> None:
    """Tell whoever started the work what share of it is done, and what it is doing now."""
    if listener := _listener.get():
        listener(share, doing)


def told_to_stop() -> bool:
    return any(condition() for condition in _conditions.get())


def until_told(jobs: Iterable[T]) -> Iterator[T]:
    """The jobs, but none after the one in which a stop came. So there is always a first."""
    for number, job in enumerate(jobs):
        if number and told_to_stop():
            return
        yield job


def unless_stopped(work: Callable[[], T]) -> T | None:
    """The result, or None if the work still comes to a `checkpoint` a moment after a stop."""
    token = _grace.set(_Grace())
    try:
        return work()
    except _TooLate:
        return None
    finally:
        _grace.reset(token)


def checkpoint() -> None:
    """Put between the pieces of long work. Outside `unless_stopped` it does nothing."""
    if (grace := _grace.get()) is not None and told_to_stop():
        now = time.monotonic()
        grace.ends = min(grace.ends, now + SECONDS_TO_WIND_UP)
        if now > grace.ends:
            raise _TooLate


def with_checkpoints(items: Iterable[T]) -> Iterator[T]:
    """The items, for a loop over very many that are each quick."""
    left = iter(items)

    def batch() -> list[T]:
        checkpoint()
        return list(islice(left, _ITEMS_BETWEEN_CHECKPOINTS))

    return chain.from_iterable(iter(batch, []))
