"""The outside sets as cards: each element's name, and under it the color that it drew."""

import math
from collections.abc import Mapping, Sequence

from ksp_core.model.instance import Element
from ksp_core.model.prose import counted
from ksp_core.scenes.coloring.palette import Palette, color_name
from ksp_core.scenes.coloring.story import Story
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import label_of, widest
from ksp_core.scenes.metrics import node_width
from ksp_core.scenes.roles import TINTS
from ksp_core.scenes.scene import Frame, Node, Picture, Text

_TITLE = "Outside sets and their colors"
_WIDTH = 1320
_ROW_HEIGHT = 54
_MOST_ROWS = 3
#: A picture this much narrower than its panel is drawn with larger labels.
_LEAST_WIDTH = 960
_MOST_ELEMENTS = 8
_GAP = 5
_ROOM_FOR_REST = 34


class Cards:
    """Laid out once, so that only the colors change. `sets` are those that found room."""

    def __init__(self, story: Story, wanted: Sequence[str]) -> None:
        self._story = story
        members = story.instance.sets
        self._elements = {name: self._shown_elements(name) for name in wanted}
        elements = [element for name in wanted for element in self._elements[name]]
        self._name_width = widest(wanted) + 2 * _GAP
        self._chip_width = (
            max(widest(elements), node_width(color_name(story.colors - 1, story.colors))) + 5
        )
        longest = max(len(members[name]) for name in wanted)
        self._width = self._name_width + min(longest, _MOST_ELEMENTS) * self._chip_width + 3 * _GAP
        self._width += _ROOM_FOR_REST * (longest > _MOST_ELEMENTS)
        across = int(_WIDTH // self._width)
        room = _MOST_ROWS if len(story.step.add) > 2 * across else 2
        blamed = [culprit.set for culprit in story.culprits]
        kept = sorted(wanted, key=lambda name: name not in blamed)[: room * across]
        self.sets = tuple(name for name in wanted if name in kept)
        rows = max(math.ceil(len(self.sets) / across), min(2, len(self.sets)))
        self._columns = math.ceil(len(self.sets) / rows)
        rows = math.ceil(len(self.sets) / self._columns)
        self._size = complex(max(_LEAST_WIDTH, self._columns * self._width), rows * _ROW_HEIGHT)

    @property
    def elements(self) -> list[Element]:
        return [element for name in self.sets for element in self._elements[name]]

    def picture(
        self,
        highlight: Highlight,
        colored: tuple[Mapping[Element, int], Palette] | None,
        blames: bool = False,
    ) -> Picture:
        """Before a coloring the chips are blank. `blames` singles out the two culprits."""
        members, culprits = self._story.instance.sets, self._story.culprits if blames else ()
        nodes, texts, frames = [], [], []
        for number, name in enumerate(self.sets):
            row, column = divmod(number, self._columns)
            left = (self._size.real + (2 * column - self._columns) * self._width) / 2
            top, x = row * _ROW_HEIGHT, left + _GAP + self._name_width
            frames.append(Frame(left + _GAP, top + 2, left + self._width - _GAP, top + 52))
            nodes.append(
                highlight.node(name, complex(x - self._name_width / 2, top + 35), "outside")
            )
            for element in self._elements[name]:
                at = complex(x + self._chip_width / 2, top + 35)
                chip = _chip(f"{name}\n{len(nodes)}", element, at, colored)
                if (element, name) in culprits:
                    chip = chip._replace(role="clash", lit=True)
                nodes.append(chip._replace(faded=highlight.hides(name)))
                texts.append(Text(label_of(element), at.real, top + 13, strong=chip.lit))
                x += self._chip_width
            if rest := len(members[name]) - len(self._elements[name]):
                texts.append(Text(f"+{rest}", x, top + 35, "left"))
        size, note = self._size, self._note(colored is not None)
        return Picture(
            _TITLE, size.real, size.imag, (*nodes,), (), (*texts,), (*frames,), note, flows=True
        )

    def _shown_elements(self, name: str) -> list[Element]:
        members = self._story.instance.sets[name]
        first = sorted(members, key=lambda element: (element, name) not in self._story.culprits)
        return [element for element in members if element in first[:_MOST_ELEMENTS]]

    def _note(self, is_colored: bool) -> str:
        story = self._story
        notes = ["each element, with its color below it" if is_colored else "not yet colored"]
        if is_colored and story.colors > len(TINTS):
            notes.append(f"the number tells the color, as there are only {len(TINTS)} tints")
        if hidden := len(story.instance.sets) - len(story.experiment.packing) - len(self.sets):
            notes.append(f"{counted(hidden, 'more set')} hidden, but searched")
        return "; ".join(notes)


def _chip(
    node_id: str,
    element: Element,
    at: complex,
    colored: tuple[Mapping[Element, int], Palette] | None,
) -> Node:
    if colored is None:
        return Node(node_id, "?", at.real, at.imag, "element", tip=f"Element {element}")
    coloring, palette = colored
    chip = palette.chip(node_id, coloring[element], at)
    return chip._replace(tip=f"Element {element} drew color {chip.label}")
