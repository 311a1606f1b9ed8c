"""Cells that may hold several members, because a file mixes its delimiters."""

import re

from ksp_core.formats.names import quoted
from ksp_core.formats.options import DELIMITERS, setting
from ksp_core.formats.text.rows import Quoted, Row, is_numbers
from ksp_core.model import limits
from ksp_core.model.errors import InputError

_PUNCTUATION = re.compile(f"[{DELIMITERS['any'].strip()}]")
_ANY_DELIMITER = re.compile(rf"[{DELIMITERS['any']}\s]+")


def split_lumps(rows: list[Row], delimiter: str, notes: list[str]) -> list[Row]:
    """Split a cell that is plainly a list, and refuse one that may be."""
    cells = {word for row in rows for word in row.words}
    if not any(map(_ANY_DELIMITER.search, cells)):
        return rows
    limits.MEMBERS.check(sum(len(_parts(cell)) for cell in cells))
    if all(len(row.words) < 2 for row in rows):
        return _split_single_column(rows, notes)
    beside_others = {word for row in rows if len(row.words) > 1 for word in row.words}
    return [_split_row(row, cells, beside_others, delimiter) for row in rows]


def _split_single_column(rows: list[Row], notes: list[str]) -> list[Row]:
    """A spreadsheet with a whole set typed into each cell."""
    if any(row.is_literal(word) for row in rows for word in row.words):
        return rows
    words = [word for row in rows for word in row.words]
    if any(map(_PUNCTUATION.search, words)):
        pattern = _PUNCTUATION
    elif all(isinstance(word, Quoted) and not is_numbers(word) for word in words):
        return rows
    else:
        pattern = _ANY_DELIMITER
    notes.append("Each row has its members in one cell, which was split.")
    return [row._replace(cells=_parts("".join(row.words), pattern)) for row in rows]


def _split_row(row: Row, cells: set[str], beside_others: set[str], delimiter: str) -> Row:
    for word in row.words:
        if not _ANY_DELIMITER.search(word) or row.is_literal(word):
            continue
        parts = _parts(word)
        if len(parts) < 2 or (isinstance(word, Quoted) and not is_numbers(word)):
            continue
        alone = len(row.words) == 1 and word not in beside_others
        if alone and (is_numbers(word) or cells.intersection(parts)):
            return row._replace(cells=parts)
        if alone or is_numbers(word) or cells.issuperset(parts):
            raise InputError(
                f"{row.place}: {quoted(word)} could be one member or {len(parts)}. To keep it "
                f"whole, {setting('delimiter', delimiter)}. To split it, remove any quotes and "
                f"{setting('delimiter', 'any')}. If it is a set, put each set on its own line."
            )
    return row


def _parts(word: str, pattern: re.Pattern[str] = _ANY_DELIMITER) -> list[str]:
    inner = word[1:-1] if word[:1] + word[-1:] in ("{}", "[]", "()") else word
    parts = pattern.split(inner, limits.MEMBERS.most + 1)
    return [part.strip().strip("'\"") for part in parts if part.strip()]
