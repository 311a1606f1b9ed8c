"""What the server holds on to between runs of a page, bounded in bytes."""

import ctypes
import gc
import sys
import threading
from collections import OrderedDict
from contextlib import suppress
from types import FunctionType, ModuleType
from typing import Generic, TypeVar

T = TypeVar("T")

MEGABYTE = 2**20

#: These belong to the program, and lead to everything else in it.
_NOT_DATA = (type, ModuleType, FunctionType)


def bytes_in(value: object, enough: int = sys.maxsize) -> int:
    """The memory that a value keeps alive. Counting stops once it has passed `enough`.

    >>> text = "x" * 1000
    >>> 1000 < bytes_in([text, text, {"again": text}]) < 2000
    True
    """
    seen, waiting, total = set[int](), [value], 0
    while waiting and total <= enough:
        part = waiting.pop()
        if id(part) not in seen and not isinstance(part, _NOT_DATA):
            seen.add(id(part))
            total += sys.getsizeof(part)
            waiting += gc.get_referents(part)
            if type(part) is dict:  # the collector skips keys that are all text
                waiting += tuple(part)
    return total


def give_back() -> None:
    """Return freed memory to the system. Linux's allocator would keep it, for each thread apart."""
    gc.collect()
    with suppress(OSError, AttributeError):  # other systems have no such library, or no such call
        ctypes.CDLL("libc.so.6").malloc_trim(0)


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
