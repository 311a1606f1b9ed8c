"""Finding what separates members, and splitting rows into cells."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from ksp_core.formats.options import DELIMITERS
from ksp_core.formats.text.quotes import COMMENT, CSV_STRING, PYTHON_STRING, unquoted
from ksp_core.formats.text.rows import Quoted, TextRow
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.values.names import quoted

#: In order of preference, since a name more often holds a comma than a tab.
_PUNCTUATION = ("tab", "semicolon", "comma", "bar")
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 1_000, 2_000
#: A comment, and tabs that merely align what other marks separate.
_NO_DELIMITERS = re.compile(rf"{COMMENT}|(?<=[,;|])\t++|(?<!\t)\t++(?=[,;|])")
_MEMBERS_ON_TWO_LINES = re.compile(r"[^\s,;][^\S\n]*+\n\s*+[^\s,;]")
#: A member such as (0,1), whose comma separates nothing.
TUPLE = re.compile(r"(?<![^\s,;|])\(-?\d++(?:, ?-?\d++)++\)(?![^\s,;|])")
_ENCLOSED = re.compile(f"{CSV_STRING}|{TUPLE.pattern}")


def detect_delimiter(found: Sequence[TextRow]) -> str:
    """The punctuation that most rows have, or else spaces."""
    bodies = [_ENCLOSED.sub("q", row.body[:_SAMPLE_CHARACTERS]) for row in found[:_SAMPLE_ROWS]]
    bodies = [_NO_DELIMITERS.sub("", body).strip().rstrip(",;|") for body in bodies]
    if len(bodies) > 2 and all(" " in body for body in bodies[1:]):
        del bodies[0]  # a title may have a comma where the sets have none
    rows_with = {n: sum(bool({*DELIMITERS[n]} & {*body}) for body in bodies) for n in _PUNCTUATION}
    best = max(_PUNCTUATION, key=rows_with.__getitem__)
    return best if rows_with[best] else "any"


def split_rows(found: Sequence[TextRow], delimiter: str) -> list[TextRow]:
    kept, filled = [], 0
    for row in found:
        cells = row.cells or list(islice(_cells(row, delimiter), limits.MEMBERS.most + 1))
        limits.MEMBERS.check(len(cells), row.place)
        limits.VALUES.check(filled := filled + len(cells) - cells.count(""), row.place)
        if row.typed or any(cells):
            kept.append(row._replace(cells=cells, body=""))
    return kept


def _cells(row: TextRow, delimiter: str) -> Iterator[str]:
    body, python = row.body, row.bracketed
    is_hashtag = body.startswith("#") and not row.typed
    if not (python or is_hashtag) and not set("#/%").isdisjoint(body):
        body = re.sub(rf"({CSV_STRING})|{COMMENT}", r"\1", body)
    if python and _MEMBERS_ON_TWO_LINES.search(body):
        raise InputError(
            "these brackets run over several lines, which could be one set or "
            "several. Give each set its own brackets, or end the lines with commas.",
            place=row.place,
        )
    body = body.rstrip().rstrip(",;").rstrip()
    spaced, (separator, cell) = " " in DELIMITERS[delimiter], _patterns(delimiter, python)
    if set("\"'“‘(\xa0").isdisjoint(body):  # the common case, and much the quicker
        words = map(str.strip, separator.split(body, limits.MEMBERS.most + 1))
        yield from filter(None, words) if spaced else words
        return
    for found in cell.finditer(body):
        if found["quoted"]:
            word = unquoted(found["quoted"], python=python)
            # A spreadsheet quotes on its own, so spaces around its cells are still an accident.
            yield word if row.typed else Quoted(word.strip())
        elif found["bare"].startswith(('"', "“")):
            raise InputError(
                f"the quotes in {quoted(found['bare'])} do not enclose the whole "
                "member. Close them, or double a quote that is part of a name.",
                place=row.place,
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
    separator = f"[{marks}]+" if r"\s" in marks else f"[{marks}]"
    return re.compile(separator), re.compile(cell)
