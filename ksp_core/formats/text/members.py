"""From cells to elements, undoing what spreadsheets and data frames do to numbers and gaps."""

import re
from collections.abc import Iterator
from decimal import Decimal

from ksp_core.formats.assembly import Entry, in_column
from ksp_core.formats.names import as_element, quoted
from ksp_core.formats.options import setting
from ksp_core.formats.text.rows import Quoted, Row, is_number
from ksp_core.formats.text.vocabulary import MISSING_WORDS
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Element
from ksp_core.model.prose import listed

_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A|REF!|VALUE!|NAME\?|NUM!|NULL!)")
_RANGE = re.compile(r"\w*+(?:\.{2,}+|…|\\l?dots)\d*+")
#: 3.0, 3E+00 and ３, but neither 03 nor 3.5.
_RESPELLED = re.compile(r"-?(?:\d{1,15}\.0+|\d(?:\.\d{1,15})?[eE]\+[01]\d|[０-９]{1,15})")


def entries(rows: list[Row], universes: bool, notes: list[str]) -> Iterator[Entry]:
    if not universes:
        _refuse_matrix(rows)
    odd = [(row, word) for row in rows for word in row.words if _is_odd(row, word)]
    for row, word in odd:
        _refuse_non_member(row, word)
    meanings = _meanings(rows, list(dict.fromkeys(word for _, word in odd)), notes)
    for row in rows:
        cells = row.cells
        if meanings:
            cells = [cell if row.is_literal(cell) else meanings.get(cell, cell) for cell in cells]
        members: list[Element] = [
            in_column(column, cell) if universes else as_element(str(cell))
            for column, cell in enumerate(cells)
            if cell
        ]
        yield Entry(row.place, row.name and str(row.name), members)


def _refuse_matrix(rows: list[Row]) -> None:
    if len(rows) > 1 and all(
        len(row.words) > 3 and {"0", "1"}.issuperset(row.words) for row in rows
    ):
        raise InputError(
            f"{rows[0].place}: this looks like a matrix of zeros and ones. List the members of "
            f"each set instead or, if the rows are tuples, {setting('universes', True)}."
        )


def _is_odd(row: Row, word: str) -> bool:
    return not (word.isascii() and word.isdecimal()) and not row.is_literal(word)


def _refuse_non_member(row: Row, word: str) -> None:
    if word.isalnum():
        return
    if _SPREADSHEET_ERROR.fullmatch(word):
        raise InputError(f"{row.place}: {word} is a spreadsheet's error, where a member should be.")
    if isinstance(word, Quoted):
        return
    if _RANGE.fullmatch(word):
        raise InputError(f"{row.place}: {quoted(word)} is not filled in. List every member.")
    if word[0] in "<⟨" and ">" not in word and word is row.words[0] and row.words[-1][-1] in ">⟩":
        raise InputError(f"{row.place}: write a set in braces, not in angle brackets.")
    if sum(map(word.count, "{[(")) != sum(map(word.count, "}])")):
        raise InputError(
            f"{row.place}: {quoted(word)} has a bracket without its partner. Put the whole set in "
            "brackets, or this member in quotes."
        )


def _meanings(rows: list[Row], odd: list[str], notes: list[str]) -> dict[str, str]:
    """What to read in place of some cells; nothing, for a missing value."""
    values = {word: Decimal(word) for word in odd if _RESPELLED.fullmatch(word)}
    meanings = {word: str(int(value)) for word, value in values.items() if value == int(value)}
    if meanings:
        notes.append(f"Read as whole numbers: {listed(meanings, most=3)}.")
    texts = [word for word in odd if not is_number(word)]
    missing = [word for word in texts if word.casefold() in MISSING_WORDS]
    among_numbers = sum(is_number(word) for row in rows[:100] for word in row.words) > len(texts)
    if missing and among_numbers and missing == texts:
        notes.append(f"Read as empty cells: {listed(map(quoted, missing))}.")
        return meanings | dict.fromkeys(missing, "")
    if missing:
        notes.append(f"Read as members, though they may mark gaps: {listed(map(quoted, missing))}.")
    elif among_numbers and 0 < len(texts) < 4:
        notes.append(
            f"Members that are not numbers, unlike the rest: {listed(map(quoted, texts))}."
        )
    return meanings
