"""Choosing the ground: the whole world if it can be read, else the surroundings of some sets."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, islice
from statistics import fmean

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Element, Instance
from ksp_core.scenes.layout.plane import width_of
from ksp_core.scenes.layout.stress import laid_out, seats
from ksp_core.scenes.layout.web import CROWDED, Web, even_spacing
from ksp_core.scenes.world.board import board_of
from ksp_core.scenes.world.columns import columns_of
from ksp_core.scenes.world.ground import Ground, Points
from ksp_core.scenes.world.kinds import world_of
from ksp_core.scenes.world.networks import Graph, Link, Pool

MOST_ELEMENTS = 100
_SURROUNDING_ELEMENTS = 26
#: An outline around more points than this tells less than a card.
_LARGEST_SET = 12
#: Of the seats in a box, the share that can be taken with room left for lines and outlines.
_FULLEST = 0.65
#: The side of the square that a point gets when there is room.
_ROOMY = 84
_SETS_WEIGHED = 40

#: The grounds for a wide screen and for a phone.
Grounds = tuple[Ground, Ground | None]
#: What a phone held upright has left under the caption.
UPRIGHT = complex(356, 430)


class Atlas:
    """`featured` are the sets that the layout of the whole world should suit best."""

    def __init__(self, instance: Instance, size: complex, featured: Sequence[str]) -> None:
        self.instance, self._size, self._featured = instance, size, featured
        self._world = world = world_of(instance)
        # A file may spell an element as a number in one place and as text in another.
        spelled = {str(element): element for element in instance.elements}
        self._links: list[Link] = [
            (spelled.setdefault(str(one), one), spelled.setdefault(str(other), other))
            for one, other in world.edges
            if str(one) != str(other)
        ]
        self._given = {
            spelled.setdefault(name, name): complex(*at) for name, at in world.positions.items()
        }
        #: Those of the sets, and any others that the world mentions.
        self.elements = tuple(spelled.values())
        self._known: dict[tuple[object, ...], Grounds | None] = {}

    def grounds(self, graph: ConflictGraph, around: Sequence[str]) -> Iterator[Grounds]:
        """The best first. A step's sets get the same surroundings before it and after."""
        instance = self.instance
        if not instance.sets or (instance.k > _LARGEST_SET and self._world.kind != "board"):
            return
        around = around or graph.packing[:1] or tuple(islice(instance.sets, 1))
        if self._world.kind == "board":
            yield from filter(None, [self._boards(instance.in_order(around))])
            return
        # In a crowd, what is in no set gives up its room.
        has_room = even_spacing(len(self.elements), self._size) >= CROWDED
        wholes = [self.elements, instance.elements] if has_room else [instance.elements]
        for elements in dict.fromkeys(wholes):
            if len(elements) <= MOST_ELEMENTS and (whole := self._of(elements, self._featured)):
                yield whole
        roomy = int(_SURROUNDING_ELEMENTS / _stretch_for(instance.elements[:MOST_ELEMENTS]))
        for most in (roomy, 0):
            near = surroundings(graph, around, most)
            featured = {*around, *(graph.cover[one] for one in near if one in graph.cover)}
            if len(near) <= MOST_ELEMENTS and (part := self._of(near, instance.in_order(featured))):
                yield part

    def _boards(self, around: tuple[str, ...]) -> Grounds | None:
        # A board that is shown whole serves every step, and is known by the key ().
        if () not in self._known and around not in self._known:
            wide = board_of(self.instance, self._given, around, self._size)
            upright = board_of(self.instance, self._given, around, UPRIGHT)
            whole = all(one and len(one.places) == len(self._given) for one in (wide, upright))
            self._known[() if whole else around] = (wide, upright) if wide else None
        return self._known.get(()) or self._known[around]

    def _of(self, elements: tuple[Element, ...], featured: Sequence[str]) -> Grounds | None:
        key = (elements, *featured)
        if key not in self._known:
            wide = self._ground(elements, featured, self._size, self._given)
            # A long run has surroundings for every step, so on a phone they are only turned.
            given = wide.places if wide and self._is_part(elements) else self._given
            self._known[key] = (
                (wide, self._ground(elements, featured, UPRIGHT, given)) if wide else None
            )
        return self._known[key]

    def _ground(
        self,
        elements: Sequence[Element],
        featured: Sequence[str],
        room: complex,
        given: Mapping[Element, complex],
    ) -> Ground | None:
        instance, kind = self.instance, self._world.kind
        if kind == "columns" and (columns := columns_of(instance, elements, featured, room)):
            return columns
        # Wide labels are laid out as narrow ones in a narrower box, which is then stretched.
        stretch = _stretch_for(elements)
        widths = tuple(width_of(element) / stretch for element in elements)
        box = complex(room.real / stretch, room.imag)
        if len(elements) > len(seats(max(widths), box)):
            return None
        if room is not UPRIGHT and len(elements) > _FULLEST * len(seats(fmean(widths), box)):
            return None
        # A picture smaller than its panel is drawn with larger labels.
        zoom = min(1, max(_ROOMY * math.sqrt(len(elements) / (box.real * box.imag)), 0.7))
        if len(elements) <= len(seats(max(widths), zoom * box)):
            box *= zoom
        index = {element: at for at, element in enumerate(elements)}
        links = self._links_among(index)
        # A pool's arrows are too many to lay out by, and mostly lie on no cycle.
        ties = links if kind == "graph" and self._links else _sides(instance, index)
        web = Web(
            widths,
            tuple((index[one], index[other]) for one, other in ties),
            tuple(tuple(index[one] for one in instance.sets[name]) for name in featured),
            lines_show=kind == "graph",
            thorough=not self._is_part(elements),
        )
        points = laid_out(web, box, _hints(given, elements, room))
        *stretched, size = (complex(at.real * stretch, at.imag) for at in (*points, box))
        places = dict(zip(elements, stretched, strict=True))
        if kind == "graph":
            return Graph(instance, places, size, ties)
        if kind == "pool":
            return Pool(instance, places, size, links)
        return Points(instance, places, size)

    def _links_among(self, elements: Collection[Element]) -> list[Link]:
        return [link for link in self._links if link[0] in elements and link[1] in elements]

    def _is_part(self, elements: Collection[Element]) -> bool:
        return len(elements) < len(self.instance.elements)


