"""What the server holds on to between runs of a page, bounded in bytes."""

import ctypes
import gc
import sys
import threading
from collections import OrderedDict
from contextlib import suppress
from functools import cache
from itertools import chain
from types import FunctionType, ModuleType
from typing import Any, Generic, TypeVar

from ksp_core.scenes.scene import Edge, Node, Region

T = TypeVar("T")

MEGABYTE = 2**20

#: These belong to the program, and lead to everything else in it.
_NOT_DATA = (type, ModuleType, FunctionType)
#: A storyboard has thousands of these.
_MARKS = frozenset({Node, Edge, Region})
_MARK_BYTES, _CORNER_BYTES = 260, 100
#: The number of glibc's option M_ARENA_MAX.
_MOST_POOLS = -8


def bytes_in(value: object, enough: int = sys.maxsize) -> int:
    """The memory that a value keeps alive. Counting stops soon after `enough`.

    >>> text = "x" * 1000
    >>> 1000 < bytes_in([text, text, {"again": text}]) < 2000
    True
    """
    seen, level, total = set[int](), [value], 0
    # A level at a time, so that the loops over a storyboard's many small parts run in C.
    while level and total <= enough:
        by_id = dict(zip(map(id, level), level, strict=True))
        fresh = by_id.keys() - seen
        seen |= fresh
        parts = [part for part in map(by_id.get, fresh) if not isinstance(part, _NOT_DATA)]
        marks = [part for part in parts if type(part) in _MARKS]
        parts = [part for part in parts if type(part) not in _MARKS]
        total += sum(map(sys.getsizeof, parts)) + sum(map(_bytes_in_mark, marks))
        level = gc.get_referents(*parts)
        # The collector skips keys that are all text.
        level += chain.from_iterable(part for part in parts if type(part) is dict)
    return total


def _bytes_in_mark(mark: Any) -> int:
    """An estimate: counting them exactly would add a fifth to the time for drawing a run."""
    if isinstance(mark, Region):
        return _MARK_BYTES + _CORNER_BYTES * sum(map(len, mark.rings))
    return _MARK_BYTES + len(mark.tip)


@cache
def collect_rarely() -> None:
    """Once in a server: few collections, and one pool to collect into."""
    # At Python's own pace, drawing one long lesson sets off a full collection of 0.1 s.
    gc.set_threshold(20_000)
    # Each run of a page has a new thread, and Linux would keep a pool of memory for each.
    _tell_allocator("mallopt", _MOST_POOLS, 1)


def give_back() -> None:
    """Return freed memory to the system. Linux's allocator would keep it."""
    gc.collect()
    _tell_allocator("malloc_trim", 0)


def _tell_allocator(call: str, *arguments: int) -> None:
    with suppress(OSError, AttributeError):  # other systems have no such library, or no such call
        getattr(ctypes.CDLL("libc.so.6"), call)(*arguments)


class Shelf(Generic[T]):
    """Values by key, for all visitors. When it is full, those unused the longest make room.

    The newest value always stays, since the page that made it is about to ask for it again.
    """

    def __init__(self, most_bytes: int) -> None:
        self.most_bytes = most_bytes
        self.used_bytes = 0
        self._entries: OrderedDict[str, tuple[T, int]] = OrderedDict()
        self._lock = threading.RLock()

    def get(self, key: str) -> T | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: str, value: T, size: int) -> list[T]:
        """Returns the values that had to go."""
        with self._lock:
            self.remove(key)
            self._entries[key] = (value, size)
            self.used_bytes += size
            gone = []
            while self.used_bytes > self.most_bytes and len(self._entries) > 1:
                oldest, (dropped, _) = next(iter(self._entries.items()))
                self.remove(oldest)
                gone.append(dropped)
            return gone

    def remove(self, key: str) -> None:
        with self._lock:
            if key in self._entries:
                self.used_bytes -= self._entries.pop(key)[1]
