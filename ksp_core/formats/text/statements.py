"""Cutting text into statements, one for each set: `a b c`, `S1: a b c`, `S1 -> a b`, `S1 = {a, b}`.

A statement ends with its line or its closing bracket. One more pair of brackets may hold many
sets, as a Python list or dict does.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ksp_core.formats.names import quoted
from ksp_core.formats.options import setting
from ksp_core.formats.text.quotes import COMMENT, CSV_STRING, PYTHON_STRING, unquoted
from ksp_core.model import limits
from ksp_core.model.errors import InputError

_CLOSING = {"{": "}", "[": "]", "(": ")"}

#: A line such as "#1,#2" or "#N/A,3" starts with a member, and is no comment.
_COMMENT_LINE = r"(?:#(?![^\s#,;]++[ \t,;]{1,2}#\w|DIV/0!|N/A|REF!|VALUE!|NAME\?|NUM!)|%|//)[^\n]*+"
_RULE = r"[-=_*|:+ ]{3,}+(?![^\n])"
_LIST_MARKER = r"(?:[-*•]|\d{1,6}[.)]) ++"
_NOTHING = re.compile(
    rf"(?:[^\S\t]++|[\t,;| ]*+(?:\n|\Z)|{_COMMENT_LINE}|{_RULE})*+(?:{_LIST_MARKER})?"
)
_SEPARATORS = re.compile(r"(?:[^\S\n]|[,;.]|\$(?![^\s$,;]{1,100}+\$ *+[:=])|\\\\|and )*+")
_SEPARATORS_AND_LINES = re.compile(r"(?:[\s,;]++|(?:#|//)[^\n]*+)*+")
_END_OF_LINE = re.compile(r"(?:#|%|//)[^\n]*+|(?=\n)|\Z")

_BARE_NAME = r"""[^\s,;|:："“'{}\[\]()][^\n\t,;|:=："{}\[\]()]{0,1000}+"""
_NAME = rf"(?P<name>{CSV_STRING}|{_BARE_NAME})"
_LABEL = re.compile(rf"{_NAME}[ \t]*+(?P<sign>:=|[:=：])(?!//)(?P<gap>[^\S\n]*+)")
ARROW = r"(?:[-=–—]{1,2}>|<-|[→⇒⟶⟹↦←])"
_NAME_CHARACTER = r'[^\n\t,;|:=>→⇒"{}\[\]()]'
_SHORT_NAME = rf"""(?P<name>{CSV_STRING}|[^\s,;|:="“'{{}}\[\]()]{_NAME_CHARACTER}{{0,100}}?)"""
#: In "a->b b->c" and "a -> b -> c" the arrow names nothing.
_ARROW_LABEL = re.compile(
    rf"{_SHORT_NAME}[ \t]*+{ARROW}"
    rf"(?:[^\S\n]*+(?=[{{\[(])|(?![^\n;]*?{ARROW})(?:[^\S\n]++|(?=[^\s,]++[ ,]++\S)))"
)
_DASH_LABEL = re.compile(rf"{_SHORT_NAME} ++[-–—] ++(?!.*? [-–—] )(?P<body>.+)")
#: LaTeX's dollar signs around a whole row, and the way to a closing one.
_IN_DOLLARS = re.compile(r"\$\$?[^$ ,]*+[ ,][^$]++\$\$?[\s.,;]*+")
_TO_DOLLAR = re.compile(r"[^$\n]*+\$(?!\w)")
_BEFORE_BRACES = re.compile(r"(?P<name>\w{1,100}+)[ \t,;]++(?=\{)")

_OPENING = re.compile(r"\$?\\?([{\[(])")
_MEMBERS = rf"""(?:[^"'“‘#\\{{}}\[\]()]++|{PYTHON_STRING}|{COMMENT}|["'“‘#]|\\(?![{{}}]))*+"""
_SET = re.compile(
    r"(?P<call>(?:frozenset|set|tuple|list)\()?\$?\\?(?P<open>[{\[(])"
    rf"(?P<body>{_MEMBERS})"
    r"\\?(?P<close>[}\])])(?(call)\))"
)
_EMPTY_SET = re.compile(r"(?:frozen)?set\(\)|∅")
_REST_OF_ROW = re.compile(rf'(?:[^\n"]++|{CSV_STRING}|")*+')


class Statement(NamedTuple):
    line: int
    name: str | None
    #: The members, not yet split.
    body: str
    bracketed: bool

    @property
    def typed(self) -> bool:
        return self.bracketed or self.name is not None


def statements(text: str, *, labels: bool) -> list[Statement]:
    """With `labels` off, a colon or equals sign in a plain row is part of a member."""
    scanner = _Scanner(text, labels)
    found = []
    for statement in scanner.statements():
        found.append(statement)
        limits.SETS.check(len(found), f"Line {statement.line}")
    if scanner.tight_label and not all(statement.typed for statement in found[1:]):
        line, label = scanner.tight_label
        raise InputError(
            f"Line {line}: {quoted(label)} could name the set or begin its first member. For a "
            f"name, put a space after it. Otherwise {setting('names', False)}."
        )
    return _named_by_dashes(found) if labels else found


def _named_by_dashes(found: list[Statement]) -> list[Statement]:
    """A dash is also an empty cell, so it names sets only if it does on every line but a title."""
    plain = [statement for statement in found if not statement.typed]
    labels = {}
    for statement in plain:
        if label := _DASH_LABEL.fullmatch(statement.body):
            labels[statement] = unquoted(label["name"], python=False), label["body"]
        elif statement is not plain[0] or len(plain) < 3:
            return found
    if not any(re.search("[ ,]", body.strip()) for _, body in labels.values()):
        return found  # "1 - 2" is a pair
    return [Statement(one.line, *labels[one], False) if one in labels else one for one in found]


class _Scanner:
    def __init__(self, text: str, labels: bool) -> None:
        self.text, self.labels = text, labels
        self.position, self.line = 0, 1
        #: The first label with no space after it, as in "a:1 2", and its line.
        self.tight_label: tuple[int, str] | None = None

    def statements(self) -> Iterator[Statement]:
        while self._take(_NOTHING) and self.position < len(self.text):
            line, begin, name = self.line, self.position, self._row_label()
            if self._at_bracket(self.position):
                yield from self._bracketed_line(name)
            elif row := self._take(_REST_OF_ROW):
                body = row[0]
                if _IN_DOLLARS.fullmatch(self.text, begin, self.position) and "$" not in (
                    name or ""
                ):
                    body = body.rstrip().rstrip(".,;").strip("$")
                yield Statement(line, name, body, bracketed=False)

    def _row_label(self) -> str | None:
        if self.labels and _ARROW_LABEL.match(self.text, self.position):
            return self._label()
        label = _LABEL.match(self.text, self.position)
        if label is None or not self._at_bracket(label.end()):
            if before_braces := self._take(_BEFORE_BRACES):
                return before_braces["name"]
            if label is None or not self.labels or not self._names_plain_row(label):
                return None
        return self._label()

    def _names_plain_row(self, label: re.Match[str]) -> bool:
        """In "10:30 11:00" or "x=1,y=2" the sign belongs to the members."""
        end = self.text.find("\n", label.end())
        rest = self.text[label.end() : end if end >= 0 else None]
        if label["gap"] or label["sign"] == "：" or rest[:1] in ("", ",", ";"):
            return True
        if label["sign"] in rest or not label["name"][0].isalpha() or label["name"][-1] == " ":
            return False
        self.tight_label = self.tight_label or (self.line, label[0])
        return True

    def _bracketed_line(self, name: str | None) -> Iterator[Statement]:
        while True:
            if statement := self._set(name):
                yield statement
            else:
                yield from self._family()
            self._take(_SEPARATORS)
            if self._take(_END_OF_LINE):
                return
            name = self._label()

    def _family(self) -> Iterator[Statement]:
        line, opening = self.line, self._take(_OPENING)
        if opening is None:
            raise InputError(
                f"Line {line}: {self._ahead()} stands outside the brackets. "
                "A member that holds a bracket goes in quotes."
            )
        closing = re.compile(r"\\?" + re.escape(_CLOSING[opening[1]]))
        while self._take(_SEPARATORS_AND_LINES) and not self._take(closing):
            statement = self._set(self._label())
            if statement is None:
                raise self._not_a_set(line, opening[1])
            yield statement

    def _set(self, name: str | None) -> Statement | None:
        line = self.line
        if self._take(_EMPTY_SET):
            return Statement(line, name, "", bracketed=True)
        found = self._take(_SET)
        if found and _CLOSING[found["open"]] != found["close"]:
            raise InputError(f"Line {line}: “{found['open']}” is closed by “{found['close']}”.")
        return found and Statement(line, name, found["body"], bracketed=True)

    def _not_a_set(self, opened_on: int, opening: str) -> InputError:
        if _OPENING.match(self.text, self.position):
            return InputError(
                f"Line {self.line}: the set at {self._ahead()} is not closed, or holds further "
                "brackets. Members are names or numbers; one that holds a bracket goes in quotes."
            )
        return InputError(
            f"Line {opened_on}: “{opening}” is not closed, or holds both sets and single members."
        )

    def _label(self) -> str | None:
        label = self._take(_ARROW_LABEL) or self._take(_LABEL)
        if label is None:
            return None
        name = label["name"].strip().removesuffix(" &")
        # In "$A = \{1\}$" the dollar sign opens a formula. In "$A$ = {1}" it is part of the name.
        if (
            name[0] == "$"
            and "$" not in name.lstrip("$")
            and _TO_DOLLAR.match(self.text, label.end())
        ):
            name = name.lstrip("$").strip() or name
        return unquoted(name, python=False)

    def _at_bracket(self, position: int) -> bool:
        return any(form.match(self.text, position) for form in (_OPENING, _EMPTY_SET, _SET))

    def _ahead(self) -> str:
        return quoted(self.text[self.position : self.position + 20].partition("\n")[0])

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.position)
        if found:
            self.line += self.text.count("\n", self.position, found.end())
            self.position = found.end()
        return found
