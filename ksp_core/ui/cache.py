"""The one cache of the app, shared by all visitors and keyed by content.

A class shares one drawing of a lesson, and nobody can ask for what they do not already have.
An instance's `notes` are no part of its content, so those in a result may be another visitor's.
"""

import hashlib
import json
import threading
import weakref
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import partial, wraps
from itertools import count
from typing import Any, Generic, ParamSpec, TypeVar

from cachetools import LRUCache

from ksp_core.model.instance import Instance
from ksp_core.model.stopping import told_to_stop
from ksp_core.scenes.scene import Storyboard

P = ParamSpec("P")
T = TypeVar("T")

MEGABYTE = 2**20

#: Rough sizes in bytes: of a set's member with its indexes, of a scene, and of anything else.
_MEMBER_BYTES, _SCENE_BYTES, _OTHER_BYTES = 200, 50_000, 1_000
#: However large they are, there is room for this many values. One page can need several at once.
_FEWEST_VALUES = 5
_POLL_SECONDS = 0.2


class Store(Generic[T]):
    """Values by key, for all threads. When it is full, those unused the longest make room."""

    def __init__(self, most_bytes: int) -> None:
        self._lock = threading.Lock()
        self._values: LRUCache[str, T] = LRUCache(
            most_bytes, lambda value: min(_rough_bytes(value), most_bytes // _FEWEST_VALUES)
        )

    def get(self, key: str) -> T | None:
        with self._lock:
            return self._values.get(key)

    def put(self, key: str, value: T) -> None:
        with self._lock:
            self._values[key] = value


def _rough_bytes(value: object) -> int:
    match value:
        case str() | bytes():
            return len(value)
        case tuple() | list():
            return sum(map(_rough_bytes, value))
        case Storyboard():
            return _SCENE_BYTES * len(value.scenes)
        case object(instance=Instance() as instance):
            return _MEMBER_BYTES * sum(map(len, instance.sets.values()))
    return _OTHER_BYTES


#: Each result is in a tuple of one, so that None can be a result too.
_results: Store[tuple[Any]] = Store(256 * MEGABYTE)
#: By `id`, a serial number for each result that is still alive.
_serials: dict[int, int] = {}
_next_serial = count()
#: By key, so that thirty visitors who ask at once wait for one computation.
_turns: weakref.WeakValueDictionary[str, threading.RLock] = weakref.WeakValueDictionary()
_turns_lock = threading.Lock()


def cached(function: Callable[P, T]) -> Callable[P, T]:
    """Remember a quick function's results, which nobody may change. A slow one is a `jobs.job`."""

    @wraps(function)
    def recall(*arguments: P.args, **named: P.kwargs) -> T:
        key = key_of(function.__module__, function.__qualname__, arguments, named)
        return remembered(key, partial(function, *arguments, **named))

    return recall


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
            _give_serial(found[0])
            if not told_to_stop():
                _results.put(key, found)
        return found[0]
    finally:
        if has_turn:
            turn.release()


def _give_serial(result: object) -> None:
    """As an argument, a result goes by its number, which saves reading it at each step."""
    with suppress(TypeError):  # a tuple or a text has no weak reference, and goes by content
        weakref.finalize(result, _serials.pop, id(result), None)
        _serials.setdefault(id(result), next(_next_serial))


def key_of(*values: object) -> str:
    """A digest of JSON values, bytes, dataclasses and remembered results.

    >>> key_of(Instance({"a": (1, 2)}), 0.5) == key_of(Instance({"a": (1, 2)}), 0.5)
    True
    """
    return hashlib.sha256(json.dumps(values, default=_content).encode()).hexdigest()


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
    if isinstance(value, bytes):
        return {"bytes": hashlib.sha256(value).hexdigest()}
    if isinstance(value, range | Fraction):
        return repr(value)
    raise TypeError(f"A {type(value).__name__} cannot be part of a cache's key.")
