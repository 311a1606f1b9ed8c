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


def without_preamble(rows: list[Row], notes: list[str]) -> list[Row]:
    """Only the lines above the first set can be a preamble, for k and U are good names of sets."""
    for index, row in enumerate(rows[: len(RESERVED_NAMES)]):
        if not _is_preamble(row, rows[index + 1 :]):
            return rows[index:]
        notes.append(
            f"{row.place} was skipped, as {quoted(row.name)} describes the instance. "
            "If it is a set, put its name in quotes."
        )
    return rows[len(RESERVED_NAMES) :]


def _is_preamble(row: Row, below: list[Row]) -> bool:
    label = _label(row)
    if label in UNIVERSE_WORDS:
        used = {word for other in below if _label(other) != "k" for word in other.words}
        return len(below) > 1 and used <= set(row.words)
    if row.bracketed or not below:
        return False
    is_count = len(row.words) == 1 and row.words[0].isdecimal()
    return label in DETAIL_WORDS or (label in PARAMETER_WORDS and is_count)


def _label(row: Row) -> str:
    return "" if row.name is None or isinstance(row.name, Quoted) else row.name.casefold()
