"""A k-dimensional matching: a column for each place in a set, and a band across for each set."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from statistics import fmean

from ksp_core.model.instance import Element, Instance
from ksp_core.scenes.layout.plane import widest
from ksp_core.scenes.metrics import NODE_HEIGHT
from ksp_core.scenes.world.ground import TIGHT_PADS, Points

_MARGIN = 8
_ROOMY_PITCH = 46
_ROOMY_STRIDE = 230
#: A band's way between two labels of a column that zigzags.
_LANE = 12
#: The least room between two columns, where the bands cross.
_AISLE = 24


class Columns(Points):
    """`across` is 1, or 1j where the columns would be too long and lie as rows."""

    title = "The matching"
    pads = TIGHT_PADS

    def __init__(
        self,
        instance: Instance,
        places: Mapping[Element, complex],
        size: complex,
        across: complex,
        depth: float,
    ) -> None:
        super().__init__(instance, places, size)
        self._across, self._depth = across, depth
        self._stride = (size / across).real / instance.k
        self.note = f"each set takes one element of every {'column' if across == 1 else 'row'}"

    def _course(self, name: str) -> Sequence[complex]:
        """Straight through each column, and in an S from one to the next."""
        stops = [self.places[element] / self._across for element in self.instance.sets[name]]
        course = [stops[0]]
        for column, (start, end) in enumerate(pairwise(stops)):
            left = (column + 0.5) * self._stride + self._depth / 2
            for share in (step / 12 for step in range(13)):
                eased = share * share * (3 - 2 * share)
                x = left + share * (self._stride - self._depth)
                course.append(complex(x, start.imag + eased * (end.imag - start.imag)))
            course.append(end)
        return [point * self._across for point in course]


def columns_of(
    instance: Instance, elements: Collection[Element], featured: Sequence[str], room: complex
) -> Columns | None:
    """None if the elements fit the room neither in columns nor in rows."""
    columns = _ordered(instance, elements, featured)
    longest, width = max(map(len, columns)), widest(elements)
    for across, (length, breadth), (along, deep) in (
        (1, (room.imag, room.real), (NODE_HEIGHT, width)),
        (1j, (room.real, room.imag), (width, NODE_HEIGHT)),
    ):
        pitch = min((length - along - 2 * _MARGIN) / max(longest - 1, 1), along / 2 + _ROOMY_PITCH)
        zigzag = (deep + 14) / 2 * (pitch < along + 5)
        depth, stride = deep + 2 * zigzag, min(breadth / instance.k, _ROOMY_STRIDE)
        if 2 * pitch < along + _LANE or stride < depth + _AISLE:
            continue
        length = pitch * (longest - 1) + along + 2 * _MARGIN
        places = {}
        for at, column in enumerate(columns):
            for row, element in enumerate(column):
                x = (at + 0.5) * stride + zigzag * (-1) ** row
                y = _MARGIN + along / 2 + pitch * row
                places[element] = complex(x, y) if across == 1 else complex(y, x)
        size = (stride * instance.k, length)
        return Columns(instance, places, complex(*size[:: 1 if across == 1 else -1]), across, depth)
    return None


def _ordered(
    instance: Instance, elements: Collection[Element], featured: Sequence[str]
) -> list[list[Element]]:
    """Each element moves toward those it shares a featured set with, so that few bands cross."""
    columns: list[list[Element]] = [[] for _ in range(instance.k)]
    partners: dict[Element, list[Element]] = {}
    for name in featured:
        for element in instance.sets[name]:
            partners.setdefault(element, []).extend(instance.sets[name])
    for element in dict.fromkeys([*partners, *elements]):
        columns[instance.sets[instance.holders[element][0]].index(element)].append(element)
    height = {one: row / len(column) for column in columns for row, one in enumerate(column)}
    for column in columns * 6:
        column.sort(key=lambda one: fmean(height[other] for other in partners.get(one, [one])))
        height.update((one, row / len(column)) for row, one in enumerate(column))
    return columns
