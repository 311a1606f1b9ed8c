"""A picture in the making, drawn once for a wide screen and once for a phone."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ksp_core.scenes.coloring.idea.example import COLORS
from ksp_core.scenes.coloring.palette import Palette
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text

PALETTE = Palette(COLORS)
CHIP_STEP = 27
_WIDE, _UPRIGHT_WIDTH = complex(680, 330), 350


@dataclass
class Sheet:
    is_upright: bool
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    frames: list[Frame] = field(default_factory=list)

    @property
    def width(self) -> float:
        return _UPRIGHT_WIDTH if self.is_upright else _WIDE.real

    def picture(self, title: str, note: str) -> Picture:
        lowest = max([one.y for one in self.nodes] + [one.y for one in self.texts])
        height = max(_WIDE.imag, lowest + 20)
        parts = (*self.nodes,), (*self.edges,), (*self.texts,), (*self.frames,)
        return Picture(title, self.width, height, *parts, note, rigid=True)


def drawn(title: str, note: str, draw: Callable[[Sheet], None]) -> Picture:
    wide, upright = Sheet(is_upright=False), Sheet(is_upright=True)
    draw(wide)
    draw(upright)
    return replace(wide.picture(title, note), upright=upright.picture(title, note))