def _stretch_for(elements: Iterable[Element]) -> float:
    """1 for labels of up to two digits."""
    return max(1, (fmean(map(width_of, elements)) + 26) / 54)


def _hints(
    given: Mapping[Element, complex], elements: Sequence[Element], size: complex
) -> tuple[complex, ...]:
    """The given positions if all have one, turned if a wide drawing is to stand on a phone."""
    if not all(element in given for element in elements):
        return ()
    points = [given[element] for element in elements]
    xs, ys = [at.real for at in points], [at.imag for at in points]
    turned = size.imag > size.real and max(xs) - min(xs) > max(ys) - min(ys)
    return tuple(at * 1j if turned else at for at in points)


def surroundings(graph: ConflictGraph, around: Iterable[str], most: int) -> tuple[Element, ...]:
    """The elements of these sets, then of nearby sets while there are at most `most`.

    A packed set is there whole or not at all, so that no covered element looks free.
    """
    instance = graph.instance

    def closed(*names: str) -> list[Element]:
        return [one for name in (*names, *graph.neighbors(*names)) for one in instance.sets[name]]

    order = list(dict.fromkeys(closed(*instance.in_order(around))))
    for element in order:  # grows on the way
        if len(order) >= most:
            break
        for name in instance.holders[element][:_SETS_WEIGHED]:
            new = [one for one in dict.fromkeys(closed(name)) if one not in order]
            if len(order) + len(new) <= most:
                order += new
    return tuple(order)


def _sides(instance: Instance, elements: Collection[Element]) -> list[Link]:
    """The pairs that share a set which lies among these elements."""
    names = dict.fromkeys(chain.from_iterable(instance.holders.get(one, ()) for one in elements))
    inside = (instance.sets[n] for n in names if all(one in elements for one in instance.sets[n]))
    return list(dict.fromkeys(side for members in inside for side in combinations(members, 2)))
