"""How a color is shown: always by its number, and by a tint for as long as the tints last."""

from collections.abc import Iterable

from ksp_core.scenes.roles import TINTS
from ksp_core.scenes.scene import Node


def color_name(color: int) -> str:
    """Marked and counted from 1, so that it cannot be taken for an element.

    >>> color_name(0)
    '#1'
    """
    return f"#{color + 1}"


class Palette:
    """A tint never stands for two colors. With too many colors, the first of `wanted` get one."""

    def __init__(self, colors: int, wanted: Iterable[int]) -> None:
        tinted = range(colors) if colors <= len(TINTS) else dict.fromkeys(wanted)
        self._tints = dict(zip(tinted, range(len(TINTS)), strict=False))

    def chip(self, node_id: str, color: int, at: complex) -> Node:
        """Pointing at a chip lights every other chip of its color."""
        name, tint = color_name(color), self._tints.get(color)
        key = f"\n{name}"  # no set's name has a line break
        return Node(node_id, name, at.real, at.imag, "element", key, f"Color {name}", tint=tint)
