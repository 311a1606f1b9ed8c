"""JSON as text: parsed within the limits, and laid out so that people can edit it."""

import json
import re
from collections import Counter
from itertools import accumulate
from typing import Any

from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.values.names import quoted

_inline = json.JSONEncoder(ensure_ascii=False).encode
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


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Python would keep the last of two equal keys, and so lose a set without a word."""
    found = dict(pairs)
    if len(found) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The name {quoted(key)} is used twice in one JSON object.")
    return found


def json_text(document: object) -> str:
    """JSON with a line for each set or step, so that people can read and edit it."""
    return _laid_out(document, indent="") + "\n"


def _laid_out(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and any(isinstance(item, dict | list) for item in value.values()):
        lines = [f"{inner}{_inline(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _inline(item) for item in value) + f"\n{indent}]"
    return _inline(value)
