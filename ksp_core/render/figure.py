"""A picture with its title: alone as a figure, or fitted into a part of a page."""

from collections.abc import Mapping

from ksp_core.render.drawing import Box, Drawing, Label, Mark, enclosing, placed
from ksp_core.render.marks import MUTED, picture_marks
from ksp_core.render.typesetting import fitted, legend, paragraph
from ksp_core.scenes.scene import Picture

_MARGIN, _BARE_MARGIN = 12, 2
_NARROWEST = 420
#: Well within the largest length that TeX can handle.
_LONGEST_SIDE = 8000
_HEADING_SPACE = 10
_MOST_STRETCH = 1.8


def figure(picture: Picture, wording: Mapping[str, str]) -> Drawing:
    """The picture at its own size, under its title and over a legend in this `wording`."""
    content = picture_marks(picture)
    extent = _extent(picture, content)
    width = max(extent.width, _NARROWEST)
    heading = paragraph(Label(picture.title, 0, 9, size=15, bold=True), width)
    heading += paragraph(Label(_note(picture), 0, _below(heading) + 10, color=MUTED), width)
    top = _below(heading) + 6
    key, key_height = legend([picture], wording, width)
    marks = [
        *heading,
        *placed(content, (width - extent.width) / 2 - extent.left, top - extent.top),
        *placed(key, 0, top + extent.height + 6),
    ]
    box = Box(0, 0, width, top + extent.height + 6 + key_height)
    return _cut_out(picture.title, marks, box.grown(_MARGIN))


def bare_figure(picture: Picture) -> Drawing:
    """The picture alone, cropped to its ink, for a document that gives it a caption."""
    marks = picture_marks(picture)
    ink = enclosing(mark.box for mark in marks) if marks else _extent(picture, marks)
    return _cut_out(picture.title, marks, ink.grown(_BARE_MARGIN))


def _cut_out(title: str, marks: list[Mark], box: Box) -> Drawing:
    scale = min(1, _LONGEST_SIDE / max(box.width, box.height))
    marks = placed(marks, -box.left * scale, -box.top * scale, scale)
    return Drawing(title, box.width * scale, box.height * scale, tuple(marks))


def panel(picture: Picture, box: Box, most_zoom: float, title_size: float = 14) -> list[Mark]:
    """The picture under its title, enlarged by at most `most_zoom` and spread to fill the box."""
    heading = box._replace(bottom=box.top + title_size + _HEADING_SPACE)
    room = box._replace(top=heading.bottom)
    title = fitted(Label(picture.title, box.left, 0, size=title_size, bold=True), heading)
    beside = max((line.box.right + 10 for line in title), default=box.left)
    heading = heading._replace(left=min(beside, box.right - 60))
    note = fitted(Label(_note(picture), heading.left, 0, size=title_size, color=MUTED), heading)

    extent = _extent(picture, picture_marks(picture))
    across, down = room.width / extent.width, room.height / extent.height
    zoom = min(across, down, most_zoom)
    stretch = min(across / zoom, _MOST_STRETCH), min(down / zoom, _MOST_STRETCH)
    if picture.rigid:
        stretch = min(stretch), min(stretch)
    content = picture_marks(picture, stretch)
    extent = _extent(picture, content, stretch)
    zoom = min(zoom, room.width / extent.width, room.height / extent.height)
    x, y = (there - zoom * here for there, here in zip(room.center, extent.center, strict=True))
    return [*title, *note, *placed(content, x, y, zoom)]


def _note(picture: Picture) -> str:
    """On screen, a note may have to repeat the title."""
    return " · ".join(part for part in picture.note.split(" · ") if part != picture.title)


def _extent(picture: Picture, marks: list[Mark], stretch: tuple[float, float] = (1, 1)) -> Box:
    """The room the picture asks for, so that it keeps still from scene to scene, and any spill."""
    asked = Box(0, 0, max(picture.width, 1) * stretch[0], max(picture.height, 1) * stretch[1])
    return enclosing([asked, *(mark.box for mark in marks)])


def _below(lines: list[Label]) -> float:
    return lines[-1].box.bottom if lines else 0
