"""Lines that look like named sets and are none: "k = 3", "Title: Week 3", "start: S1 S4"."""

from ksp_core.formats.names import printable, quoted
from ksp_core.formats.text.rows import Quoted, Row
from ksp_core.formats.text.vocabulary import (
    DETAIL_WORDS,
    PACKING_WORDS,
    PARAMETER_WORDS,
    UNIVERSE_WORDS,
)
from ksp_core.model.errors import InputError

#: A set with one of these names is written in quotes.
RESERVED_NAMES = DETAIL_WORDS | PACKING_WORDS | PARAMETER_WORDS | UNIVERSE_WORDS


def take_packings(rows: list[Row]) -> tuple[dict[str, tuple[str, ...]], list[Row]]:
    """The start and the reference, by those words, and the other rows."""
    packings = {}
    for row in rows:
        if (role := _label(row)) in PACKING_WORDS:
            if role in packings:
                raise InputError(f"{row.place}: the {role} is given twice.")
            packings[role] = tuple(map(printable, row.words))
    return packings, [row for row in rows if _label(row) not in PACKING_WORDS]


def without_remarks(rows: list[Row], notes: list[str]) -> list[Row]:
    """Since k and U are good names for sets too, a remark must stand apart from the sets."""
    first_set = next((i for i, row in enumerate(rows) if _label(row) not in RESERVED_NAMES), None)
    if first_set is None:
        return rows
    kept, sets = [], rows[first_set:]
    seen = set()
    for index, row in enumerate(rows):
        apart = index < first_set or (sets[0].bracketed and not row.bracketed)
        if apart and _label(row) not in seen and _is_remark(row, sets):
            notes.append(
                f"{row.place} was skipped, as {quoted(row.name)} describes the instance. "
                "If it is a set, put its name in quotes."
            )
        else:
            kept.append(row)
        seen.add(_label(row))
    return kept


def _is_remark(row: Row, sets: list[Row]) -> bool:
    label = _label(row)
    if label in UNIVERSE_WORDS:
        return len(sets) > 1 and {word for other in sets for word in other.words} <= set(row.words)
    is_count = len(row.words) == 1 and row.words[0].isdecimal()
    return not row.bracketed and (label in DETAIL_WORDS or (label in PARAMETER_WORDS and is_count))


def _label(row: Row) -> str:
    return "" if row.name is None or isinstance(row.name, Quoted) else row.name.casefold()
