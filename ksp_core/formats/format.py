"""What a file format is. Each has a file of its own, and a line in `registry.py`."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from ksp_core.formats.options import ReadOptions
from ksp_core.model.instance import Instance
from ksp_core.model.notes import Note
from ksp_core.model.trace import Trace
from ksp_core.model.values.cleaning import Entry, cleaned


class Format(NamedTuple):
    #: As in `--format` and `--to`.
    name: str
    #: As in menus.
    title: str
    read: Callable[[str, ReadOptions], Instance | Trace]
    #: Whether the text has content that only this format has. That outranks the file's ending.
    recognizes: Callable[[str], object] = lambda _text: False
    #: Of its files' names. One that is written gets the first.
    endings: tuple[str, ...] = ()
    write: Callable[[Instance], str] | None = None
    media_type: str = "text/plain"


def assemble(
    entries: Iterable[Entry], source: str, *, noun: str = "set", weighted: bool = False
) -> Instance:
    """The instance of the sets that a reader found, once they are `cleaned`."""
    return Instance(**cleaned(entries, source, noun=noun, weighted=weighted)._asdict())


def with_notes(instance: Instance, *notes: Note) -> Instance:
    return replace(instance, notes=(*instance.notes, *notes))
