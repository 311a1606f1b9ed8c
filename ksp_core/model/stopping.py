"""The one way to tell long work to stop: Ctrl-C in a command, and Stop in the app.

Whoever starts the work says when it should end. The search's budget and HiGHS ask, however deep
they lie within it, and then return what they have found.

>>> with stopping_when(lambda: True):
...     told_to_stop()
True
>>> told_to_stop()
False
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_conditions: ContextVar[tuple[Callable[[], bool], ...]] = ContextVar("conditions", default=())


@contextmanager
def stopping_when(condition: Callable[[], bool]) -> Iterator[None]:
    """For this block and thread. The condition is asked often, and must stay true once it is."""
    token = _conditions.set((*_conditions.get(), condition))
    try:
        yield
    finally:
        _conditions.reset(token)


def told_to_stop() -> bool:
    return any(condition() for condition in _conditions.get())


def until_told(jobs: Iterable[T]) -> Iterator[T]:
    """The jobs, but none after the one in which a stop came. So there is always a first."""
    for number, job in enumerate(jobs):
        if number and told_to_stop():
            return
        yield job
