"""What a file format is. Each has a file of its own, and a line in `registry.py`."""

from collections.abc import Callable
from typing import NamedTuple

from ksp_core.formats.options import ReadOptions
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace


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
