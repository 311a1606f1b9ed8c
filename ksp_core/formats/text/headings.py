"""Telling the titles and the header at the top of a file from its first sets."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import dropwhile
from typing import NamedTuple

from ksp_core.formats.names import quoted
from ksp_core.formats.options import setting
from ksp_core.formats.text.rows import Row, is_number, is_numbers, stem
from ksp_core.formats.text.vocabulary import COLUMN_WORDS, TITLE_WORDS
from ksp_core.model.errors import InputError

_MOST_HEADINGS = 6
_SAMPLE_ROWS = 2_000
#: Three letters, or two in the scripts of East Asia.
_WORD = re.compile(r"[^\W\d_]{3}|[\u3040-\u9fff\uac00-\ud7af]{2}")


class _Verdict(Enum):
    TITLE = auto()
    HEADER = auto()
    UNSURE = auto()
    PROBABLY_SET = auto()
    SET = auto()


class Headed(NamedTuple):
    #: The headings of the columns, if there are any.
    header: list[str]
    rows: list[Row]


def take_headings(rows: list[Row], choice: bool | None, spaced: bool, notes: list[str]) -> Headed:
    """`choice` is the user's word on whether there is a header; `spaced`, that spaces split."""
    header: list[str] = []
    taken = 0
    while choice is not False and not header and taken < min(len(rows), _MOST_HEADINGS):
        row = rows[taken]
        verdict = _judge(row, rows[taken + 1 : _SAMPLE_ROWS], spaced)
        if choice and verdict is not _Verdict.TITLE and (verdict is not _Verdict.SET or not taken):
            verdict = _Verdict.HEADER
        if verdict not in (_Verdict.TITLE, _Verdict.HEADER):
            _keep_as_set(row, verdict, notes)
            break
        if verdict is _Verdict.HEADER:
            header = row.cells
        notes.append(
            f"{row.place} was skipped as a {verdict.name.lower()}: {_shown(row)}."
            + ("" if choice else f" If it is a set, {setting('header', False)}.")
        )
        taken += 1
    return Headed(header, rows[taken:])


def _keep_as_set(row: Row, verdict: _Verdict, notes: list[str]) -> None:
    if verdict is _Verdict.UNSURE:
        raise InputError(
            f"{row.place}: {_shown(row)} could be a title or header, or a set. To skip it, "
            f"{setting('header', True)}. To keep it, {setting('header', False)}."
        )
    if verdict is _Verdict.PROBABLY_SET:
        notes.append(
            f"{row.place} was read as a set. If it is a header, {setting('header', True)}."
        )


def _judge(row: Row, below: Sequence[Row], spaced: bool) -> _Verdict:
    if row.typed:
        lone_label = not (row.bracketed or row.words) and below and below[0].name is None
        return _Verdict.TITLE if lone_label else _Verdict.SET
    texts = [word for word in row.words if not is_numbers(word)]
    if not texts:
        return _Verdict.HEADER if _numbers_the_columns(row, below) else _Verdict.SET
    used_below = {word for other in below for word in other.words}
    if not used_below.isdisjoint(texts):
        return _Verdict.SET
    if _is_header(row, used_below):
        return _Verdict.HEADER
    if not below:
        return _Verdict.SET
    if _is_title(row, below, spaced):
        return _Verdict.TITLE
    if _are_numeric(below):
        return _judge_above_numbers(row, below, spaced)
    return _judge_above_names(row, below, used_below)


def _numbers_the_columns(row: Row, below: Sequence[Row]) -> bool:
    """A data frame is saved under ",0,1,2"."""
    counting = ["", *map(str, range(len(row.cells) - 1))]
    return len(counting) > 2 and row.cells == counting and all(r.words for r in below)


def _is_header(row: Row, used_below: set[str]) -> bool:
    """Every cell is a usual heading, and the members below are not named in the same way."""
    stems = [stem(word) for word in row.words if not is_number(word)]
    return (
        len(stems) > 1
        and all(COLUMN_WORDS.issuperset(_parts(word) or [""]) for word in stems)
        and {stem(word) for word in used_below}.isdisjoint(stems[1:])
    )


def _is_title(row: Row, below: Sequence[Row], spaced: bool) -> bool:
    if not any(map(_WORD.search, row.words)):
        return False
    if all(other.typed for other in below):
        return True
    if not spaced and len(row.words) > 1:
        return False
    said_below = {part for other in below[1:] for word in other.words for part in _parts(word)}
    if any(part in TITLE_WORDS - said_below for word in row.words for part in _parts(word)):
        return True
    return len(row.words) == 1 and (
        _is_header(below[0], set()) or (_are_numeric(below) and len(below) > 1)
    )


def _are_numeric(rows: Sequence[Row]) -> bool:
    """Below any further headings there are only numbers, but for a first column of names."""
    body = list(dropwhile(lambda row: not any(map(is_number, row.words)), rows))
    return len(rows) - _MOST_HEADINGS < len(body) > 0 and all(
        is_number(word) for row in body for word in row.words[1:]
    )


def _judge_above_numbers(row: Row, below: Sequence[Row], spaced: bool) -> _Verdict:
    first, *others = row.words
    named_below = not all(is_number(other.words[0]) for other in below if other.words)
    if others and all(map(is_number, others)):
        return _Verdict.UNSURE if _WORD.search(first) and not named_below else _Verdict.SET
    if any(map(is_number, row.words)):
        return _Verdict.UNSURE if _WORD.search(first) else _Verdict.SET
    if len(below) > 1 and (any(map(_WORD.search, row.words)) or _is_numbered(row.words)):
        return _Verdict.TITLE if spaced else _Verdict.HEADER
    return _Verdict.UNSURE


def _judge_above_names(row: Row, below: Sequence[Row], used_below: set[str]) -> _Verdict:
    words = row.words
    stems_below = {stem(word) for word in used_below}
    new_stems = [stem(word) for word in words if stem(word) not in stems_below]
    if not any(map(_WORD.search, new_stems)):
        return _Verdict.SET
    usual = [word for word in new_stems if not COLUMN_WORDS.isdisjoint(_parts(word))]
    set_apart = below[0].line > row.line + 1 and below[-1].line - below[0].line == len(below) - 1
    signs = (
        2 * len(usual) >= len(words) or stem(words[0]) in usual,
        _is_numbered(words[-2:]) and len(new_stems) == len(words),
        len(words) == 1 and all(len(other.words) > 1 for other in below),
        len(below) > 1 and set_apart,
        all(map(_WORD.search, words)) and not any(map(_WORD.search, used_below)),
    )
    return _Verdict.UNSURE if any(signs) else _Verdict.PROBABLY_SET


def _is_numbered(words: Sequence[str]) -> bool:
    return len(words) > 1 and len({stem(word) for word in words}) == 1


def _parts(word: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", word.casefold())


def _shown(row: Row) -> str:
    return quoted(" ".join(row.words) or row.name)
