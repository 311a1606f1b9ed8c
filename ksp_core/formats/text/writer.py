"""An instance as one named set per line."""

import re

from ksp_core.formats.text.labeled import RESERVED_NAMES
from ksp_core.model.instance import Element, Instance
from ksp_core.model.values.vocabulary import MISSING_WORDS

_PLAIN = re.compile(r"[^\W\d][\w′-]*|[0-9]+")


def write_text(instance: Instance) -> str:
    """Whatever the reader could take for more than a name goes in quotes.

    >>> print(write_text(Instance({"a": (1, "x"), "=1+1": ("New York",)})), end="")
    a: 1 x
    "=1+1": "New York"
    """
    lines = (f"{_word(n, RESERVED_NAMES)}: {members_text(m)}\n" for n, m in instance.sets.items())
    return "".join(lines) or "# no sets\n"


def members_text(members: tuple[Element, ...]) -> str:
    return " ".join(str(m) if isinstance(m, int) else _word(m, MISSING_WORDS) for m in members)


def _word(text: str, reserved: frozenset[str]) -> str:
    is_plain = _PLAIN.fullmatch(text) and text.casefold() not in reserved
    return text if is_plain else '"' + text.replace('"', '""') + '"'
