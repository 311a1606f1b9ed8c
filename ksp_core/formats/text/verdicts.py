"""Is a row at the top of a file a title, a header or a set? The rows below it are the evidence.

A row is skipped only on strong evidence: usual words such as "member 1", or words above nothing
but numbers. On weaker evidence the user is asked.
"""

import re
from collections.abc import Sequence
from enum import Enum, auto
from itertools import dropwhile

from ksp_core.formats.text.rows import Row, is_number, is_numbers, stem
from ksp_core.formats.text.vocabulary import COLUMN_WORDS, MISSING_WORDS, TITLE_WORDS

MOST_HEADINGS = 6
#: Three letters, or two in the scripts of East Asia.
_WORD = re.compile(r"[^\W\d_]{3}|[\u3040-\u9fff\uac00-\ud7af]{2}")


class Verdict(Enum):
    TITLE = auto()
    HEADER = auto()
    UNSURE = auto()
    PROBABLY_SET = auto()
    SET = auto()


def judge(row: Row, below: Sequence[Row], spaced: bool) -> Verdict:
    if row.typed:
        lone_label = not (row.bracketed or row.words) and below and below[0].name is None
        return Verdict.TITLE if lone_label else Verdict.SET
    texts = [
        word for word in row.words if not (is_numbers(word) or word.casefold() in MISSING_WORDS)
    ]
    if not texts:
        return _judge_numbers(row, below)
    used_below = {word for other in below for word in other.words}
    if not used_below.isdisjoint([*filter(_WORD.search, texts)] or texts):
        return Verdict.SET
    if _is_header(row, used_below):
        return Verdict.HEADER
    if not below:
        return Verdict.SET
    if _is_title(row, below, spaced):
        return Verdict.TITLE
    if _are_numeric(below):
        return _judge_above_numbers(row, below, spaced)
    return _judge_above_names(row, below, used_below)


def _judge_numbers(row: Row, below: Sequence[Row]) -> Verdict:
    """A data frame is saved under ",0,1,2", and some files begin with the number of sets."""
    counting = ["", *map(str, range(len(row.cells) - 1))]
    indexed = any(other.cells[:1] == ["0"] for other in below)
    if len(counting) > 2 and row.cells == counting and indexed:
        return Verdict.HEADER
    return Verdict.PROBABLY_SET if row.words == [str(len(below))] else Verdict.SET


def _is_header(row: Row, used_below: set[str]) -> bool:
    """Every cell is a usual heading, and the members below are not named in the same way."""
    stems = [stem(word) for word in row.words if not is_number(word)]
    return (
        len(stems) > 1
        and all(map(_is_heading, stems))
        and {stem(word) for word in used_below}.isdisjoint(stems[1:])
    )


def _is_heading(word: str) -> bool:
    """Such as "Set name" or "Member B"."""
    parts = [part for part in _parts(word) if len(part) > 1]
    return bool(parts) and COLUMN_WORDS.issuperset(parts)


def _is_title(row: Row, below: Sequence[Row], spaced: bool) -> bool:
    if not any(map(_WORD.search, row.words)):
        return False
    members = [word for other in below if other.typed for word in other.words]
    if all(other.typed for other in below) and not any(map(_WORD.search, members)):
        return True
    if _is_header(below[0], {word for other in (row, *below[1:]) for word in other.words}):
        return True
    if not spaced and len(row.words) > 1:
        return False
    words_below = any(_WORD.search(word) for other in below[1:] for word in other.words)
    if _has_title_word(row) and (not words_below or " " in row.words[0]):
        return True
    return len(row.words) == 1 and _are_numeric(below) and len(below) > 1


def _has_title_word(row: Row) -> bool:
    return any(part in TITLE_WORDS for word in row.words for part in _parts(word))


def _are_numeric(rows: Sequence[Row]) -> bool:
    """Below any further headings there are only numbers, but for a first column of names."""
    body = list(dropwhile(lambda row: not any(map(is_number, row.words)), rows))
    return len(rows) - MOST_HEADINGS < len(body) > 0 and all(
        is_number(word) for row in body for word in row.words[1:]
    )


def _judge_above_numbers(row: Row, below: Sequence[Row], spaced: bool) -> Verdict:
    first, *others = row.words
    named_below = not all(is_number(other.words[0]) for other in below if other.words)
    if others and all(map(is_number, others)):
        return Verdict.UNSURE if _WORD.search(first) and not named_below else Verdict.SET
    if any(map(is_number, row.words)):
        return Verdict.UNSURE if _WORD.search(first) else Verdict.SET
    if len(below) > 1 and (any(map(_WORD.search, row.words)) or _is_numbered(row.words)):
        return Verdict.TITLE if spaced else Verdict.HEADER
    return Verdict.UNSURE


def _judge_above_names(row: Row, below: Sequence[Row], used_below: set[str]) -> Verdict:
    words = row.words
    stems_below = {stem(word) for word in used_below}
    new_stems = [stem(word) for word in words if stem(word) not in stems_below]
    if not any(map(_WORD.search, new_stems)):
        return Verdict.UNSURE if _labels_columns(words, used_below) else Verdict.SET
    usual = [word for word in new_stems if not COLUMN_WORDS.isdisjoint(_parts(word))]
    set_apart = below[0].line > row.line + 1 and below[-1].line - below[0].line == len(below) - 1
    signs_of_a_heading = (
        2 * len(usual) >= len(words) or stem(words[0]) in usual,
        _is_numbered(words[-2:]) and len(new_stems) == len(words),
        len(words) == 1 and all(len(other.words) > 1 for other in below),
        len(below) > 1 and set_apart,
        _has_title_word(row),
        all(other.typed for other in below),
        all(map(_WORD.search, words)) and not any(map(_WORD.search, used_below)),
        words[0][0].isupper() and all(word.islower() for word in used_below),
    )
    return Verdict.UNSURE if any(signs_of_a_heading) else Verdict.PROBABLY_SET


def _labels_columns(words: Sequence[str], used_below: set[str]) -> bool:
    """Such as "A,B,C" above words, or "e1,e2,e3" above members without numbers."""
    if _is_numbered(words):
        return not any(word[-1].isdecimal() for word in used_below)
    return (
        len(words) > 1
        and all(len(word) == 1 for word in words)
        and all(map(_WORD.search, used_below))
    )


def _is_numbered(words: Sequence[str]) -> bool:
    return len(words) > 1 and len({stem(word) for word in words}) == 1


def _parts(word: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", word.casefold())
