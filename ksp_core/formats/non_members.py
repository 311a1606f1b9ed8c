"""Refusing words that stand among members and are none: arrows, ellipses, spreadsheet errors."""

import re
import unicodedata

from ksp_core.formats.text.quotes import ARROW
from ksp_core.formats.text.rows import Quoted, Row
from ksp_core.model.errors import InputError
from ksp_core.model.values.names import is_number, quoted

_SPREADSHEET_ERROR = re.compile(r"#(?:DIV/0!|N/A|REF!|VALUE!|NAME\?|NUM!|NULL!)")
_ELLIPSIS = re.compile(r"\w*+(?:\.{2,}+|…|\\[lc]?dots)\d*+")


def refuse_non_members(rows: list[Row], spaced: bool) -> None:
    """`spaced` says that spaces separate members, so that a sign could pass for one."""
    for row in rows:
        for word in row.words:
            if not (word.isalnum() or row.is_literal(word)) and (fault := _fault(row, word)):
                raise InputError(fault, row.place)
    words = {word for row in rows if spaced for word in row.words if not isinstance(word, Quoted)}
    if all(map(is_number, words - {"-"})):
        return  # among numbers, a dash is an empty cell
    for sign in sorted(filter(_is_sign, words)):
        if re.fullmatch(ARROW, sign) or (len(rows) > 1 and all(sign in row.cells for row in rows)):
            place = next(row.place for row in rows if sign in row.cells)
            raise InputError(
                f"{quoted(sign)} stands among the members. Write a set as “S1: a b c” "
                "or, if this sign is a member, put it in quotes.",
                place,
            )


def _fault(row: Row, word: str) -> str:
    if _SPREADSHEET_ERROR.fullmatch(word):
        return f"{word} is a spreadsheet's error, where a member should be."
    if isinstance(word, Quoted):
        return ""
    if _ELLIPSIS.fullmatch(word):
        return f"{quoted(word)} is not filled in. List every member."
    if word[0] in "<⟨" and ">" not in word and word is row.cells[0] and row.words[-1][-1] in ">⟩":
        return "write a set in braces, not in angle brackets."
    if sum(map(word.count, "{[(")) != sum(map(word.count, "}])")):
        return (
            f"{quoted(word)} has a bracket without its partner. Put the whole set in brackets, "
            "or this member in quotes."
        )
    return ""


def _is_sign(word: str) -> bool:
    return all(unicodedata.category(character).startswith(("P", "Sm")) for character in word)
