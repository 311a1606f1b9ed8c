"""JSON from outside: parsed within the limits, then taken apart with every type checked."""

import json
import re
from collections import Counter
from itertools import accumulate
from typing import Any, TypeVar

from ksp_core.formats.names import LARGEST_INTEGER, printable, quoted
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Element
from ksp_core.model.prose import shortened

T = TypeVar("T")

_KINDS: dict[type, str] = {dict: "an object", list: "a list", str: "text", int: "a whole number"}
_ALL_BUT_BRACKETS = re.compile(r'(?:"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++)++', re.DOTALL)
_DEPTH_CHANGE = {"[": 1, "{": 1, "]": -1, "}": -1}
#: What people write by habit, by the character at which the parser stops.
_ADVICE = {
    "'": " JSON takes double quotes only.",
    "“": " JSON takes straight double quotes only.",
    "/": " JSON has no comments.",
    "#": " JSON has no comments.",
    "]": " JSON allows no comma before a closing bracket.",
    "}": " JSON allows no comma before a closing bracket.",
    "": " The text ends too early.",
}


def parse_json(text: str) -> Any:
    limits.VALUES.check(sum(map(text.count, ",[]{}")))
    brackets = _ALL_BUT_BRACKETS.sub("", text)
    limits.NESTING.check(max(accumulate(map(_DEPTH_CHANGE.__getitem__, brackets)), default=0))
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, strict=False)
    except json.JSONDecodeError as error:
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        advice = _ADVICE.get(text[error.pos : error.pos + 1], "")
        raise InputError(
            f"Line {error.lineno}, column {error.colno}: not valid JSON. {cause}.{advice}"
        ) from error
    except InputError:
        raise
    except ValueError as error:
        raise InputError("A number in the JSON has thousands of digits.") from error


def expect(value: object, kind: type[T], what: str) -> T:
    """The value, if it is of this kind.

    >>> expect("3", int, "The step")
    Traceback (most recent call last):
    ksp_core.model.errors.InputError: The step must be a whole number, not "3".
    """
    if isinstance(value, kind) and not isinstance(value, bool):
        return value
    raise InputError(f"{what} must be {_KINDS[kind]}, not {shown(value)}.")


def required(holder: dict[str, Any], key: str, kind: type[T], owner: str) -> T:
    if key not in holder:
        raise InputError(f"{owner} has no “{key}”.")
    return expect(holder[key], kind, f"{owner}: “{key}”")


def optional(holder: dict[str, Any], key: str, kind: type[T], owner: str) -> T | None:
    return None if holder.get(key) is None else required(holder, key, kind, owner)


def set_names(holder: dict[str, Any], key: str, owner: str) -> tuple[str, ...]:
    what = f"{owner}: each name in “{key}”"
    return tuple(printable(expect(name, str, what)) for name in required(holder, key, list, owner))


def element_from_json(value: object, place: str) -> Element:
    if isinstance(value, int) and not isinstance(value, bool):
        return value if abs(value) < LARGEST_INTEGER else str(value)
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**53:
        return int(value)
    raise InputError(f"{shown(value)} is neither a whole number nor text in quotes.", place)


def check_version(version: object, newest: int, what: str) -> None:
    """A missing version is the first."""
    if version is None or version in range(1, newest + 1):
        return
    if isinstance(version, int) and version > newest:
        raise InputError(
            f"{what} has format version {shown(version)}, but this program reads up to version "
            f"{newest}. Update the program to open it."
        )
    raise InputError(f"{what} has the unknown format version {shown(version)}.")


def shown(value: object) -> str:
    """A value as JSON spells it, cut short for a message."""
    return printable(shortened(json.dumps(value, ensure_ascii=False), 40))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Python would keep the last of two equal keys, and so lose a set without a word."""
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The name {quoted(key)} is used twice in one JSON object.")
    return found
