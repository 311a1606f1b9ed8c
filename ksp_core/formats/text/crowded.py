"""Several sets on one line without brackets: `1 2 3; 3 4 5`, or `A: 1 2 3; B: 3 4 5`."""

import re

from ksp_core.formats.options import setting
from ksp_core.formats.text.labeled import RESERVED_NAMES
from ksp_core.formats.text.quotes import COMMENT, CSV_STRING
from ksp_core.formats.text.statements import ARROW, Statement, statements
from ksp_core.model import limits

_KEPT = rf"(?P<kept>{CSV_STRING}|{COMMENT})"
_BEFORE_LABEL = re.compile(rf"{_KEPT}|[;,] *+(?=\w[\w ]{{0,100}}+(?:[:=]|{ARROW}) )")
_BETWEEN_SETS = re.compile(rf"{_KEPT}|[;；|]")
_TWO_MEMBERS = re.compile(r"[^\s,][ ,]++[^\s,]")


def one_set_each(found: list[Statement], notes: list[str]) -> list[Statement]:
    """A further label starts a further set. So does a semicolon, if there is no other line."""
    sets = [one for one in found if (one.name or "").casefold() not in RESERVED_NAMES]
    parted = {one: parts for one in sets if len(parts := _parts(one, len(sets) == 1)) > 1}
    if parted:
        first, parts = next(iter(parted.items()))
        notes.append(
            f"Line {first.line} was read as {len(parts):,} sets. If it is one, "
            f"{setting('delimiter', 'semicolon')} or whichever separates its members."
        )
    return [part for one in found for part in parted.get(one, [one])]


def _parts(statement: Statement, alone: bool) -> list[Statement]:
    if statement.name is None:
        if not alone:
            return []
        lines = _broken(statement.body, _BETWEEN_SETS)
        unquoted = re.sub(_KEPT, "q", lines).split("\n", limits.SETS.most)
        if lines == statement.body or sum(bool(_TWO_MEMBERS.search(line)) for line in unquoted) < 2:
            return []
        parts = statements(lines, labels=True)
    else:
        lines = _broken(statement.body, _BEFORE_LABEL)
        if statement.bracketed or lines == statement.body:
            return []
        first, *others = statements(f"set: {lines}", labels=True)
        parts = [first._replace(name=statement.name), *others]
    return [part._replace(line=statement.line) for part in parts]


def _broken(body: str, marks: re.Pattern[str]) -> str:
    """The body with a line break for each mark outside quotes and comments."""
    return marks.sub(lambda found: found["kept"] or "\n", body)
