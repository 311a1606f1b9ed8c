"""An instance as an integer program in the LP format, which every solver reads.

Solvers accept few characters in names, so sets become x1, x2, … and elements e1, e2, … Comments
say which is which, and give the instance back with its own names.
"""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from ksp_core.formats.json_text import parse_json
from ksp_core.formats.native import instance_from_json
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.notes import with_summary
from ksp_core.model.prose import counted

_TITLE = "\\ Set packing: a variable for each set, and a row for each element.\n"
#: Some solvers refuse lines of more than 255 characters.
_COMMENT_WIDTH, _TERMS_IN_A_LINE = 200, 10


def write_lp(instance: Instance) -> str:
    r"""The program whose optimum is the size of a largest packing.

    >>> print(write_lp(Instance({"a": (1, 2), "b": (2,)})).partition("\n")[2], end="")
    \ x1 is "a": [1, 2]
    \ x2 is "b": [2]
    Maximize
     size: x1 + x2
    Subject To
     e1: x1 <= 1
     e2: x1 + x2 <= 1
    Binary
     x1 x2
    End
    """
    variables = {name: f"x{number}" for number, name in enumerate(instance.sets, 1)}
    rows = (
        f" e{number}: {_joined(map(variables.__getitem__, holders), ' + ')} <= 1"
        for number, holders in enumerate(instance.holders.values(), 1)
    )
    objective, binary = _joined(variables.values(), " + "), _joined(variables.values(), " ")
    lines = [*_legend(instance), "Maximize", f" size: {objective}", "Subject To", *rows]
    return _TITLE + "\n".join([*lines, "Binary", f" {binary}", "End\n"])


def instance_in_comments(text: str) -> Instance | None:
    """The instance of a file that `write_lp` wrote, unless the model was changed since."""
    if not text.startswith(_TITLE):
        return None
    legend = re.findall(r"(?m)^\\ x\d+ is (.*)", text.replace("\n\\+", ""))
    with suppress(InputError):
        instance = instance_from_json({"sets": parse_json("{" + ",".join(legend) + "}")})
        if write_lp(instance).split() == text.split():
            summary = f"LP model, {counted(len(instance.sets), 'set')}"
            return replace(instance, notes=with_summary(summary, instance.notes))
    return None


def _legend(instance: Instance) -> Iterator[str]:
    for number, (name, members) in enumerate(instance.sets.items(), 1):
        line = f" x{number} is {json.dumps(name)}: {json.dumps(members)}"
        pieces = (line[at : at + _COMMENT_WIDTH] for at in range(0, len(line), _COMMENT_WIDTH))
        yield "\\" + "\n\\+".join(pieces)


def _joined(terms: Iterable[str], sign: str) -> str:
    listed = list(terms)
    starts = range(0, len(listed), _TERMS_IN_A_LINE)
    return f"\n  {sign}".join(sign.join(listed[at : at + _TERMS_IN_A_LINE]) for at in starts)
