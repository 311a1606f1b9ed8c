"""The other readings of a file: each option that a message names, tried out."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ksp_core.formats.doubts import first_sets
from ksp_core.formats.options import FORMATS, LAYOUTS, advised, setting
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted

Options = dict[str, Any]

_MOST_OPTIONS_IN_A_ROW = 2
_TITLES: dict[tuple[str, object], str] = {
    ("header", True): "skip the first row",
    ("header", False): "keep the first row as a set",
    ("names", True): "take the first column as names",
    ("names", False): "take the first column as members",
    ("universes", True): "give each column elements of its own",
    ("graph", "edges"): "pack the graph's edges",
    ("graph", "triangles"): "pack the graph's triangles",
    ("delimiter", "any"): "split at any delimiter",
    ("format", "text"): "read a set on each line",
    ("format", "sized"): "read a size before each set",
}


class Alternative(NamedTuple):
    options: Options
    title: str
    #: Its number of sets and the first of them, or "" if it was not tried.
    preview: str

    def is_named_in(self, message: str) -> bool:
        return not set(advised(message)).isdisjoint(self.options.items())


def alternatives(
    message: str,
    options: Options,
    read: Callable[[Options], Instance] | None,
    present: Instance | None = None,
) -> list[Alternative]:
    """The readings that follow the message's advice, work, and differ from the present one.

    Without `read`, as for a file that takes long to read, they are offered untried.
    """
    found, seen = [], [present.sets] if present else []
    for chosen, instance in _followed(message, options, read, _MOST_OPTIONS_IN_A_ROW):
        if instance is None:
            found.append(Alternative(chosen, _title(chosen, options), ""))
        elif instance.sets not in seen:
            seen.append(instance.sets)
            shown = ", ".join(first_sets(instance, 2)) + (", …" if len(instance.sets) > 2 else "")
            preview = f"{counted(len(instance.sets), 'set')}: {shown}".removesuffix(": ")
            found.append(Alternative(chosen, _title(chosen, options), preview))
    return found


def without_advice(message: str) -> str:
    """The sentences of a message that name no option, for where buttons stand in for the rest."""
    sentences = message.removesuffix(".").split(". ")
    return ". ".join(sentence for sentence in sentences if not advised(sentence)) + "."


def _followed(
    message: str, options: Options, read: Callable[[Options], Instance] | None, depth: int
) -> Iterator[tuple[Options, Instance | None]]:
    """An option may only lead to the next question, whose advice is then followed too."""
    for option, value in dict.fromkeys(advised(message)) if depth else ():
        only_confirms = read is None and f"as they are, {setting(option, value)}" in message
        if options.get(option) != value and not only_confirms:
            chosen = {**options, option: value}
            try:
                yield chosen, read(chosen) if read else None
            except InputError as error:
                yield from _followed(str(error), chosen, read, depth - 1)


def _title(chosen: Options, before: Options) -> str:
    title = ", and ".join(_step(*one) for one in chosen.items() if before.get(one[0]) != one[1])
    return title[0].upper() + title[1:]


def _step(option: str, value: Any) -> str:
    others = {
        "layout": f"read as {LAYOUTS.get(value)}",
        "format": f"read as {FORMATS.get(value)}",
        "delimiter": f"split at {value}s only",
        "sheet": f"read the sheet “{value}”",
    }
    return _TITLES.get((option, value)) or others.get(option, f"read as {value}")
