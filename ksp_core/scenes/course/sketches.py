"""Pictures for exercises that have no sets to show: a promised ratio, and sets of colors."""

from collections.abc import Sequence
from fractions import Fraction

from ksp_core.scenes.coloring.idea.sheet import CHIP_STEP, PALETTE, Sheet, drawn
from ksp_core.scenes.epsilon.plots import EPSILON_AXIS
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture
from ksp_core.scenes.scene import Frame, Node, Picture, Text

_DOT_STEP, _ROW_STEP = 16, 64


def promise_picture(found: int, promised: int, optima: Sequence[int]) -> Picture:
    """A row of dots for the packing that was found, and one for each supposed optimum."""
    rows = [(f"Found: {found} sets", found)]
    for optimum in optima:
        verdict = "possible" if found <= optimum <= promised * found else "impossible"
        rows.append((f"Optimum {optimum}, ratio {Fraction(optimum, found)}: {verdict}", optimum))
    nodes, texts = list[Node](), list[Text]()
    for row, (words, size) in enumerate(rows):
        y = 24 + row * _ROW_STEP
        texts.append(Text(words, 10, y, "left", strong=row > 0))
        nodes += (
            Node(f"{row} {at}", "", 16 + at * _DOT_STEP, y + 24, "token" if at < found else "slot")
            for at in range(size)
        )
    width = max(340, 20 + _DOT_STEP * max(promised * found, *optima, 0))
    height = max(len(rows), 3) * _ROW_STEP
    return Picture("The promise", width, height, (*nodes,), (), (*texts,), rigid=True)


def color_groups(groups: Sequence[Sequence[int]], note: str) -> Picture:
    """Each group of colors in a frame of its own."""
    width = max(map(len, groups)) * CHIP_STEP + 8

    def draw(sheet: Sheet) -> None:
        across = min(int(sheet.width // (width + 8)), 4, len(groups))
        for number, group in enumerate(groups):
            row, column = divmod(number, across)
            left, y = sheet.width / 2 + (column - across / 2) * (width + 8), 30 + 42 * row
            sheet.frames.append(Frame(left, y - 17, left + width, y + 17))
            if not group:
                sheet.texts.append(Text("none", left + width / 2, y))
            for at, color in enumerate(group):
                place = complex(left + 4 + (at + 0.5) * CHIP_STEP, y)
                sheet.nodes.append(PALETTE.chip(f"{group} {color}", color, place))

    return drawn("Sets of colors", note, draw)


def ratio_plot(k: int, whose: str) -> Picture:
    """(k+1)/3 + ε, over the limit that it never reaches."""
    limit, steps = (k + 1) / 3, list(EPSILON_AXIS.ticks)
    promise = [
        Point(step, limit + 1 / step, f"ε = 1/{step}: {limit + 1 / step:.2f}") for step in steps
    ]
    floor = [Point(step, limit, f"{limit:.2f}") for step in (steps[0], steps[-1])]
    y = Axis("promised ratio", {n / 3: str(Fraction(n, 3)) for n in range(k, k + 4)})
    curves = [Curve(whose, promise, "edge"), Curve("(k+1)/3", floor, "null", name_below=True)]
    return plot_picture("How good is it?", EPSILON_AXIS, y, curves, complex(560, 340), f"k = {k}")
