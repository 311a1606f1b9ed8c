"""From whatever a caller has in hand to an instance or a trace."""

from collections.abc import Iterable
from os import PathLike
from typing import Any

from ksp_core.api.callers import PYTHON
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace

#: An instance, a trace, the path of a file with either, or the sets themselves.
Sets = Instance | Trace | str | PathLike[str] | Iterable[Any]


def load(path: str | PathLike[str], **options: Any) -> Instance:
    """The instance in a file of any supported format; see `ksp_core.formats.load`."""
    from ksp_core import formats

    return formats.load(path, **options)


def content_of(sets: Sets) -> Instance | Trace:
    if isinstance(sets, Instance | Trace):
        return sets
    from ksp_core import formats
    from ksp_core.formats.python_values import instance_from_values

    if isinstance(sets, str | PathLike):
        content = formats.read_file(sets)
    else:
        content = instance_from_values(sets)
    # The caller has no instance in hand on which to read these.
    for note in formats.instance_of(content).notes[1:]:
        PYTHON.warn(note)
    return content
