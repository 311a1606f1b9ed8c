"""Names of sets and elements, in a form that every later stage can show."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.prose import shortened
from ksp_core.model.values import Element

#: Control characters, invisible spaces, lone surrogates, and what XML forbids.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u200b\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
NUMBER = re.compile(r"[-+]?\d++(?:\.\d++)?(?:E[-+]\d\d)?", re.IGNORECASE)
#: 3.0, 3E+00 and ３, but neither 03 nor 3.5.
_RESPELLED = re.compile(r"-?(?:\d{1,15}\.0*|\d(?:\.\d{1,18})?[eE]\+[01]\d|[０-９]{1,15})")
LARGEST_INTEGER = 10**100
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def printable(text: str) -> str:
    r"""The text with accents composed, and each unprintable character spelled as its escape.

    >>> print(printable("a\tb\ud800"))
    a\tb\ud800
    """
    if text.isascii() and text.isprintable():
        return str(text)
    escaped = _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)
    return unicodedata.normalize("NFC", escaped)


def printable_prose(text: str) -> str:
    """Like `printable`, but line breaks stay."""
    return "\n".join(map(printable, re.split(r"\r\n?|\n", text.replace("\t", " "))))


def checked_name(text: str, place: str) -> str:
    limits.NAME_LENGTH.check(len(text), place)
    name = printable(text)
    limits.NAME_LENGTH.check(len(name), place)  # escapes make it longer
    if not name.strip():
        raise InputError("a name cannot be blank.", place=place)
    return name


def as_element(word: str) -> Element:
    """An integer if the word is one as Python would print it, so that a CSV equals its JSON.

    >>> as_element("7"), as_element("007")
    (7, '007')
    """
    return int(word) if _INTEGER.fullmatch(word) else word


def is_number(word: str) -> bool:
    return word.isdecimal() or NUMBER.fullmatch(word) is not None


def plain_number(word: str) -> str:
    """A whole number without what spreadsheets and numpy do to it. Other words stay as they are.

    >>> [plain_number(word) for word in ("3.0", "3.000e+00", "3.5", "03")]
    ['3', '3', '3.5', '03']
    """
    if (word.isascii() and word.isdecimal()) or not _RESPELLED.fullmatch(word):
        return word
    value = Decimal(word)
    return str(int(value)) if value == int(value) else word


def cell_name(coordinates: Iterable[object]) -> str:
    """One spelling for a member that is a tuple, however it was spaced.

    >>> cell_name([0, 1])
    '(0, 1)'
    """
    return f"({', '.join(map(str, coordinates))})"


def quoted(text: object) -> str:
    """The user's text, cut short and set off, for a message."""
    return f"“{printable(shortened(str(text), 50))}”"
