"""The one cache of the app, shared by all visitors and keyed by content.

A class shares one drawing of a lesson, and nobody can ask for what they do not already have.
"""

import json
import threading
import weakref
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import partial, wraps
from itertools import count
from typing import Any, ParamSpec, TypeVar

import streamlit as st

from ksp_core.model.instance import Instance
from ksp_core.model.stopping import stopping_when, told_to_stop, unless_stopped
from ksp_core.model.trace import Trace
from ksp_core.ui.digests import digest_of
from ksp_core.ui.memory import MEGABYTE, Shelf, bytes_in
from ksp_core.ui.stopping import KEEPS_FINDS, Brake, Dropped, brake, offering_stop

P = ParamSpec("P")
T = TypeVar("T")

#: Each result is in a tuple of one, so that None can be a result too.
_results: Shelf[tuple[Any]] = Shelf(192 * MEGABYTE)
#: By `id`, a serial number for each result that is still alive.
_serials: dict[int, int] = {}
_next_serial = count()
#: By key, so that thirty visitors who ask at once wait for one computation.
_turns: weakref.WeakValueDictionary[str, threading.RLock] = weakref.WeakValueDictionary()
_turns_lock = threading.Lock()
_POLL_SECONDS = 0.2
#: Results on an instance of so many sets go when it does. It is no lesson that others will open.
_LARGE = 10_000
#: Keys to remove. The collector may run in the middle of the shelf's work, so it only notes them.
_orphans: deque[str] = deque()


def cached(
    waiting: str = "", stoppable: bool = False, promise: str = KEEPS_FINDS
) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Remember a function's results, which nobody may change. `waiting` is shown meanwhile.

    Every argument is part of the key, as `key_of` takes it. Stop ends the searches and solvers
    of a `stoppable` function, and a result cut short is kept for that visitor alone. So such a
    function must keep no search's result anywhere else, as in a `functools.cache`.
    """
    text = offering_stop(waiting, promise) if stoppable else waiting

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def recall(*arguments: P.args, **named: P.kwargs) -> T:
            _drop_orphans()
            key = key_of(function.__module__, function.__qualname__, arguments, named)
            found: tuple[T] | None = _results.get(key) or _partial(key, brake())
            if found is None:
                own, work = brake(), partial(function, *arguments, **named)
                with st.spinner(text) if waiting else nullcontext(), _turn(key, own, stoppable):
                    found = _results.get(key) or _partial(key, own)
                    found = found or _compute(key, own, work, stoppable)
                _tie(key, (*arguments, *named.values()))
            return found[0]

        return recall

    return decorate


def cached_drawing(waiting: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Like `cached`, for work that is no use when half done. Soon after Stop it is `Dropped`."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @cached(waiting, stoppable=True, promise="skips the picture")
        @wraps(function)
        def draw(*arguments: P.args, **named: P.kwargs) -> T:
            own = brake()
            if (pressed := own.pressed) is not own.dropped_by:
                if found := unless_stopped(lambda: (function(*arguments, **named),)):
                    return found[0]
                own.dropped_by = pressed
            raise Dropped

        return draw

    return decorate


def find(key: str) -> tuple[Any] | None:
    return _results.get(key)


def remembered(key: str, work: Callable[[], T]) -> T:
    """Visitors who ask at once wait for one computation. What a stop has cut short is not kept."""
    with _turns_lock:
        turn = _turns.setdefault(key, threading.RLock())
    # Whoever has pressed Stop waits only for work that this stops, which is their own.
    while not (has_turn := turn.acquire(timeout=_POLL_SECONDS)) and not told_to_stop():
        pass
    try:
        found: tuple[T] | None = find(key)
        if found is None:
            found = (work(),)
            with suppress(TypeError):
                weakref.finalize(found[0], _serials.pop, id(found[0]), None)
                _serials.setdefault(id(found[0]), next(_next_serial))
            if not told_to_stop():
                _results.put(key, found, bytes_in(found, _results.most_bytes))
        return found[0]
    finally:
        if has_turn:
            turn.release()


def key_of(*values: object) -> str:
    """A digest of JSON values, dataclasses and results of cached functions.

    >>> key_of(Instance({"a": (1, 2)}), 0.5) == key_of(Instance({"a": (1, 2)}), 0.5)
    True
    """
    return digest_of(json.dumps(values, default=_content))


def _content(value: object) -> object:
    if isinstance(value, Instance):
        return value.fingerprint
    if id(value) in _serials:
        return {"result": _serials[id(value)]}
    if is_dataclass(value):
        return [type(value).__name__, *(getattr(value, field.name) for field in fields(value))]
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, set | frozenset):
        return sorted(map(key_of, value))
    if isinstance(value, range | Fraction):
        return repr(value)
    raise TypeError(f"A {type(value).__name__} cannot be part of a cache's key.")


def _tie(key: str, arguments: Iterable[object]) -> None:
    """Let a result last no longer than the large instance, or other result, that it came from."""
    for argument in arguments:
        source = argument.instance if isinstance(argument, Trace) else argument
        if len(source.sets) >= _LARGE if isinstance(source, Instance) else id(source) in _serials:
            weakref.finalize(source, _orphans.append, key)


def _drop_orphans() -> None:
    with suppress(IndexError):
        while True:
            _results.remove(_orphans.popleft())


@contextmanager
def _turn(key: str, own: Brake, stoppable: bool) -> Iterator[None]:
    """A visitor who has pressed Stop waits only for work that this stops, which is their own."""
    with _turns_lock:
        turn = _turns.setdefault(key, threading.RLock())
    while not (has_turn := turn.acquire(timeout=_POLL_SECONDS)):
        if stoppable and own.pressed.is_set() and key not in own.computing:
            break
    own.computing.add(key)
    try:
        yield
    finally:
        own.computing.discard(key)
        if has_turn:
            turn.release()


def _partial(key: str, own: Brake) -> tuple[Any] | None:
    if found := own.partial.get(key):
        own.in_use.add(key)
        own.cuts += 1
    return found


def _compute(key: str, own: Brake, work: Callable[[], T], stoppable: bool) -> tuple[T]:
    cuts = own.cuts
    with stopping_when(own.condition()) if stoppable else nullcontext():
        result = work()
    # As an argument, a result goes by its number, which saves reading a storyboard at each step.
    with suppress(TypeError):  # a tuple or a text has no weak reference, and goes by content
        weakref.finalize(result, _serials.pop, id(result), None)
        _serials.setdefault(id(result), next(_next_serial))
    if own.cuts == cuts:
        _results.put(key, (result,), bytes_in(result, _results.most_bytes))
    else:
        own.partial[key] = (result,)
        own.in_use.add(key)
    return (result,)
