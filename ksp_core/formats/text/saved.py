"""A table as a spreadsheet saves it, where a colon or a # is part of a cell and means nothing."""

import csv
import re
from collections.abc import Iterator

from ksp_core.formats.text.headings import has_usual_headings
from ksp_core.formats.text.quotes import LABEL
from ksp_core.formats.text.rows import Row, Table
from ksp_core.model.notes import Note

_SAMPLE_CHARACTERS = 20_000
_IN_QUOTES = "put its first cell in quotes."


def is_saved_table(text: str) -> bool:
    """It has usual headings, and rows that are all as wide as those."""
    top = text[:_SAMPLE_CHARACTERS].split("\n")[: None if len(text) < _SAMPLE_CHARACTERS else -1]
    lines = [line for line in top if line] or [""]
    header, *rows = csv.reader(lines, delimiter=max(",;\t", key=lines[0].count))
    is_even = bool(rows) and all(len(row) == len(header) for row in rows)
    if not is_even or re.match(LABEL, lines[0]):  # as in "Set 1: item 1, item 2"
        return False
    return has_usual_headings(Row(1, header), set().union(*rows))


def rows_like_comments(text: str, rows: list[Row]) -> Iterator[Note]:
    read = {row.line for row in rows}
    for number, line in enumerate(text.split("\n"), 1):
        if number not in read and re.match(r"(?:#|%|//)\S.*[,;\t]", line):
            doubt = f"Line {number} was skipped as a comment. If it is a row, {_IN_QUOTES}"
            yield Note("skipped-line", doubt, is_doubt=True)
            return


def cells_like_labels(table: Table) -> Iterator[Note]:
    """Under a header, rows seldom have a label, and hardly ever only some of them."""
    labeled = [row for row in table.rows if row.typed and not row.bracketed]
    if table.header and 0 < len(labeled) < len(table.rows):
        yield Note(
            "label-or-cell",
            f"{labeled[0].place} was read as a name, a sign and the members. If the sign is part "
            f"of a cell, {_IN_QUOTES}",
            is_doubt=True,
        )
