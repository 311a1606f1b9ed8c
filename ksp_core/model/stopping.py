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
from contextlib import AbstractContextManager, contextmanager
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
    #: Those in force where the work began.
    conditions: tuple[Callable[[], bool], ...]
    ends: float = math.inf


class _TooLate(Exception):
    pass


_conditions: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("conditions", default=())
_grace: ContextVar[_Grace | None] = ContextVar("grace", default=None)
_listener: ContextVar[Callable[[float, str], None] | None] = ContextVar("listener", default=None)


@contextmanager
def _setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def stopping_when(condition: Callable[[], bool]) -> AbstractContextManager[None]:
    """For this block and thread. The condition is asked often, and must stay true once it is."""
    return _setting(_conditions, (*_conditions.get(), condition))


def reporting_to(listener: Callable[[float, str], None]) -> AbstractContextManager[None]:
    """For this block and thread."""
    return _setting(_listener, listener)


def reporting_part(done: int, parts: int, name: str) -> AbstractContextManager[None]:
    """For a block that is the next of so many equal parts of the work."""
    listener = _listener.get()

    def tell(share: float, doing: str) -> None:
        if listener:
            listener((done + share) / parts, f"{name}, {doing}")

    return reporting_to(tell)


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
    try:
        with _setting(_grace, _Grace(_conditions.get())):
            return work()
    except _TooLate:
        return None


def searching_to_the_end() -> AbstractContextManager[None]:
    """No stop cuts a search short in this block. `unless_stopped` can still drop all of it."""
    return _setting(_conditions, ())


def checkpoint() -> None:
    """Put between the pieces of long work. Outside `unless_stopped` it does nothing."""
    if (grace := _grace.get()) and any(condition() for condition in grace.conditions):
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
