"""Doubts: the notes which say that a file may have been misread."""

from itertools import islice

from ksp_core.model.instance import Instance
from ksp_core.model.notes import Note
from ksp_core.model.prose import braced, shortened


def Doubt(text: str) -> Note:
    return Note("doubt", text, is_doubt=True)


def is_doubt(note: str) -> bool:
    return isinstance(note, Note) and note.is_doubt


def doubts_of(instance: Instance) -> list[str]:
    return list(filter(is_doubt, instance.notes))


def first_sets(instance: Instance, count: int) -> list[str]:
    """The first sets as they were read, for the user to hold against the file.

    >>> first_sets(Instance({"a": (1, "x, y"), "b": (2,)}), 1)
    ['a = {1, “x, y”}']
    """
    return [
        f"{shortened(name, 30)} = {braced(map(_shown, members), most=8)}"
        for name, members in islice(instance.sets.items(), count)
    ]


def _shown(member: object) -> str:
    """Quotes show where a member ends, if it could pass for several."""
    text = shortened(str(member), 30)
    return f"“{text}”" if text[0] != "(" and any(mark in text for mark in ",; ") else text
