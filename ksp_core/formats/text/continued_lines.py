"""A set without brackets that goes on in the next line is read as two. This looks for the signs."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ksp_core.formats.text.doubts import CONFIRM_ROWS, IF_CONTINUED
from ksp_core.model.notes import Note

_SAMPLE_LINES = 2_000
_FILLED = re.compile(r"\s*+[^\s#%/]")
#: Brackets and quotes say for themselves where a set ends.
_ENCLOSING = re.compile(r'[{\[("]')
#: Nothing but members: no name and no bullet.
_BARE = re.compile(r"\s*+\w(?!.*(?:[:=：>→]| [-–—] ))")


def continued_line_doubts(text: str, notes: Sequence[Note]) -> Iterator[Note]:
    if all(note.code != "continued-line" for note in notes) and (number := _continued_line(text)):
        doubt = f"Line {number} was read as a set of its own. {IF_CONTINUED}"
        yield Note("continued-line", doubt, CONFIRM_ROWS, is_doubt=True)


def _continued_line(text: str) -> int | None:
    r"""The number of the first line that seems to continue the one above it.

    Such a line has the fewer members. It is indented, or the one above ends in a comma, and that
    is not the habit of the file.

    >>> [_continued_line(text) for text in ("1 2 3\n  4\n4 5", "1, 2,\n3\n3, 4", "1 2\n3")]
    [2, 2, None]
    """
    lines = [line.rstrip() for line in text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]]
    filled = list(filter(_FILLED.match, lines))
    if any(map(_ENCLOSING.search, filled)):
        return None
    few_are_indented = sum(_indent(line) > 0 for line in filled) <= len(filled) / 2
    few_end_in_commas = sum(line.endswith(",") for line in filled) <= len(filled) / 2
    for number, (above, line) in enumerate(pairwise(lines), 2):
        if not (_FILLED.match(above) and _BARE.match(line) and _size(line) < _size(above)):
            continue
        if few_are_indented and _is_indented(above, line):
            return number
        if few_end_in_commas and _follows_comma(above, line):
            return number
    return None


def _size(line: str) -> int:
    cells = re.split("[,;|]", line.rstrip(",;|"))
    return len(cells if len(cells) > 1 else line.split())


def _indent(line: str) -> int:
    """In a row that is split at tabs, a first tab is an empty cell."""
    padded = line if "\t" in line.lstrip() else line.expandtabs()
    return len(padded) - len(padded.lstrip(" "))


def _is_indented(above: str, line: str) -> bool:
    """Numbers that are set flush right begin with spaces too, but end in the same column."""
    upper, lower = (_indent(one) + len(one.split()[0]) for one in (above, line))
    return _indent(line) >= _indent(above) + 2 and upper != lower and "\t" not in above.lstrip()


def _follows_comma(above: str, line: str) -> bool:
    """A spreadsheet fills short rows up with commas, so that all rows have equally many."""
    ends_in_one = above.endswith(",") and not above.endswith(",,")
    return ends_in_one and line.count(",") != above.count(",")
