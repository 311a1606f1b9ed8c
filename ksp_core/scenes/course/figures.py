"""A figure of the course: a few beats of a reel, one picture at a time, in the chapter's words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from ksp_core.scenes.course.parts import Figure
from ksp_core.scenes.course.reel import Reel
from ksp_core.scenes.course.script import Beat, Line, one_of
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard

#: Without the paper's symbols, which the course does not need.
_TITLES = {"conflicts": "Conflict graph", "auxiliary": "Multigraph", "tokens": "The count"}


def figure_of(reel: Reel, beats: Sequence[Beat], caption: Callable[[Line], str]) -> Figure:
    """`caption` turns a beat's line into its text. A beat with none keeps the app's caption."""
    scenes: list[Scene] = []
    for beat in beats:
        with beat.caption.blamed():
            scene = reel.scene(beat.name)
            slot = one_of("picture", beat.slot or _focus(scene), scene.pictures)
        grows_from = scene.grows_from if scenes and slot == scene.focus else ""
        text = caption(beat.caption) or scene.caption
        scenes.append(replace(scene, caption=text, focus=slot, grows_from=grows_from))
    visit = reel.visit
    if visit and scenes[0].position and not scenes[0].task:
        visit = visit._replace(step=scenes[0].step, beat=scenes[0].beat)
    return Figure(pared(reel.board, scenes), visit)


def pared(board: Storyboard, scenes: Sequence[Scene], beside: Sequence[str] = ()) -> Storyboard:
    """Only the pictures in focus, in one panel, and those `beside` in a panel each.

    All that tells of the rest of the run is left out, as it would tell of later chapters too.
    """
    slots = dict.fromkeys(slot for one in scenes for slot in (one.grows_from, one.focus) if slot)

    def kept(pictures: Mapping[str, Picture]) -> dict[str, Picture]:
        return {
            slot: _retitled(slot, pictures[slot]) for slot in (*slots, *beside) if slot in pictures
        }

    lean = [
        Scene(
            number,
            scene.beat,
            scene.caption,
            kept(scene.pictures),
            focus=scene.focus,
            grows_from=scene.grows_from,
            position=replace(scene.position, pictures=kept(scene.position.pictures))
            if scene.position and scene.focus != "closeup"
            else None,
            task=scene.task,
        )
        for number, scene in enumerate(scenes)
    ]
    # A slot's name must fit all of its pictures.
    tabs = {slot: tab for row in board.rows for one in row.panels for slot, tab in one.tabs.items()}
    titles: dict[str, str] = {}
    for slot, picture in (entry for scene in lean for entry in scene.pictures.items()):
        if titles.setdefault(slot, picture.title) != picture.title:
            titles[slot] = tabs.get(slot, picture.title)
    panels = [Panel({slot: titles[slot] for slot in group}) for group in (slots, *zip(beside))]
    rows = tuple(Row((panel,)) for panel in panels)
    return Storyboard(board.title, tuple(lean), rows, tips=board.tips, legend=board.legend)


def _focus(scene: Scene) -> str:
    return scene.focus or next(iter(scene.pictures))


def _retitled(slot: str, picture: Picture) -> Picture:
    note = picture.note.removeprefix(picture.title).removeprefix(" · ")
    return replace(
        picture,
        title=_TITLES.get(slot, picture.title),
        note="" if note.startswith("packed sets") else note,
        texts=tuple(text for text in picture.texts if not text.text.startswith(("A₁", "B₁"))),
        upright=picture.upright and _retitled(slot, picture.upright),
    )


def sets_drawn(board: Storyboard) -> set[str]:
    pictures = [picture for scene in board.scenes for picture in scene.pictures.values()]
    keys = {node.key for one in pictures for node in one.nodes}
    keys |= {edge.key for one in pictures for edge in one.edges}
    keys |= {region.key for one in pictures for region in one.regions}
    # The keys of elements and colors begin with a line break, which no set's name has.
    return {key for key in keys if key and not key.startswith("\n")}
