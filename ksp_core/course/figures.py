"""A figure of the course: a few beats of a story, one picture at a time, in the chapter's words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ksp_core.course.block import BeatLine, one_of
from ksp_core.course.given_sets import Facts
from ksp_core.course.parts import ChapterFigure, ExplorerStart
from ksp_core.course.prose import PassageWriter, plain_text
from ksp_core.scenes.figure import on_both_screens
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.scene import Picture, Scene, Storyboard
from ksp_core.scenes.story import Story, excerpt, one_panel

#: Without the paper's symbols, which the course does not need.
_TITLES = {"conflicts": "Conflict graph", "auxiliary": "Multigraph", "tokens": "The count"}
#: The chapters explain these pictures, so their notes stay only if sets are hidden.
_NEEDLESS_NOTES = (CardsFigure.note, ConflictsFigure.note)


class FigureSource(NamedTuple):
    """What a figure's beats are taken from, and the facts that a chapter may quote beside it."""

    #: Gives the title, the tips and the legend.
    board: Storyboard
    #: By the name of its beat.
    scene: Callable[[str], Scene]
    facts: Facts
    explorer: ExplorerStart | None = None

    def with_legend(self, legend: Mapping[str, str]) -> "FigureSource":
        return self._replace(board=replace(self.board, legend={**self.board.legend, **legend}))

    def with_beats(self, pictures: Mapping[str, Callable[[], Picture]]) -> "FigureSource":
        """With beats that only the course has. Each is drawn when a chapter asks for it."""

        def scene(beat: str) -> Scene:
            return scene_of(beat, pictures[beat]()) if beat in pictures else self.scene(beat)

        return self._replace(scene=scene)


def from_story(
    board: Storyboard, facts: Facts, explorer: ExplorerStart | None = None, numbered: bool = False
) -> FigureSource:
    """If `numbered`, a beat's name begins with its step. A name means its first scene."""
    scenes: dict[str, Scene] = {}
    for scene in board.scenes:
        beat = scene.beat.replace(":", "")  # in a chapter, a colon begins the caption
        scenes.setdefault(f"{scene.step} {beat}" if numbered else beat, scene)
    return FigureSource(board, lambda beat: scenes[one_of("beat", beat, scenes)], facts, explorer)


def from_picture(picture: Picture, facts: Facts, beat: str = "all") -> FigureSource:
    story = Story(picture.title)
    story.say(beat, "", picture)
    return from_story(story.storyboard(), facts)


def scene_of(beat: str, picture: Picture) -> Scene:
    return from_picture(picture, {}, beat).board.scenes[0]


def figure_of(
    source: FigureSource, beats: Sequence[BeatLine], writer: PassageWriter
) -> ChapterFigure:
    """A beat with no caption keeps the app's. A writer names the sets of its first figure."""
    scenes: list[Scene] = []
    for beat in beats:
        with beat.caption.blamed():
            scene = source.scene(beat.name)
            slot = one_of("picture", beat.slot or scene.focus, scene.pictures)
        grows_from = scene.grows_from if scenes and slot == scene.focus else ""
        scenes.append(replace(scene, focus=slot, grows_from=grows_from))
    board = retold(source.board, scenes)
    writer.sets = writer.sets or sets_drawn(board)
    captioned = tuple(
        replace(scene, caption=plain_text(writer.inline(beat.caption)) or scene.caption)
        for scene, beat in zip(board.scenes, beats, strict=True)
    )
    explorer = source.explorer
    if explorer and scenes[0].position and not scenes[0].task:
        explorer = explorer._replace(step=scenes[0].step, beat=scenes[0].beat)
    return ChapterFigure(replace(board, scenes=captioned), explorer)


def retold(board: Storyboard, scenes: Sequence[Scene], beside: Sequence[str] = ()) -> Storyboard:
    """Only the pictures in focus, in one panel, and those `beside` in a panel each.

    All that tells of the rest of the run is left out, as it would tell of later chapters too.
    """
    slots = dict.fromkeys(slot for one in scenes for slot in (one.grows_from, one.focus) if slot)

    def kept(pictures: Mapping[str, Picture]) -> dict[str, Picture]:
        return {
            slot: on_both_screens(pictures[slot], partial(_without_symbols, slot)).in_slot(slot)
            for slot in (*slots, *beside)
            if slot in pictures
        }

    story = Story(board.title)
    for scene in scenes:
        position = scene.position if scene.focus != "closeup" else None
        story.say(
            scene.beat,
            scene.caption,
            *kept(scene.pictures).values(),
            focus=scene.focus,
            front=(),
            grows_from=scene.grows_from,
            position=position and replace(position, pictures=kept(position.pictures)),
            task=scene.task,
        )
    # A tab is named after its pictures if they agree, and else as in the app.
    tabs = {slot: tab for row in board.rows for one in row.panels for slot, tab in one.tabs.items()}
    titles: dict[str, str] = {}
    for slot, picture in (entry for scene in story.scenes for entry in scene.pictures.items()):
        if titles.setdefault(slot, picture.title) != picture.title:
            titles[slot] = tabs.get(slot, picture.title)
    groups = (slots, *zip(beside))
    rows = [row for group in groups for row in one_panel({slot: titles[slot] for slot in group})]
    return replace(excerpt(board, story.scenes, rows), pseudocode=(), footer="", seeks=())


def sets_drawn(board: Storyboard) -> set[str]:
    pictures = [picture for scene in board.scenes for picture in scene.pictures.values()]
    parts = [part for one in pictures for part in (one.nodes, one.edges, one.regions)]
    keys = {mark.key for part in parts for mark in part}
    # The keys of elements and colors begin with a line break, which no set's name has.
    return {key for key in keys if key and not key.startswith("\n")}


def _without_symbols(slot: str, picture: Picture) -> Picture:
    return replace(
        picture,
        title=_TITLES.get(slot, picture.title),
        note="" if picture.note in _NEEDLESS_NOTES else picture.note,
        # In the conflict graph, the only texts are the names of layers.
        texts=() if slot == ConflictsFigure.slot else picture.texts,
    )
