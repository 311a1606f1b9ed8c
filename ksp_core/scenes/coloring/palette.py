"""How a color is shown: by a tint and a symbol, or by its number where there are too many."""

from collections.abc import Iterable

from ksp_core.model.instance import Element
from ksp_core.scenes.metrics import node_width
from ksp_core.scenes.roles import SYMBOLS, TINTS
from ksp_core.scenes.scene import Node
from ksp_core.search.coloring.experiments import Coloring


def color_name(color: int, colors: float) -> str:
    """A number is marked and counted from 1, so that it cannot be taken for an element.

    >>> color_name(0, colors=12), color_name(0, colors=13)
    ('●', '#1')
    """
    return SYMBOLS[color] if colors <= len(SYMBOLS) else f"#{color + 1}"


def chip_width(colors: int) -> float:
    """The room that each chip takes in a row of them."""
    return node_width(color_name(colors - 1, colors)) + 2


class Palette:
    """The colors of one trial. Without a `coloring`, no element has drawn its color yet."""

    def __init__(
        self, colors: int, coloring: Coloring | None = None, first: Iterable[Element] = ()
    ) -> None:
        """A tint never stands for two colors. If there are too few, they go to those of `first`."""
        self.colors, self.coloring = colors, coloring or {}
        wanted = dict.fromkeys(self.coloring[element] for element in first)
        tinted = range(colors) if colors <= len(TINTS) else wanted
        self._tints = dict(zip(tinted, range(len(TINTS)), strict=False))

    def chip(self, node_id: str, color: int, at: complex) -> Node:
        """Pointing at a chip lights every other chip of its color."""
        name, tint = color_name(color, self.colors), self._tints.get(color)
        key = f"\n{name}"  # no set's name has a line break
        return Node(node_id, name, at.real, at.imag, "element", key, f"Color {name}", tint=tint)

    def chip_of(self, element: Element, at: complex) -> Node:
        """It has the element's id, so that it glides from one picture to the next."""
        node_id = f"\nelement {element!r}"
        if not self.coloring:
            return Node(node_id, "?", at.real, at.imag, "element", tip=f"Element {element}")
        chip = self.chip(node_id, self.coloring[element], at)
        return chip._replace(tip=f"Element {element} drew color {chip.label}")
