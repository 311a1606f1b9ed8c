"""Finding what separates members, and splitting statements into cells."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from ksp_core.formats.names import quoted
from ksp_core.formats.options import DELIMITERS
from ksp_core.formats.text.quotes import COMMENT, CSV_STRING, PYTHON_STRING, unquoted
from ksp_core.formats.text.rows import Quoted, Row
from ksp_core.formats.text.statements import Statement
from ksp_core.model import limits
from ksp_core.model.errors import InputError

#: In order of preference, since a name more often holds a comma than a tab.
_PUNCTUATION = ("tab", "semicolon", "comma", "bar")
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 1_000, 2_000
_NOT_MEMBERS = re.compile(rf"{CSV_STRING}|{COMMENT}")
_ALIGNING_TABS = re.compile(r"(?<=[,;|])\t+|\t+(?=[,;|])")
_MEMBERS_ON_TWO_LINES = re.compile(r"[^\s,;][^\S\n]*+\n\s*+[^\s,;]")


def detect_delimiter(found: Sequence[Statement]) -> str:
    """The punctuation that most rows have, or else spaces."""
    bodies = [_between_members(statement.body) for statement in found[:_SAMPLE_ROWS]]
    if len(bodies) > 2 and all(" " in body for body in bodies[1:]):
        del bodies[0]  # a title may have a comma where the sets have none
    rows_with = {
        name: sum(any(mark in body for mark in DELIMITERS[name]) for body in bodies)
        for name in _PUNCTUATION
    }
    best = max(_PUNCTUATION, key=rows_with.__getitem__)
    return best if rows_with[best] else "any"


def split_rows(found: Sequence[Statement], delimiter: str) -> list[Row]:
    rows, cell_count = [], 0
    for statement in found:
        cells = list(islice(_cells(statement, delimiter), limits.MEMBERS.most + 1))
        limits.MEMBERS.check(len(cells), f"Line {statement.line}")
        row = Row(statement.line, cells, statement.name, statement.bracketed, statement.typed)
        cell_count += len(row.words)
        limits.MEMBERS.check(cell_count, row.place)
        if row.words or row.typed:
            rows.append(row)
    return rows


def _between_members(body: str) -> str:
    """The body with a letter for each quotation, and without what merely aligns or ends it."""
    plain = _NOT_MEMBERS.sub(_placeholder, body[:_SAMPLE_CHARACTERS])
    return _ALIGNING_TABS.sub("", plain).strip().rstrip(",;|")


def _placeholder(found: re.Match[str]) -> str:
    return "" if found[0][0] in "#/%" else "q"


def _cells(statement: Statement, delimiter: str) -> Iterator[str]:
    body = _without_comments(statement)
    if statement.bracketed and _MEMBERS_ON_TWO_LINES.search(body):
        raise InputError(
            f"Line {statement.line}: these brackets run over several lines, which could be one "
            "set or several. Give each set its own brackets, or end the lines with commas."
        )
    body = body.rstrip().rstrip(",;").rstrip()
    if " " in DELIMITERS[delimiter] and not any(mark in body for mark in "\"'“‘"):
        yield from filter(None, _separator(delimiter).split(body, limits.MEMBERS.most + 1))
        return
    for found in _cell(delimiter, statement.bracketed).finditer(body):
        if found["quoted"]:
            yield _trimmed(unquoted(found["quoted"], python=statement.bracketed), statement)
        elif found["bare"].startswith(('"', "“")):
            raise InputError(
                f"Line {statement.line}: the quotes in {quoted(found['bare'])} do not enclose "
                "the whole member. Close them, or double a quote that is part of a name."
            )
        elif found["bare"] or " " not in DELIMITERS[delimiter]:
            yield found["bare"].replace("\xa0", " ").strip()


def _trimmed(cell: str, statement: Statement) -> str:
    """A spreadsheet quotes on its own, so spaces around its cells are still an accident."""
    return cell if statement.typed else Quoted(cell.strip())


def _without_comments(statement: Statement) -> str:
    body = statement.body
    if body.startswith("#") and not statement.typed:
        return body  # a row of members such as #red #blue
    if not any(mark in body for mark in "#/%"):
        return body
    string = PYTHON_STRING if statement.bracketed else CSV_STRING
    return re.sub(rf"({string})|{COMMENT}", r"\1", body)


@cache
def _separator(delimiter: str) -> re.Pattern[str]:
    return re.compile(f"[{_marks(delimiter)}]+")


@cache
def _cell(delimiter: str, bracketed: bool) -> re.Pattern[str]:
    """One cell with the delimiter that ends it."""
    marks = _marks(delimiter)
    string = PYTHON_STRING if bracketed else CSV_STRING
    padding = rf"[^\S{marks}]*+"
    return re.compile(
        rf"(?!\Z){padding}(?:(?P<quoted>{string}){padding}|(?P<bare>[^{marks}]*+))(?:[{marks}]|\Z)"
    )


def _marks(delimiter: str) -> str:
    return DELIMITERS[delimiter].replace(" ", r"\s")
