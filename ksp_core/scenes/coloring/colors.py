"""How colors are shown: each as a chip, and sets as cards with a chip under each element.

A chip has a tint and a symbol, or a number where there are too many colors.
"""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from ksp_core.analysis.trial_pair import Culprit, TrialPair
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Element, Instance
from ksp_core.model.prose import counted
from ksp_core.scenes.figure import Figure, Marks
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import PAGE, label_of, widest
from ksp_core.scenes.metrics import node_width
from ksp_core.scenes.pictures.neighborhood import neighborhood
from ksp_core.scenes.roles import SYMBOLS, TINTS
from ksp_core.scenes.scene import Frame, Node, Picture, Text
from ksp_core.search.coloring.experiments import Coloring

_NOTE = "each element, with its color below it"
_CARD_HEIGHT = 54
_MOST_ROWS = 3
#: A picture this much narrower than its panel is drawn with larger labels.
_LEAST_WIDTH = 960
_MOST_ELEMENTS = 8
_GAP = 5
_ROOM_FOR_REST = 34
#: Two cards fit side by side on a phone, so one room serves both screens.
_COMPARING_ROOM, _VERDICT_HEIGHT = complex(350, 300), 44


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


@dataclass(frozen=True)
class Colored(Highlight):
    palette: Palette = field(kw_only=True)
    #: Elements that are ringed in these sets, for having the same color.
    culprits: Collection[Culprit] = ()


class _Cards:
    """Cards of one width for these sets. Of a large set they show some elements, culprits first."""

    def __init__(
        self, instance: Instance, names: Sequence[str], colors: int, culprits: Collection[Culprit]
    ) -> None:
        self._members = instance.sets
        self.elements: dict[str, list[Element]] = {}
        for name in names:
            members = instance.sets[name]
            ranked = sorted(members, key=lambda element: (element, name) not in culprits)
            self.elements[name] = [one for one in members if one in ranked[:_MOST_ELEMENTS]]
        self._name_width = widest(names) + 2 * _GAP
        widest_element = widest(element for name in names for element in self.elements[name])
        self._step = max(widest_element + 2, chip_width(colors)) + 3
        longest = max(len(instance.sets[name]) for name in names)
        self.width = self._name_width + min(longest, _MOST_ELEMENTS) * self._step + 3 * _GAP
        self.width += _ROOM_FOR_REST if longest > _MOST_ELEMENTS else 0

    def add_row(
        self, marks: Marks, names: Sequence[str], corner: complex, highlight: Colored
    ) -> None:
        for column, name in enumerate(names):
            self._add(marks, name, corner + column * self.width, highlight)

    def _add(self, marks: Marks, name: str, corner: complex, highlight: Colored) -> None:
        left, top, y = corner.real + _GAP, corner.imag, corner.imag + 35
        card, taken = len(marks.frames), {node.id for node in marks.nodes}
        marks.frames.append(Frame(left, top + 2, left + self.width - 2 * _GAP, top + 52))
        node = highlight.node(name, complex(left + self._name_width / 2, y), "outside")
        marks.nodes.append(node._replace(id=f"{card} {name}"))
        x = left + self._name_width
        for element in self.elements[name]:
            chip = highlight.palette.chip_of(element, complex(x + self._step / 2, y))
            if chip.id in taken:  # an earlier card has this element too
                chip = chip._replace(id=f"{chip.id}\n{card}")
            if (element, name) in highlight.culprits:
                chip = chip._replace(role="clash", lit=True)
            marks.nodes.append(chip._replace(faded=highlight.hides(name)))
            marks.texts.append(Text(label_of(element), chip.x, top + 13, strong=chip.lit))
            x += self._step
        if rest := len(self._members[name]) - len(self.elements[name]):
            marks.texts.append(Text(f"+{rest}", x, y, "left"))


class OutsideSetsFigure(Figure[Colored]):
    """A few rows of cards: the step's own sets, and those around them that find room."""

    slot = "colors"
    title = "Outside sets and their colors"
    phone_room = None

    def __init__(self, pair: TrialPair) -> None:
        graph = ConflictGraph(pair.instance, pair.experiment.packing)
        near = (name for name in neighborhood(graph, pair.step.add) if name not in graph.packed)
        wanted = list(dict.fromkeys([*pair.step.add, *near]))
        self._cards = _Cards(pair.instance, wanted, pair.colors, pair.culprits)
        across = int(PAGE.real // self._cards.width)
        most_rows = _MOST_ROWS if len(pair.step.add) > 2 * across else 2
        blamed = [culprit.set for culprit in pair.culprits]
        kept = sorted(wanted, key=lambda name: name not in blamed)[: most_rows * across]
        self.sets = tuple(name for name in wanted if name in kept)
        self.neighbors = graph.neighbors(*pair.step.add, *self.sets)
        self.elements = [element for name in self.sets for element in self._cards.elements[name]]
        self._hidden = len(pair.instance.sets) - len(pair.experiment.packing) - len(self.sets)
        columns = math.ceil(len(self.sets) / max(math.ceil(len(self.sets) / across), 2))
        self._rows = [self.sets[at : at + columns] for at in range(0, len(self.sets), columns)]
        width = max(_LEAST_WIDTH, columns * self._cards.width)
        self.room = complex(width, len(self._rows) * _CARD_HEIGHT)

    def draw(self, highlight: Colored, room: complex) -> Picture:
        marks, left = Marks(), (room.real - len(self._rows[0]) * self._cards.width) / 2
        for row, names in enumerate(self._rows):
            self._cards.add_row(marks, names, complex(left, row * _CARD_HEIGHT), highlight)
        return marks.picture(self.title, room, self._note(highlight.palette), flows=True)

    def _note(self, palette: Palette) -> str:
        notes = [_NOTE if palette.coloring else "not yet colored"]
        if palette.coloring and palette.colors > len(TINTS):
            notes.append(f"the number tells the color, as there are only {len(TINTS)} tints")
        if self._hidden:
            notes.append(f"{counted(self._hidden, 'more set')} hidden, but searched")
        return "; ".join(notes)


def compared_sets(
    instance: Instance, palette: Palette, rows: Sequence[tuple[str, Sequence[str]]], shown: int
) -> Picture:
    """Each row is a verdict over two sets. The first `shown` are drawn; the others keep room."""
    cards = _Cards(instance, [name for _, names in rows for name in names], palette.colors, ())
    marks, middle, step = Marks(), _COMPARING_ROOM / 2, _VERDICT_HEIGHT + _CARD_HEIGHT
    for row, (verdict, names) in enumerate(rows[:shown]):
        top = middle.imag + (row - len(rows) / 2) * step + _VERDICT_HEIGHT
        marks.texts.append(Text(verdict, middle.real, top - 12, strong=row == shown - 1))
        members = [Culprit(element, name) for name in names for element in instance.sets[name]]
        colors = [palette.coloring[one.element] for one in members]
        culprits = [one for one in members if colors.count(palette.coloring[one.element]) > 1]
        corner = complex(middle.real - cards.width, top)
        cards.add_row(marks, names, corner, Colored(palette=palette, culprits=culprits))
    return marks.picture("Do they overlap?", _COMPARING_ROOM, _NOTE, rigid=True)
