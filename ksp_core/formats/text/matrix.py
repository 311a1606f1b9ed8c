"""An incidence matrix: a tick where the row and the column of a set and its element meet."""

from ksp_core.formats.doubts import Doubt
from ksp_core.formats.names import plain_number, quoted
from ksp_core.formats.options import setting
from ksp_core.formats.text import vocabulary
from ksp_core.formats.text.rows import Row, Table, is_number
from ksp_core.formats.text.vocabulary import INDEX_WORDS, MEMBER_WORDS, NAME_WORDS, SET_WORDS, stem
from ksp_core.model.errors import InputError


def heads_matrix(row: Row, below: list[Row]) -> bool:
    table = Table.under(row, below)
    table = table.without(table.headed(vocabulary.ASIDE_WORDS))
    has_headings = None in map(_mark, row.cells[1:])
    return has_headings and table.width == len(table.header) and is_matrix(table)


def is_matrix(table: Table) -> bool:
    """It has ticks that as members would repeat in a row, or that stand between labels."""
    start, _ = _labels(table)
    body = [[*filter(None, row.cells[start:])] for row in table.rows]
    marks = {cell: _mark(cell) for cell in set().union(*body)}
    strays = sum(marks[cell] is None for cells in body for cell in cells)
    if not any(marks.values()) or table.width < start + 2 or {"x", "y"} <= set(marks):
        return False
    if start and not all(map(is_number, table.header)):
        return strays <= sum(map(len, body)) // 8  # a slip is refused, and not read as members
    is_even = "0" not in marks or len({len(row.cells) for row in table.rows}) == 1
    return not strays and is_even and len(body) > 1 and any(len({*row}) < len(row) for row in body)


def orientation(table: Table, notes: list[str]) -> str:
    """The layout "matrix" or "matrix-columns", by what the labels call themselves."""
    start, labels = _labels(table)
    down, across = set(map(stem, labels)), set(map(stem, table.header[start:])) or {""}
    corner = stem(table.header[start - 1]) if start and table.header else ""
    if corner in SET_WORDS or down <= {"s", *SET_WORDS} or across <= MEMBER_WORDS:
        return "matrix"
    if corner in MEMBER_WORDS or across <= {"s", *SET_WORDS} or down <= MEMBER_WORDS:
        return "matrix-columns"
    advice = f"If each column is a set, {setting('layout', 'matrix-columns')}."
    if down == across == {""}:
        advice += f" If the rows are tuples, {setting('universes', True)}." * (table.width < 4)
        raise InputError(
            f"{table.rows[0].place}: this looks like a matrix of zeros and ones. If each row is a "
            f"set, {setting('layout', 'matrix')}. {advice}"
        )
    notes.append(Doubt(f"Each row of the matrix was read as a set. {advice}"))
    return "matrix"


def sets_of_matrix(table: Table, by_column: bool) -> list[Row]:
    """An element without a label is the number of its column or row."""
    start, labels = _labels(table)
    headings = (table.header if len(table.header) == table.width else [""] * table.width)[start:]
    names, elements = (headings, labels) if by_column else (labels, headings)
    sets = [Row(1 if by_column else table.rows[i].line, [], n or None) for i, n in enumerate(names)]
    for down, row in enumerate(table.rows):
        for across, cell in enumerate(row.cells[start:]):
            if (mark := _mark(cell)) is None:
                raise InputError(
                    f"{row.place}: {quoted(cell)} is neither a tick nor a blank. In a matrix, "
                    f"write 1 or 0. If each row lists members, {setting('layout', 'rows')}."
                )
            holder, element = (across, down) if by_column else (down, across)
            sets[holder].cells.extend([elements[element] or str(element + 1)] * mark)
    return sets


def _mark(cell: str) -> bool | None:
    """Whether a cell says yes or no. None if it says neither."""
    word = plain_number(cell).casefold()
    return word in vocabulary.TICKS or (False if word in vocabulary.BLANKS else None)


def _labels(table: Table) -> tuple[int, list[str]]:
    """How many columns come before the ticks (an index, names or both), and the rows' labels."""
    corner = table.header[0].casefold() if table.header else None
    has_text = [None in map(_mark, set(table.column(index))) for index in (0, 1)]
    count = 1 + has_text[1] if corner in INDEX_WORDS else int(has_text[0] or corner in NAME_WORDS)
    return count, table.column(count - 1) if count else [row.name or "" for row in table.rows]
