"""Patterns for quotes, comments and labels. Rows quote as CSV does, and brackets as Python does."""

import re

from ksp_core.formats.text.rows import Quoted

#: A quote opens only at the start of a cell and closes only at its end, so O'Brien needs none.
_START = r"(?<![^\s,;|，、،；:={\[(])"
_END = r"(?![^\s,;|，、،；:=}\])\\])"
_CURLY = r"“[^“”\n]*+”|‘[^‘’\n]*+’"

CSV_STRING = rf"""{_START}(?:"(?:[^"]++|"")*+"|'[^'\n]*+'|{_CURLY}){_END}"""
PYTHON_STRING = rf"""{_START}(?:"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'|{_CURLY}){_END}"""
#: After members. In "Room #3", "red, #blue" and "5 % off,x" the sign is part of a member.
COMMENT = (
    r"(?<!\S)(?:(?:#|//)(?=\s|\Z)|%(?= [^,;\t\n]{0,200}+(?![^\n]))"
    r"|(?<=[^,;\t] )(?:#(?=[^\W\d])|//))[^\n]*+"
)

ARROW = r"(?:[-=–—]{1,2}>|<-|[→⇒⟶⟹↦←])"
#: What is attached to a name and so is part of it: bag[0], sets[[1]], S_{1}, f(x).
INDEX = r"(?<=\w)(?:\[\[\w++\]\]|\[[\w.'\x22]++\]|\{\w++\}|\(\w++\))"
_NAME_START = r"""[^\s,;|:=："“'{}\[\]()]"""
_NAME_REST = rf"""(?:(?!{ARROW})[^\n\t,;|:=："{{}}\[\]()]|{INDEX}){{0,1000}}+"""
#: "S1:", "S1 =" or "S1 ->", and the space after it.
LABEL = (
    rf"(?!Unnamed: 0)(?P<name>{CSV_STRING}|=?{_NAME_START}{_NAME_REST})[ \t]*+"
    rf"(?P<sign>{ARROW}|:=|[:=：])(?!//)(?P<gap>[^\S\n]*+)"
)

_ESCAPE = re.compile(r"""\\(?:([\\'"/])|u([0-9a-fA-F]{4}))""")


def unquoted(word: str, *, python: bool) -> str:
    r"""What a word says, as `Quoted` if it stands in quotes.

    Only quotes, backslashes and \u are escapes, so that "\beta" stays as typed.

    >>> print(unquoted('"5"" disk"', python=False), unquoted(r"'it\'s \beta'", python=True))
    5" disk it's \beta
    """
    if len(word) < 2 or word[0] + word[-1] not in ('""', "''", "“”", "‘’"):
        return word
    inner = word[1:-1].replace("\n", " ")
    if not python:
        return Quoted(inner.replace('""', '"') if word[0] == '"' else inner)
    escaped = _ESCAPE.sub(lambda found: found[1] or chr(int(found[2], 16)), inner)
    # JSON spells a rare character as two surrogates, which UTF-16 joins again.
    return Quoted(escaped.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass"))
