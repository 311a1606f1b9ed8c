"""Scenes as 16:9 slides, with the pictures arranged as they are on screen."""

from collections.abc import Iterator, Sequence

from ksp_core.render.drawing import Box, Drawing, Label, Mark, placed
from ksp_core.render.figure import panel
from ksp_core.render.geometry import polyline, rounded
from ksp_core.render.marks import INK, MUTED, PAPER, RULE
from ksp_core.render.typesetting import fitted, legend
from ksp_core.scenes.scene import Panel, Picture, Scene, Storyboard

_WIDTH, _HEIGHT = 1280, 720
_LEFT, _RIGHT = 36, _WIDTH - 36
_CAPTION_TOP, _PICTURES_TOP, _FOOTER_TOP = 44, 140, 688
_CODE_ROWS, _CODE_WIDTH = 4, 450
_GAP = 18
_MOST_ZOOM = 1.7


def slide(board: Storyboard, index: int, slot: str | None = None) -> Drawing:
    """The scene with all its panels, or with the picture in `slot` alone."""
    scene = board.scenes[index]
    rows = [(1.0, [(1.0, scene.pictures[slot])])] if slot else _rows(board, scene)
    shown = [picture for _, panels in rows for _, picture in panels]
    key, key_height = legend(shown, board.legend, _RIGHT - _LEFT)
    marks = [*_words(board, scene), *placed(key, _LEFT, _FOOTER_TOP - key_height)]
    spans = _split(_PICTURES_TOP, _FOOTER_TOP - key_height - 6, [share for share, _ in rows])
    for (top, bottom), (_, panels) in zip(spans, rows, strict=True):
        columns = _split(_LEFT, _RIGHT, [share for share, _ in panels])
        for (left, right), (_, picture) in zip(columns, panels, strict=True):
            marks.append(polyline((left, top - 4), (right, top - 4))._replace(stroke=RULE))
            marks += panel(picture, Box(left, top, right, bottom), _MOST_ZOOM)
    return Drawing(board.title, _WIDTH, _HEIGHT, tuple(marks))


def _words(board: Storyboard, scene: Scene) -> list[Mark]:
    place = " · ".join(filter(None, (f"step {scene.step}", scene.beat, scene.status)))
    code = _pseudocode(board.pseudocode, scene.line)
    caption_end = min((mark.box.left - _GAP for mark in code), default=_RIGHT)
    caption = Box(_LEFT, _CAPTION_TOP, caption_end, _PICTURES_TOP - 10)
    footer = Box(_LEFT, _FOOTER_TOP, _RIGHT, _HEIGHT - 8)
    middle = _WIDTH / 2
    return [
        *fitted(Label(board.title, _LEFT, 0, 17, MUTED, bold=True), Box(_LEFT, 14, middle, 40)),
        *fitted(Label(place, _RIGHT, 0, 17, MUTED, "right"), Box(middle, 14, _RIGHT, 40)),
        *fitted(Label(scene.caption, _LEFT, 0, 23), caption),
        *code,
        *fitted(Label(board.footer, _LEFT, 0, 14, MUTED), footer),
    ]


def _pseudocode(lines: Sequence[str], lit: int | None) -> list[Mark]:
    """In short columns at the right, with the lit line in white on black."""
    marks: list[Mark] = []
    left = 0.0
    for first in range(0, len(lines), _CODE_ROWS):
        column = lines[first : first + _CODE_ROWS]
        width = max(Label(line, 0, 0).box.width for line in column) + 6
        for row, line in enumerate(column):
            band = Box(left, 19 * row, left + width, 19 * (row + 1))
            is_lit = first + row == lit
            marks.append(rounded(band, 3)._replace(fill=INK if is_lit else PAPER))
            marks.append(Label(line, left + 4, band.center[1], color=PAPER if is_lit else MUTED))
        left += width
    scale = min(1, _CODE_WIDTH / max(left, 1))
    return placed(marks, _RIGHT - scale * left, _CAPTION_TOP, scale)


def _rows(board: Storyboard, scene: Scene) -> list[tuple[float, list[tuple[float, Picture]]]]:
    """Each row's share and pictures, each picture with its own share. Empty panels drop out."""
    rows = []
    for row in board.rows:
        slots = ((part.share, front_slot(part, scene)) for part in row.panels)
        if pictures := [(share, scene.pictures[slot]) for share, slot in slots if slot]:
            rows.append((row.share, pictures))
    return rows


def front_slot(part: Panel, scene: Scene) -> str | None:
    slots = (slot for slot in (*scene.front, *part.tabs) if slot in part.tabs)
    return next((slot for slot in slots if slot in scene.pictures), None)


def _split(start: float, end: float, shares: Sequence[float]) -> Iterator[tuple[float, float]]:
    room = end - start - _GAP * (len(shares) - 1)
    for share in shares:
        length = room * share / sum(shares)
        yield start, start + length
        start += length + _GAP
