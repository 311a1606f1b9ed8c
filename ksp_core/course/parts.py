"""A built course. The page, the file and the lecture are all made from this."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.scenes.scene import Storyboard

#: Formatted text: strings, and elements as [tag, attributes, *children]. No string is ever markup.
Prose = list[Any]


class ExplorerStart(NamedTuple):
    """Where "Open in the explorer" leads."""

    instance: Instance
    settings: Settings
    step: int = 0
    beat: str = "start"


class ChapterFigure(NamedTuple):
    board: Storyboard
    explorer: ExplorerStart | None = None


class Option(NamedTuple):
    text: Prose
    right: bool
    reply: Prose
    #: What this answer would mean, drawn.
    board: Storyboard | None


class TokenBudget(NamedTuple):
    """A count of tokens. The reader gives the most `rivals`, or the least `supply`, that fits."""

    packed: int
    supply: int
    rivals: int
    price: int
    asked: str


@dataclass(frozen=True)
class Exercise:
    """Answered by one of its `options`, by a number for its `budget`, or else in its figure."""

    question: Prose
    #: Shown once it is solved.
    why: Prose
    options: tuple[Option, ...] = ()
    budget: TokenBudget | None = None
    #: The answer drawn, for the lecture.
    solution: Storyboard | None = None


@dataclass(frozen=True)
class Passage:
    """A few paragraphs and their one figure, which a phone shows between `before` and `after`."""

    title: str
    before: Prose
    after: Prose
    figure: ChapterFigure | None = None
    exercise: Exercise | None = None


class Chapter(NamedTuple):
    title: str
    passages: tuple[Passage, ...]


class GlossaryTerm(NamedTuple):
    name: str
    #: Every way in which the chapters write it, in lower case.
    forms: tuple[str, ...]
    meaning: Prose


class Course(NamedTuple):
    title: str
    chapters: tuple[Chapter, ...]
    terms: tuple[GlossaryTerm, ...]
    #: What follows the terms in the glossary.
    appendix: Prose
