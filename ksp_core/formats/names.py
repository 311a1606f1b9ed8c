"""Names of sets and elements, in a form that every later stage can show."""

import re
import unicodedata

from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Element
from ksp_core.model.prose import shortened

#: Control characters, invisible spaces, lone surrogates, and what XML forbids.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u200b\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def printable(text: str) -> str:
    r"""The text with accents composed, and each unprintable character spelled as its escape.

    >>> print(printable("a\tb\ud800"))
    a\tb\ud800
    """
    escaped = _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)
    return unicodedata.normalize("NFC", escaped)


def printable_prose(text: str) -> str:
    """Like `printable`, but line breaks stay."""
    return "\n".join(map(printable, re.split(r"\r\n?|\n", text.replace("\t", " "))))


def checked_name(text: str, place: str) -> str:
    limits.NAME_LENGTH.check(len(text), place)
    name = printable(text)
    limits.NAME_LENGTH.check(len(name), place)
    if not name.strip():
        raise InputError(f"{place}: a name cannot be blank.")
    return name


def as_element(word: str) -> Element:
    """An integer if the word is one as Python would print it, so that a CSV equals its JSON.

    >>> as_element("7"), as_element("007")
    (7, '007')
    """
    return int(word) if _INTEGER.fullmatch(word) else word


def quoted(text: object) -> str:
    """The user's text, cut short and set off, for a message."""
    return f"“{printable(shortened(str(text), 50))}”"
