"""A worksheet or its answer key as a PDF, one problem a page."""

import math
from collections.abc import Sequence

from ksp_core.render.drawing import MUTED, Bounds, Drawing, Label, Mark, placed, polyline
from ksp_core.render.typesetting import LINE_SPACING, fitted, fitted_picture, legend
from ksp_core.scenes.worksheet import Worksheet, WorksheetPage

#: A4, with so deep a bottom margin that nothing is lost on US Letter.
_WIDTH, _HEIGHT = 794, 1123
_LEFT, _RIGHT, _BOTTOM = 52, _WIDTH - 52, 1010
#: Of one picture, and of each of two.
_PICTURE_HEIGHTS = 262, 212
_REMARK_HEIGHT = 68
_BLANK_HEIGHT = 34
_ENTRY_HEIGHT = 20


def worksheet_file(worksheet: Worksheet) -> bytes:
    from ksp_core.render.png_pdf import pdf

    return pdf((page(sheet, worksheet.title) for sheet in worksheet.pages), worksheet.title)


def page(sheet: WorksheetPage, title: str) -> Drawing:
    marks: list[Mark] = [
        Label(title, _LEFT, 56, 14, MUTED),
        Label(sheet.heading, _LEFT, 92, 22, bold=True),
        *fitted(Label(sheet.text, size=16), Bounds(_LEFT, 110, _RIGHT, 172)),
    ]
    if sheet.blanks:
        marks += _blank("Name", _WIDTH / 2, 56)
    top, height = 176.0, _PICTURE_HEIGHTS[len(sheet.pictures) > 1]
    for picture in sheet.pictures:
        marks += fitted_picture(picture, Bounds(_LEFT, top, _RIGHT, top + height), most_zoom=1.15)
        top += height + 6
    key, key_height = legend(sheet.pictures, sheet.legend, _RIGHT - _LEFT)
    marks += placed(key, _LEFT, top)
    top += key_height + 8
    if sheet.remark:
        room = Bounds(_LEFT, top, _RIGHT, top + _REMARK_HEIGHT)
        marks += fitted(Label(sheet.remark, size=13), room)
        top += _REMARK_HEIGHT
    bottom = _BOTTOM - _BLANK_HEIGHT * len(sheet.blanks)
    marks += _columns(sheet.entries, Bounds(_LEFT, top + 6, _RIGHT, bottom))
    for line, prompt in enumerate(sheet.blanks, 1):
        marks += _blank(prompt, _LEFT, bottom + line * _BLANK_HEIGHT - 8)
    return Drawing(title, _WIDTH, _HEIGHT, tuple(marks))


def _blank(prompt: str, left: float, y: float) -> list[Mark]:
    label = Label(f"{prompt}:", left, y, 14)
    rule = polyline(complex(label.box.right + 6, y + 7), complex(_RIGHT, y + 7))
    return [label, rule._replace(stroke=MUTED, width=0.6)]


def _columns(entries: Sequence[str], box: Bounds) -> list[Label]:
    if not entries:
        return []
    widest = max(Label(entry).box.width for entry in entries) + 14
    columns = min(max(int(box.width // widest), 1), 5)
    rows = math.ceil(len(entries) / columns)
    width = box.width / columns
    lines_each = math.ceil(widest / width)
    height = min(
        _ENTRY_HEIGHT * lines_each * (LINE_SPACING if lines_each > 1 else 1), box.height / rows
    )
    lines = []
    for index, entry in enumerate(entries):
        left, top = box.left + index // rows * width, box.top + index % rows * height
        lines += fitted(Label(entry), Bounds(left, top, left + width, top + height))
    return lines
