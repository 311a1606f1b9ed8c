"""The fenced block that asks for a figure or an exercise, and the place of a fault in it."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import NamedTuple

from ksp_core.model.errors import InputError
from ksp_core.model.prose import listed

_BEAT = re.compile(r"- (?P<name>[^:]+?)(?: in (?P<slot>[a-z]+))?(?::\s*(?P<text>.*))?")
_SETTING = re.compile(r"(?P<name>[a-z][a-z-]*):\s*(?P<text>.*)")


class ChapterError(InputError):
    """Its message begins with a file and a line."""


class SourceLine(NamedTuple):
    """Some text of a chapter, and where it stands."""

    file: Path
    number: int
    text: str = ""

    def fault(self, cause: str) -> ChapterError:
        return ChapterError(f"{self.file}, line {self.number}: {cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """An error that has no place yet gets this one."""
        try:
            yield
        except ChapterError:
            raise
        except InputError as error:
            raise self.fault(str(error)) from error


class BeatLine(NamedTuple):
    name: str
    #: The picture to show, if not the one that the beat is about.
    slot: str
    caption: SourceLine

    @property
    def key(self) -> str:
        """As the chapter wrote it."""
        return f"{self.name} in {self.slot}" if self.slot else self.name


class Block:
    """Lines of `name: value`, and a line of `- beat: caption` for each scene."""

    def __init__(self, heading: SourceLine, body: str) -> None:
        self.heading = heading
        self.beats: list[BeatLine] = []
        self._settings: list[tuple[str, SourceLine]] = []
        self._read: set[str] = set()
        for line in _joined(heading, body):
            if beat := _BEAT.fullmatch(line.text):
                caption = line._replace(text=beat["text"] or "")
                self.beats.append(BeatLine(beat["name"], beat["slot"] or "", caption))
            elif setting := _SETTING.fullmatch(line.text):
                self._settings.append((setting["name"], line._replace(text=setting["text"])))
            else:
                raise line.fault("Write either “name: value” or “- beat: caption” here.")

    def all(self, *names: str) -> list[tuple[str, SourceLine]]:
        self._read.update(names)
        return [(name, line) for name, line in self._settings if name in names]

    def get(self, name: str) -> SourceLine | None:
        lines = [line for _, line in self.all(name)]
        if len(lines) > 1:
            raise lines[1].fault(f"“{name}” is given twice.")
        return lines[0] if lines else None

    def need(self, name: str) -> SourceLine:
        line = self.get(name)
        if line is None or not line.text:
            raise (line or self.heading).fault(f"This block needs a line “{name}: …”.")
        return line

    def number(self, name: str, default: int | None = None, least: int = 0, most: int = 99) -> int:
        if default is not None and self.get(name) is None:
            return default
        line = self.need(name)
        with line.blamed():
            return whole_number(line.text, least, most)

    def refuse_unread(self) -> None:
        """A misspelled name must not pass in silence."""
        for name, line in self._settings:
            if name not in self._read:
                raise line.fault(none_called("setting", name, sorted(self._read)))


def whole_number(text: str, least: int, most: int) -> int:
    if not re.fullmatch("[0-9]{1,9}", text) or not least <= int(text) <= most:
        raise InputError(f"Expected a whole number from {least} to {most:,}, not “{text}”.")
    return int(text)


def one_of(kind: str, name: str, names: Collection[str]) -> str:
    if name not in names:
        raise InputError(none_called(kind, name, names))
    return name


def none_called(kind: str, name: str, names: Iterable[str]) -> str:
    """A refusal that helps.

    >>> none_called("lesson", "thta", ["theta", "path"])
    'There is no lesson “thta” here. Did you mean “theta”?'
    """
    known = list(names)
    close = get_close_matches(name, known, 1, 0.75)
    advice = f"Did you mean “{close[0]}”?" if close else f"There are: {listed(known, 40)}."
    return f"There is no {kind} “{name}” here. {advice}"


def _joined(heading: SourceLine, body: str) -> list[SourceLine]:
    """An indented line goes on from the one before."""
    lines: list[SourceLine] = []
    for number, text in enumerate(body.splitlines(), heading.number + 1):
        if text[:1].isspace() and lines:
            lines[-1] = lines[-1]._replace(text=f"{lines[-1].text} {text.strip()}".strip())
        elif text.strip():
            lines.append(SourceLine(heading.file, number, text.strip()))
    return lines
