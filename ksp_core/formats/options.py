"""What a user can say about a file when its extension and content do not settle how to read it."""

import shlex
from dataclasses import dataclass
from typing import Any

from ksp_core.model.errors import InputError

#: Each format's name in menus.
FORMATS = {
    "json": "Native JSON or trace",
    "text": "One set per line",
    "xlsx": "Excel workbook",
    "hif": "HIF",
    "hmetis": "hMETIS",
    "pace": "PACE hitting set",
    "dimacs": "DIMACS graph",
    "edgelist": "Edge list",
    "wmd": "PrefLib kidney pool",
}
#: The characters that each delimiter stands for. A space stands for all white space.
DELIMITERS = {
    "tab": "\t",
    "semicolon": ";；",
    "comma": ",，、،",
    "bar": "|",
    "space": " ",
    "any": ";；,，、،| ",
}


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to detection."""

    format: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    #: The first row is a title or holds the headings of the columns.
    header: bool | None = None
    #: The first column holds the names of the sets.
    names: bool | None = None
    #: Each column is a universe of its own, so that 1,1,1 has three elements.
    universes: bool = False
    #: The name of the sheet to read in a workbook.
    sheet: str | None = None

    def __post_init__(self) -> None:
        for option, choices in (("format", FORMATS), ("delimiter", DELIMITERS)):
            if getattr(self, option) not in (None, *choices):
                raise InputError(f"The {option} must be one of {', '.join(choices)}.")

    @classmethod
    def from_keywords(cls, options: dict[str, Any]) -> "ReadOptions":
        if unknown := [option for option in options if option not in cls.__dataclass_fields__]:
            raise InputError(f"There is no reading option called {unknown[0]}.")
        return cls(**options)


def setting(option: str, value: str | bool) -> str:
    """Name an option so that the words fit both the app and the command line.

    >>> setting("header", False)
    'set the reading option “header” to no (--no-header)'
    """
    if isinstance(value, bool):
        value, flag = ("yes", f"--{option}") if value else ("no", f"--no-{option}")
    else:
        flag = f"--{option} {shlex.quote(value)}"
    return f"set the reading option “{option}” to {value} ({flag})"
