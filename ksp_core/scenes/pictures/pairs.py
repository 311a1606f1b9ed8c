"""The gain, ready to be counted: each set that leaves beside one that enters, and what is left."""

import math

from ksp_core.model.improvement import Improvement, TailChange
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.scenes.figure import Figure, Marks
from ksp_core.scenes.highlight import Highlight, highlight_of
from ksp_core.scenes.layout.bipartite import Group, bipartite
from ksp_core.scenes.layout.plane import HALF, is_upright, widest
from ksp_core.scenes.layout.vertices import replacements
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Picture, Text

#: A set that leaves and a set that enters. One that has no partner stands beside None.
Pair = tuple[str | None, str | None]
#: The places of a pair's two sets.
_PairPlaces = tuple[complex, complex]

_SIDES = ("out", "in")
_MOST_BANDS = 2
_BAND_HEIGHT = 104
_ROW_NAMES_WIDTH = 44
_SUM_HEIGHT = 36
_LEAST_WIDTH = 440
_HEADER = 30


def pair_up(instance: Instance, step: Improvement) -> list[Pair]:
    """Every entering set with a leaving one, which it meets if that can be; those with none last.

    >>> path = Instance({"ab": (1, 2), "bc": (2, 3), "cd": (3, 4)})
    >>> pair_up(path, Improvement("swap", ("ab", "cd"), ("bc",)))
    [('bc', 'ab'), (None, 'cd')]
    """
    replaced: dict[str, str] = {}

    def unpaired(group: TailChange | Improvement) -> tuple[list[str], list[str]]:
        taken = set(replaced.values())
        entering = [name for name in group.add if name not in replaced]
        return entering, [name for name in group.remove if name not in taken]

    # A tail change is an even exchange, so its sets pair among themselves.
    for tail in step.tails:
        replaced |= replacements(instance, *unpaired(tail))
    replaced |= replacements(instance, *unpaired(step))
    replaced |= zip(*unpaired(step), strict=False)
    in_tails = {name for tail in step.tails for name in tail.add}
    order = sorted(step.add, key=lambda name: (name not in replaced, name not in in_tails))
    _, lost = unpaired(step)
    return [*((replaced.get(new), new) for new in order), *((old, None) for old in lost)]


def sum_text(step: Improvement) -> str:
    gain = len(step.add) - len(step.remove)
    result = f"{-gain:,} lost" if gain < 0 else f"{gain:,} gained"
    return f"{len(step.add):,} in − {len(step.remove):,} out = {result}"


class PairsFigure(Figure[Highlight]):
    """The sets that leave face those that enter. Of too many pairs, the last are drawn."""

    slot = "closeup"
    title = "Close-up"
    room = HALF

    def __init__(self, instance: Instance, step: Improvement) -> None:
        self._step, pairs = step, pair_up(instance, step)
        #: The entering sets that are left over.
        self.spare = [new for old, new in pairs if new and old is None]
        self._pitch = widest((*step.add, *step.remove)) + 22
        self._across = int((HALF.real - _ROW_NAMES_WIDTH) // self._pitch)
        self._shown = pairs[-self._across * _MOST_BANDS :]
        self._note = f"{step.kind}: {len(step.add)} in, {len(step.remove)} out"
        if hidden := len(pairs) - len(self._shown):
            self._note += f"; {counted(hidden, 'pair')} hidden"

    def show_gain(self) -> Picture:
        return self.show(highlight_of(self._step, lit=self.spare))

    def draw(self, highlight: Highlight, room: complex) -> Picture:
        places, texts, size = self._in_lines(room) if is_upright(room) else self._in_bands()
        nodes, arrows = [], []
        for (old, new), (left, entered) in zip(self._shown, places, strict=True):
            for name, at, lack in ((new, entered, "−1"), (old, left, "+1")):
                if name is None:
                    texts.append(Text(lack, at.real, at.imag, strong=True))
                else:
                    nodes.append(highlight.node(name, at, "entering" if name == new else "leaving"))
            if old is not None and new is not None:
                arrows.append(_arrow(old, new, highlight))
        texts.append(Text(sum_text(self._step), size.real / 2, size.imag + 14, strong=True))
        return Marks(nodes, arrows, texts).picture(self.title, size + _SUM_HEIGHT * 1j, self._note)

    def _in_bands(self) -> tuple[list[_PairPlaces], list[Text], complex]:
        """A row that is too long goes on in a second band."""
        count = len(self._shown)
        bands = math.ceil(count / self._across)
        across = math.ceil(count / bands)
        width = max(_LEAST_WIDTH, _ROW_NAMES_WIDTH + across * self._pitch)
        length = max(across * self._pitch, _BAND_HEIGHT)  # never an upright room
        left = (width - length + _ROW_NAMES_WIDTH) / 2
        band = _face_to_face(across, complex(length, _BAND_HEIGHT))
        corners = [complex(left, 2 + number * _BAND_HEIGHT) for number in range(bands)]
        places = [(corner + out, corner + into) for corner in corners for out, into in band]
        names = [
            Text(word, left - 10, at.imag, "right")
            for first in places[::across]
            for word, at in zip(_SIDES, first, strict=True)
        ]
        return places[:count], names, complex(width, 4 + bands * _BAND_HEIGHT)

    def _in_lines(self, room: complex) -> tuple[list[_PairPlaces], list[Text], complex]:
        places = _face_to_face(len(self._shown), room, header=_HEADER)
        names = [Text(word, at.real, 16) for word, at in zip(_SIDES, places[0], strict=True)]
        return places, names, complex(room.real, places[-1][0].imag + 26)


def _face_to_face(count: int, room: complex, header: float = 0) -> list[_PairPlaces]:
    out, into = ([f"{side} {at}" for at in range(count)] for side in _SIDES)
    side_a, side_b = ([Group([spot], label_width=1) for spot in side] for side in (out, into))
    places = bipartite(side_a, side_b, room, paired=True, header=header).places
    return [(places[one], places[other]) for one, other in zip(out, into, strict=True)]


def _arrow(old: str, new: str, highlight: Highlight) -> Edge:
    role: EdgeRole = "tail" if highlight.roles.get(new) == "tail-in" else "entering"
    tip = f"{new} takes the place of {old}"
    return Edge(f"pair\n{new}", old, new, role, tip=tip, lights=(old, new), arrow=True)
