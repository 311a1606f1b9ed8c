"""The three layouts of a table: a set in each row, pairs of set and element, and a matrix."""

import re

from ksp_core.formats.names import quoted
from ksp_core.formats.options import ReadOptions, setting
from ksp_core.formats.text import vocabulary
from ksp_core.formats.text.matrix import is_matrix, orientation, sets_of_matrix
from ksp_core.formats.text.rows import Row, Table
from ksp_core.formats.text.vocabulary import INDEX_WORDS, NAME_WORDS, SET_WORDS, stem
from ksp_core.model.errors import InputError
from ksp_core.model.prose import listed


def arrange(table: Table, options: ReadOptions, notes: list[str]) -> tuple[str, list[Row]]:
    """The table's layout, and its sets as rows that have their names and hold members only."""
    table = table.without(_ignored(table, table.headed(vocabulary.ASIDE_WORDS), notes))
    layout = options.layout or _detect(table, options, notes)
    if layout.startswith("matrix"):
        return layout, sets_of_matrix(table, layout == "matrix-columns")
    if layout.startswith("pairs"):
        return layout, _sets_of_pairs(table, layout == "pairs-reversed", notes)
    return "rows", _sets_of_rows(table, options, notes)


def _detect(table: Table, options: ReadOptions, notes: list[str]) -> str:
    if not options.universes and is_matrix(table):
        return orientation(table, notes)
    if options.names is False or any(row.typed for row in table.rows) or not table.rows:
        return "rows"
    headed = _pair_columns(table)
    names, members = map(table.column, headed or (0, 1))
    # In pairs, a name is repeated for each of its members, or written once and then left blank.
    is_repeated = len(set(names) - {""}) < len(names) - names.count("")
    is_once = names[0] and "" in names and not re.search(r"[,;|]|\d \d", "\n".join(members))
    if (headed and (is_repeated or is_once)) or (is_once and table.width == 2):
        return "pairs" if headed == sorted(headed) else "pairs-reversed"
    return "rows"


def _ignored(table: Table, columns: set[int], notes: list[str]) -> set[int]:
    if headings := [quoted(table.header[i]) for i in sorted(columns) if table.header[i]]:
        notes.append(f"Columns ignored: {listed(headings)}.")
    return columns


def _sets_of_rows(table: Table, options: ReadOptions, notes: list[str]) -> list[Row]:
    column = 0 if options.names else _name_column(table)
    if options.names is False or column is None:
        return table.rows
    hint = "" if options.names else f" If it holds members, {setting('names', False)}."
    where = f"Column {column + 1}" if column else "The first column"
    notes.append(f"{where} names the sets.{hint}")
    others = table.headed({"name", "id", "label"}) | ({0} & table.headed(INDEX_WORDS))
    rows = table.without(_ignored(table, others - {column}, notes) | {column}).rows
    named = zip(rows, table.column(column), strict=True)
    return [row if row.typed else row._replace(name=name or None) for row, name in named]


def _name_column(table: Table) -> int | None:
    """A team in the first column has the members beside it; further right it is one of them."""
    header = [heading.casefold() for heading in table.header]
    if header and header[0] in INDEX_WORDS:
        return 1 if header[1:] and stem(header[1]) in SET_WORDS else 0
    if header and NAME_WORDS.issuperset(re.findall(r"[^\s_.#-]+", header[0])):
        return 0
    if naming := table.headed({"name", "id", "label", "set", "set name"}):
        return min(naming)
    rows = [row for row in table.rows if not row.typed and row.cells]
    firsts, others = [row.cells[0] for row in rows], {w for row in rows for w in row.cells[1:] if w}
    if not (others and all(firsts) and len(set(firsts) - others) == len(firsts)):
        return None
    stems = set(map(stem, firsts))
    are_numbered = len(stems) == 1 and stems <= {"s", *NAME_WORDS} - set(map(stem, others))
    has_lists = len(header) == 2 and any(re.search("[,;]", cell) for cell in others)
    return 0 if are_numbered or has_lists else None


def _pair_columns(table: Table) -> list[int]:
    """The columns of the sets and of the elements, if the header tells them apart."""
    stems = {i: stem(h) for i, h in enumerate(table.header) if i or h.casefold() not in INDEX_WORDS}
    usual = SET_WORDS | vocabulary.MEMBER_WORDS | {"name"}
    stems = {i: word for i, word in stems.items() if word in usual or len(stems) == 2}
    ranks = {i: (word in SET_WORDS) + (word in NAME_WORDS) for i, word in stems.items()}
    are_two = len(ranks) == len(set(ranks.values())) == 2
    return sorted(ranks, key=ranks.__getitem__, reverse=True) if are_two else []


def _sets_of_pairs(table: Table, reverse: bool, notes: list[str]) -> list[Row]:
    first = int(table.width > 2 and 0 in table.headed(INDEX_WORDS))
    columns = sorted(_pair_columns(table) or (first, first + 1), reverse=reverse)
    _ignored(table, set(range(len(table.header))) - set(columns), notes)
    sets: dict[str, Row] = {}
    name = ""
    for row, written, member in zip(table.rows, *map(table.column, columns), strict=True):
        name = written or name
        if not name or len(row.words) > max(len(table.header), 2):
            raise InputError(f"{row.place}: expected the name of a set and one of its members.")
        sets.setdefault(name, Row(row.line, [], name)).cells.append(member)
    return list(sets.values())
