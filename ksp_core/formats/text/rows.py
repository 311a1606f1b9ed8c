"""Rows of cells, which is what both text and workbooks come down to."""

import re
from typing import NamedTuple

_NUMBER = re.compile(r"[-+]?\d++(?:\.\d++)?(?:E[-+]\d\d)?", re.IGNORECASE)
_NUMBERS = re.compile(rf"[{{\[(]?(?:{_NUMBER.pattern}(?:[\s,;|]++|\b))++[}}\])]?", re.IGNORECASE)


class Quoted(str):
    """A cell or name that stood in quotes, and so means just what it says."""

    __slots__ = ()


class Row(NamedTuple):
    line: int
    #: Empty cells stay, so that each cell keeps its column.
    cells: list[str]
    name: str | None = None
    bracketed: bool = False
    #: Written with a label or in brackets, as neither a spreadsheet nor a title would be.
    typed: bool = False

    @property
    def place(self) -> str:
        return f"Line {self.line}"

    @property
    def words(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def is_literal(self, cell: str) -> bool:
        """A person put it in quotes. In a plain row they may be a spreadsheet's doing."""
        return isinstance(cell, Quoted) and self.typed


def is_number(word: str) -> bool:
    return word.isdecimal() or _NUMBER.fullmatch(word) is not None


def is_numbers(word: str) -> bool:
    """One number, or a list of them that stands in one cell."""
    return _NUMBERS.fullmatch(word) is not None


def stem(word: str) -> str:
    """What numbered names have in common.

    >>> stem("Member_2"), stem("member 10")
    ('member', 'member')
    """
    return word.rstrip("0123456789 _-.#").casefold()
