"""A k-dimensional matching: a column for each place in a set, and a band across for each set."""

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

from ksp_core.model.instance import Element, Instance
from ksp_core.scenes.layout.plane import widest
from ksp_core.scenes.layout.rows import sort_by_barycenters
from ksp_core.scenes.metrics import NODE_HEIGHT
from ksp_core.scenes.world.points import TIGHT_PADS, PointsLayout

_MARGIN = 8
_ROOMY_PITCH = 46
_ROOMY_STRIDE = 230
#: A band's way between two labels of a column that zigzags.
_LANE = 12
#: The least room between two columns, where the bands cross.
_AISLE = 24


class ColumnsLayout(PointsLayout):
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

    def _route(self, name: str) -> Sequence[complex]:
        """Straight through each column, and in an S from one to the next."""
        stops = [self.places[element] / self._across for element in self.instance.sets[name]]
        route = [stops[0]]
        for column, (start, end) in enumerate(pairwise(stops)):
            left = (column + 0.5) * self._stride + self._depth / 2
            for share in (step / 12 for step in range(13)):
                eased = share * share * (3 - 2 * share)
                x = left + share * (self._stride - self._depth)
                route.append(complex(x, start.imag + eased * (end.imag - start.imag)))
            route.append(end)
        return [point * self._across for point in route]


def columns_of(
    instance: Instance, elements: Collection[Element], featured: Sequence[str], room: complex
) -> ColumnsLayout | None:
    """None if the elements fit the room neither in columns nor in rows."""
    columns = _ordered(instance, elements, featured)
    longest, width = max(map(len, columns)), widest(elements)
    for across, (length, breadth), (along, deep) in (
        (1, (room.imag, room.real), (NODE_HEIGHT, width)),
        (1j, (room.real, room.imag), (width, NODE_HEIGHT)),
    ):
        pitch = min((length - along - 2 * _MARGIN) / max(longest - 1, 1), along / 2 + _ROOMY_PITCH)
        zigzag = (deep + 14) / 2 if pitch < along + 5 else 0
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
        breadth = stride * instance.k
        size = complex(breadth, length) if across == 1 else complex(length, breadth)
        return ColumnsLayout(instance, places, size, across, depth)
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
    sort_by_barycenters(columns, partners)
    return columns
