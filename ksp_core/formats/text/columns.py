"""Columns that hold something other than members: the names of the sets, weights, remarks."""

import re

from ksp_core.formats.names import quoted
from ksp_core.formats.options import ReadOptions, setting
from ksp_core.formats.text.headings import Headed
from ksp_core.formats.text.rows import Row, is_numbers, stem
from ksp_core.formats.text.vocabulary import ASIDE_WORDS, MEMBER_WORDS, NAME_WORDS
from ksp_core.model.errors import InputError
from ksp_core.model.prose import listed


def without_margin(rows: list[Row]) -> list[Row]:
    """A table need not start in the first column of its sheet."""
    margin = min((row.cells.index(row.words[0]) if row.words else 0 for row in rows), default=0)
    return [row._replace(cells=row.cells[margin:]) for row in rows] if margin else rows


def take_columns(table: Headed, options: ReadOptions, notes: list[str]) -> list[Row]:
    """The rows with their names, and with the cells of members only."""
    header = [cell.casefold() for cell in table.header]
    if options.header is None:
        _refuse_sets_in_columns(header)
    naming = [index for index, heading in enumerate(header) if _heads_names(heading, index)]
    name_column = _name_column(table.rows, naming, options)
    aside = {index for index, heading in enumerate(header) if heading in ASIDE_WORDS}
    if name_column is not None:
        aside |= {index for index in naming if header[index] in ("name", "id", "label")}
        aside.discard(name_column)
        where = "The first column" if name_column == 0 else f"Column {name_column + 1}"
        hint = "" if options.names else f" If it holds members, {setting('names', False)}."
        notes.append(f"{where} names the sets.{hint}")
    if aside:
        notes.append(f"Columns ignored: {listed(quoted(table.header[i]) for i in sorted(aside))}.")
    if name_column is None and not aside:
        return table.rows
    rows = [row if row.typed else _without(row, name_column, aside) for row in table.rows]
    if name_column is not None and len(header) - len(aside) == 2 and header[1] in MEMBER_WORDS:
        return _gathered(rows, notes)
    return rows


def _refuse_sets_in_columns(header: list[str]) -> None:
    if len(header) > 1 and all(stem(heading) == "set" != heading for heading in header):
        raise InputError(
            "The header seems to name one set for each column, but each row is read as a set. "
            f"Transpose the table or, if the rows are the sets, {setting('header', True)}."
        )


def _heads_names(heading: str, index: int) -> bool:
    """A team in the first column has the members beside it; further right it is one of them."""
    parts = re.split(r"[\s_.#-]+", heading)
    if index == 0:
        return NAME_WORDS.issuperset(filter(None, parts))
    return heading in ("name", "id", "label", "set", "set name")


def _name_column(rows: list[Row], naming: list[int], options: ReadOptions) -> int | None:
    if options.names is not None:
        return 0 if options.names else None
    if naming:
        return naming[0]
    return 0 if _first_column_is_names([row for row in rows if not row.typed], options) else None


def _first_column_is_names(rows: list[Row], options: ReadOptions) -> bool:
    firsts = [row.cells[0] for row in rows]
    others = {word for row in rows for word in row.cells[1:] if word}
    stand_alone = len(set(firsts)) == len(firsts) and others.isdisjoint(firsts)
    if not (others and stand_alone and all(firsts)) or any(map(is_numbers, firsts)):
        return False
    stems = {stem(first) for first in firsts}
    if len(stems) == 1 and stems <= {"s", *NAME_WORDS} and stems.isdisjoint(map(stem, others)):
        return True
    if len(rows) > 1 and all(map(is_numbers, others)) and not options.universes:
        raise InputError(
            f"{rows[0].place}: the first column ({listed(map(quoted, firsts), most=2)}) could "
            f"hold the names of the sets, or members. For names, {setting('names', True)}. "
            f"For members, {setting('names', False)}."
        )
    return False


def _without(row: Row, name_column: int | None, aside: set[int]) -> Row:
    cells = [cell for i, cell in enumerate(row.cells) if i != name_column and i not in aside]
    named = name_column is not None and name_column < len(row.cells)
    return row._replace(cells=cells, name=(row.cells[name_column or 0] or None) if named else None)


def _gathered(rows: list[Row], notes: list[str]) -> list[Row]:
    """Under the header "set, element", a set has a row for each of its members."""
    if any(row.name is None or len(row.words) > 1 for row in rows):
        return rows
    by_name: dict[str | None, Row] = {}
    for row in rows:
        by_name.setdefault(row.name, row._replace(cells=[])).cells.extend(row.words)
    if len(by_name) < len(rows):
        notes.append("Rows with the same name were gathered into one set.")
    return list(by_name.values())
