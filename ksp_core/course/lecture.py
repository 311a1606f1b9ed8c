"""The course as slides: each beat of a figure, each boxed statement, and each exercise."""

from collections.abc import Iterator
from itertools import cycle
from string import ascii_uppercase
from typing import NamedTuple

from ksp_core.course.parts import ChapterFigure, Course, Exercise, Passage, Prose
from ksp_core.course.prose import elements, plain_text
from ksp_core.render.drawing import Drawing
from ksp_core.render.slides import picture_slide, words_slide
from ksp_core.scenes.scene import Storyboard


class Slide(NamedTuple):
    """One sentence over a picture or, with no `board`, over a few `lines`."""

    title: str
    sentence: Prose
    board: Storyboard | None = None
    scene: int = 0
    lines: tuple[Prose, ...] = ()
    #: Where it stands in the course, both from 0. A chapter's title slide has no passage.
    chapter: int = 0
    passage: int | None = None


def slides_of(course: Course) -> list[Slide]:
    slides = []
    for number, chapter in enumerate(course.chapters):
        title = f"{number + 1}. {chapter.title}"
        slides.append(Slide(course.title, [title], chapter=number))
        for at, passage in enumerate(chapter.passages):
            slides += (one._replace(chapter=number, passage=at) for one in _slides(passage))
    return slides


def lecture_pdf(course: Course) -> bytes:
    from ksp_core.render.png_pdf import pdf

    slides = slides_of(course)
    pages = (_page(one, f"{at} / {len(slides)}") for at, one in enumerate(slides, 1))
    return pdf(pages, course.title)


def _page(slide: Slide, place: str) -> Drawing:
    sentence = plain_text(slide.sentence)
    if slide.board is None:
        return words_slide(slide.title, place, sentence, [*map(plain_text, slide.lines)])
    scene = slide.board.scenes[slide.scene]
    picture = scene.pictures[scene.focus]
    return picture_slide(slide.title, place, sentence, picture, slide.board.legend)


def _slides(passage: Passage) -> Iterator[Slide]:
    if passage.exercise:
        yield from _exercise(passage.title, passage.exercise, passage.figure)
        return
    yield from _statements(passage.title, passage.before)
    if passage.figure:
        board = passage.figure.board
        for at, scene in enumerate(board.scenes):
            yield Slide(passage.title, [scene.caption], board, at)
    yield from _statements(passage.title, passage.after)


def _statements(title: str, prose: Prose) -> Iterator[Slide]:
    for box in elements(prose, "blockquote"):
        lines = [line[2:] for line in elements(box[2:], "p", "li")]
        if lines:
            yield Slide(title, lines[0], lines=tuple(lines[1:]))


def _exercise(title: str, exercise: Exercise, figure: ChapterFigure | None) -> Iterator[Slide]:
    """The question alone, and its answer only on the next slide."""
    board = figure and figure.board
    options = tuple(option.text for option in exercise.options)
    if board and options:
        offered = (
            f" ({at})\u00a0{plain_text(text)}" for at, text in zip(cycle(ascii_uppercase), options)
        )
        yield Slide(title, [*exercise.question, *offered], board)
    else:
        yield Slide(title, exercise.question, board, lines=options)
    chosen = [f"{plain_text(one.text).rstrip('.')}. " for one in exercise.options if one.right]
    yield Slide(f"{title}: an answer", chosen + exercise.why, exercise.solution or board)
