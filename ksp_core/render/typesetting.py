"""Text that has to fit: paragraphs broken into lines, and the legend."""

from collections.abc import Iterable, Iterator, Mapping

from ksp_core.render.drawing import Box, Label, Mark, placed
from ksp_core.render.geometry import polyline
from ksp_core.render.marks import MUTED, arrow, node_marks, stroked
from ksp_core.scenes.metrics import LABEL_SIZE, text_width
from ksp_core.scenes.roles import EDGE_STYLES, NODE_STYLES
from ksp_core.scenes.scene import Node, Picture

LINE_SPACING = 1.35
_LEGEND_LINE = 24


def paragraph(first: Label, width: float) -> list[Label]:
    """The label broken into lines of at most `width`, the first of them where the label is."""
    # Widths add up, so each word is measured once, at the size that `text_width` knows.
    room = width * LABEL_SIZE / first.size
    lines, used = [""], 0.0
    for word in first.text.split(" "):
        more = f" {word}" if lines[-1] else word
        used += text_width(more, first.bold)
        if used <= room:
            lines[-1] += more
        else:
            lines += _pieces(word, room, first.bold)
            used = text_width(lines[-1], first.bold)
    return [
        first._replace(text=line, y=first.y + index * first.size * LINE_SPACING)
        for index, line in enumerate(filter(None, lines))
    ]


def fitted(text: Label, box: Box) -> list[Label]:
    """The text in the box, in smaller type than the label's if that is what it takes."""
    while True:
        line_height = text.size * LINE_SPACING
        lines = paragraph(text._replace(y=box.top + line_height / 2), box.width)
        if len(lines) * line_height <= box.height:
            return lines
        text = text._replace(size=text.size * 0.92)


def legend(
    pictures: Iterable[Picture], wording: Mapping[str, str], width: float
) -> tuple[list[Mark], float]:
    """The roles in use, in lines of at most `width` from the origin down, and their height."""
    marks: list[Mark] = []
    x = height = 0.0
    for sample, meaning in _legend_entries(list(pictures), wording):
        label = Label(meaning, 40, 0, size=12.5, color=MUTED)
        if not marks or x + label.box.right > width:
            x, height = 0, height + _LEGEND_LINE
        marks += placed([*sample, label], x, height - _LEGEND_LINE / 2)
        x += label.box.right + 10
    return marks, height


def _legend_entries(
    pictures: list[Picture], wording: Mapping[str, str]
) -> Iterator[tuple[list[Mark], str]]:
    node_roles = {node.role for picture in pictures for node in picture.nodes}
    node_roles |= {
        one.role for picture in pictures for one in picture.regions if not one.on_pointing
    }
    edge_roles = {edge.role for picture in pictures for edge in picture.edges}
    for role, style in NODE_STYLES.items():
        if role in node_roles:
            tints = [node.tint for one in pictures for node in one.nodes if node.role == role]
            tint = tints[0] if tints and None not in tints else None
            shape = node_marks(Node("", "000", 0, 0, role, tint=tint))[0]
            yield placed([shape], 19, 0, 0.7), wording.get(f"node:{role}", style.meaning)
    arrows = {edge.role for picture in pictures for edge in picture.edges if edge.arrow}
    for edge_role, edge_style in EDGE_STYLES.items():
        if edge_role in edge_roles:
            course = polyline((2, 0), (34, 0))
            line = arrow(course, edge_role) if edge_role in arrows else [stroked(course, edge_role)]
            yield [*line], wording.get(f"edge:{edge_role}", edge_style.meaning)


def _pieces(word: str, room: float, bold: bool) -> list[str]:
    """The word, cut only if it is wider than a whole line."""
    pieces, used = [""], 0.0
    for character in word:
        used += text_width(character, bold)
        if used > room:
            pieces.append("")
            used = text_width(character, bold)
        pieces[-1] += character
    return pieces
