"""Finding what separates members, and splitting rows into cells."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from ksp_core.formats.names import quoted
from ksp_core.formats.options import DELIMITERS
from ksp_core.formats.text.quotes import COMMENT, CSV_STRING, PYTHON_STRING, unquoted
from ksp_core.formats.text.rows import Quoted, Row
from ksp_core.model import limits
from ksp_core.model.errors import InputError

#: In order of preference, since a name more often holds a comma than a tab.
_PUNCTUATION = ("tab", "semicolon", "comma", "bar")
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 1_000, 2_000
_ALIGNING_TABS = re.compile(r"(?<=[,;|])\t+|\t+(?=[,;|])")
_MEMBERS_ON_TWO_LINES = re.compile(r"[^\s,;][^\S\n]*+\n\s*+[^\s,;]")
#: A member such as (0,1), whose comma separates nothing.
TUPLE = re.compile(r"(?<![^\s,;|])\(-?\d++(?:, ?-?\d++)++\)(?![^\s,;|])")


def detect_delimiter(rows: Sequence[Row]) -> str:
    """The punctuation that most rows have, or else spaces."""
    bodies = [_between_members(row.body) for row in rows[:_SAMPLE_ROWS]]
    if len(bodies) > 2 and all(" " in body for body in bodies[1:]):
        del bodies[0]  # a title may have a comma where the sets have none
    marks = {name: set(DELIMITERS[name]) for name in _PUNCTUATION}
    rows_with = {name: sum(not marks[name].isdisjoint(body) for body in bodies) for name in marks}
    best = max(_PUNCTUATION, key=rows_with.__getitem__)
    return best if rows_with[best] else "any"


def split_rows(rows: Sequence[Row], delimiter: str) -> list[Row]:
    kept, filled = [], 0
    for row in rows:
        cells = row.cells or list(islice(_cells(row, delimiter), limits.MEMBERS.most + 1))
        limits.MEMBERS.check(len(cells), row.place)
        filled += len(cells) - cells.count("")
        limits.VALUES.check(filled, row.place)
        if row.typed or any(cells):
            kept.append(row._replace(cells=cells, body=""))
    return kept


def _between_members(body: str) -> str:
    """The body with a letter for each quotation, and without what merely aligns or ends it."""
    plain = re.sub(COMMENT, "", TUPLE.sub("q", re.sub(CSV_STRING, "q", body[:_SAMPLE_CHARACTERS])))
    return _ALIGNING_TABS.sub("", plain).strip().rstrip(",;|")


def _cells(row: Row, delimiter: str) -> Iterator[str]:
    body, python = row.body, bool(row.bracket)
    is_hashtag = body.startswith("#") and not row.typed
    if not (python or is_hashtag) and any(mark in body for mark in "#/%"):
        body = re.sub(rf"({CSV_STRING})|{COMMENT}", r"\1", body)
    if python and _MEMBERS_ON_TWO_LINES.search(body):
        raise InputError(
            f"{row.place}: these brackets run over several lines, which could be one set or "
            "several. Give each set its own brackets, or end the lines with commas."
        )
    body = body.rstrip().rstrip(",;").rstrip()
    spaced, (separator, cell) = " " in DELIMITERS[delimiter], _patterns(delimiter, python)
    if spaced and not any(mark in body for mark in "\"'“‘("):
        yield from filter(None, separator.split(body, limits.MEMBERS.most + 1))
        return
    for found in cell.finditer(body):
        if found["quoted"]:
            word = unquoted(found["quoted"], python=python)
            # A spreadsheet quotes on its own, so spaces around its cells are still an accident.
            yield word if row.typed else Quoted(word.strip())
        elif found["bare"].startswith(('"', "“")):
            raise InputError(
                f"{row.place}: the quotes in {quoted(found['bare'])} do not enclose the whole "
                "member. Close them, or double a quote that is part of a name."
            )
        elif found["bare"] or not spaced:
            yield found["bare"].replace("\xa0", " ").strip()


@cache
def _patterns(delimiter: str, python: bool) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """What separates cells, and one cell with the delimiter that ends it."""
    marks = DELIMITERS[delimiter].replace(" ", r"\s")
    string, padding = PYTHON_STRING if python else CSV_STRING, rf"[^\S{marks}]*+"
    either = rf"(?P<quoted>{string}){padding}|(?P<bare>(?:{TUPLE.pattern})?[^{marks}]*+)"
    cell = rf"(?!\Z){padding}(?:{either})(?:[{marks}]|\Z)"
    return re.compile(f"[{marks}]+"), re.compile(cell)
