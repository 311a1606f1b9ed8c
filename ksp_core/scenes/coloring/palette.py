"""How a color is shown: by a tint and a symbol, or by its number where there are too many."""

from collections.abc import Iterable

from ksp_core.scenes.roles import SYMBOLS, TINTS
from ksp_core.scenes.scene import Node


def color_name(color: int, colors: float) -> str:
    """A number is marked and counted from 1, so that it cannot be taken for an element.

    >>> color_name(0, colors=12), color_name(0, colors=13)
    ('●', '#1')
    """
    return SYMBOLS[color] if colors <= len(SYMBOLS) else f"#{color + 1}"


class Palette:
    """A tint never stands for two colors. With too many colors, the first of `wanted` get one."""

    def __init__(self, colors: int, wanted: Iterable[int] = ()) -> None:
        self._colors = colors
        tinted = range(colors) if colors <= len(TINTS) else dict.fromkeys(wanted)
        self._tints = dict(zip(tinted, range(len(TINTS)), strict=False))

    def chip(self, node_id: str, color: int, at: complex) -> Node:
        """Pointing at a chip lights every other chip of its color."""
        name, tint = color_name(color, self._colors), self._tints.get(color)
        key = f"\n{name}"  # no set's name has a line break
        return Node(node_id, name, at.real, at.imag, "element", key, f"Color {name}", tint=tint)
