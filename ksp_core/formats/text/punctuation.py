"""Punctuation that would pass for a member, or for the end of one."""

import re
import unicodedata

from ksp_core.formats.names import quoted
from ksp_core.formats.text.rows import Quoted, Row, is_number
from ksp_core.formats.text.statements import ARROW
from ksp_core.model.errors import InputError

_ARROW = re.compile(ARROW)


def without_full_stops(rows: list[Row], notes: list[str]) -> list[Row]:
    """A period ends the line if all lines have one, or if the member is known without it."""
    stopped = [row for row in rows if _ends_in_period(row)]
    if not stopped or any(word.endswith(".") for row in rows for word in row.words[:-1]):
        return rows
    known = {word for row in rows for word in row.words}
    shortened = (row.cells[-1][:-1] for row in stopped)
    if len(stopped) < len(rows) and not any(word in known or is_number(word) for word in shortened):
        return rows
    notes.append(
        f"The period in {quoted(stopped[0].cells[-1])} was read as the end of its line. "
        "A member that ends in one goes in quotes."
    )
    return [
        row._replace(cells=[*row.cells[:-1], row.cells[-1][:-1].rstrip()])
        if _ends_in_period(row)
        else row
        for row in rows
    ]


def refuse_signs(rows: list[Row]) -> None:
    """Where spaces separate members, an arrow is none, and neither is a sign on every line."""
    words = {word for row in rows for word in row.words if not isinstance(word, Quoted)}
    signs = set(filter(_is_sign, words))
    if all(map(is_number, words - {"-"})):
        return  # among numbers, a dash is an empty cell
    for sign in sorted(signs):
        everywhere = len(rows) > 1 and all(sign in row.cells for row in rows)
        if everywhere or _ARROW.fullmatch(sign):
            place = next(row.place for row in rows if sign in row.cells)
            raise InputError(
                f"{place}: {quoted(sign)} stands among the members. Write a set as “S1: a b c” "
                "or, if this sign is a member, put it in quotes."
            )


def _ends_in_period(row: Row) -> bool:
    last = row.cells[-1] if row.cells else ""
    literal = row.bracketed or isinstance(last, Quoted)
    return last.endswith(".") and not last.endswith("..") and not literal


def _is_sign(word: str) -> bool:
    return all(unicodedata.category(character).startswith(("P", "Sm")) for character in word)
