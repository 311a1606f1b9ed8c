"""Finding out which characters a file shows as boxes, because no font has them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_missing: ContextVar[set[str]] = ContextVar("missing characters")


@contextmanager
def missing_characters() -> Iterator[set[str]]:
    """A set that fills as files are made within the block."""
    token = _missing.set(set())
    try:
        yield _missing.get()
    finally:
        _missing.reset(token)


def note_missing(characters: Iterable[str]) -> None:
    _missing.get(set()).update(characters)
