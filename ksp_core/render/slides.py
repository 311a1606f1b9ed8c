"""Scenes as 16:9 slides, with the pictures arranged as they are on screen."""

from collections.abc import Iterator, Sequence

from ksp_core.render.drawing import Box, Drawing, Label, Mark, placed
from ksp_core.render.figure import panel
from ksp_core.render.geometry import polyline
from ksp_core.render.marks import MUTED, RULE
from ksp_core.render.typesetting import fitted, legend
from ksp_core.scenes.scene import Panel, Picture, Scene, Storyboard

_WIDTH, _HEIGHT = 1280, 720
_LEFT, _RIGHT = 36, _WIDTH - 36
_PICTURES_TOP, _FOOTER_TOP = 132, 688
_GAP = 18
_MOST_ZOOM = 1.7


def slide(board: Storyboard, index: int, slot: str | None = None) -> Drawing:
    """The scene with all its panels, or with the picture in `slot` alone."""
    scene = board.scenes[index]
    rows = [(1.0, [(1.0, scene.pictures[slot])])] if slot else _rows(board, scene)
    shown = [picture for _, panels in rows for _, picture in panels]
    key, key_height = legend(shown, board.legend, _RIGHT - _LEFT)
    marks = [*_words(board, index), *placed(key, _LEFT, _FOOTER_TOP - key_height)]
    spans = _split(_PICTURES_TOP, _FOOTER_TOP - key_height - 6, [share for share, _ in rows])
    for (top, bottom), (_, panels) in zip(spans, rows, strict=True):
        columns = _split(_LEFT, _RIGHT, [share for share, _ in panels])
        for (left, right), (_, picture) in zip(columns, panels, strict=True):
            marks.append(polyline((left, top - 4), (right, top - 4))._replace(stroke=RULE))
            marks += panel(picture, Box(left, top, right, bottom), _MOST_ZOOM)
    return Drawing(board.title, _WIDTH, _HEIGHT, tuple(marks))


def _words(board: Storyboard, index: int) -> list[Mark]:
    scene = board.scenes[index]
    place = " · ".join(filter(None, (f"step {scene.step}", scene.beat, scene.status)))
    line = (
        ""
        if scene.line is None
        else f"Line {scene.line + 1}: {board.pseudocode[scene.line].strip()}"
    )
    footer = board.footer if index == len(board.scenes) - 1 and board.footer else line
    middle = _WIDTH * 0.55
    return [
        *fitted(Label(board.title, _LEFT, 0, 17, MUTED, bold=True), Box(_LEFT, 16, middle, 42)),
        *fitted(Label(place, _RIGHT, 0, 17, MUTED, "right"), Box(middle, 16, _RIGHT, 42)),
        *fitted(Label(scene.caption, _LEFT, 0, 24), Box(_LEFT, 48, _RIGHT, _PICTURES_TOP - 10)),
        *fitted(Label(footer, _LEFT, 0, 14, MUTED), Box(_LEFT, _FOOTER_TOP, _RIGHT, _HEIGHT - 4)),
    ]


def _rows(board: Storyboard, scene: Scene) -> list[tuple[float, list[tuple[float, Picture]]]]:
    """Each row's share and pictures, each picture with its own share. Empty panels drop out."""
    rows = [
        (row.share, [(part.share, shown) for part in row.panels if (shown := _front(part, scene))])
        for row in board.rows
    ]
    return [(share, panels) for share, panels in rows if panels]


def _front(part: Panel, scene: Scene) -> Picture | None:
    slots = [slot for slot in (*scene.front, *part.tabs) if slot in part.tabs]
    return next((scene.pictures[slot] for slot in slots if slot in scene.pictures), None)


def _split(start: float, end: float, shares: Sequence[float]) -> Iterator[tuple[float, float]]:
    room = end - start - _GAP * (len(shares) - 1)
    for share in shares:
        length = room * share / sum(shares)
        yield start, start + length
        start += length + _GAP
