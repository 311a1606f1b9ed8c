"""How much of a world to lay out: all of it if that can be read, else the part around some sets."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import chain, combinations, islice
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Element, Instance
from ksp_core.scenes.layout.plane import extent, is_upright, width_of
from ksp_core.scenes.layout.stress import CROWDED, Hypergraph, even_spacing, grid, stress_layout
from ksp_core.scenes.world.board import board_around, whole_board
from ksp_core.scenes.world.kinds import world_of
from ksp_core.scenes.world.layout import WorldLayout
from ksp_core.scenes.world.points import GraphLayout, Link, PointsLayout, PoolLayout, columns_of

_MOST_ELEMENTS = 100
_SURROUNDING_ELEMENTS = 26
#: An outline around more points than this tells less than a card.
_LARGEST_SET = 12
#: So few sets, if they overlap little, can all be compact at once.
_MOST_ALL_FEATURED = 16
#: Of the places for labels, the share that can be taken with room left for lines and outlines.
_FULLEST = 0.65
#: The side of the square that a point gets when there is room.
_ROOMY = 84
_SETS_WEIGHED = 40


class WorldPart(NamedTuple):
    #: Empty on a board, which is cut to each room.
    elements: tuple[Element, ...]
    #: The sets that its layout should suit best.
    featured: tuple[str, ...]


class WorldParts:
    """The parts of one instance's world, each laid out once for each room that asks."""

    def __init__(self, instance: Instance, featured: Iterable[str], main_room: complex) -> None:
        """What fits the `main_room` is shown in every room. `featured` is for the whole world."""
        self._instance, self._main_room = instance, main_room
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
        self._wholes = self._whole_parts(featured)
        self.layout = cache(self._lay_out)
        self._whole_board = cache(lambda room: whole_board(instance, self._given, room))

    def _whole_parts(self, featured: Iterable[str]) -> list[WorldPart]:
        instance = self._instance
        if not 0 < len(instance.elements) <= _MOST_ELEMENTS:
            return []
        if len(instance.sets) <= min(0.6 * len(instance.elements), _MOST_ALL_FEATURED):
            featured = instance.sets
        choices = [instance.elements]
        # In a crowd, what is in no set gives up its room.
        has_room = even_spacing(len(self.elements), self._main_room) >= CROWDED
        if has_room and len(self.elements) > len(instance.elements):
            choices.insert(0, self.elements)
        featured = tuple(dict.fromkeys(featured))
        return [WorldPart(elements, featured) for elements in choices]

    def around(self, graph: ConflictGraph, names: Sequence[str]) -> Iterator[WorldPart]:
        """The best first. A step's sets get the same surroundings before it and after."""
        instance = self._instance
        names = names or graph.packing[:1] or tuple(islice(instance.sets, 1))
        if self._world.kind == "board":
            yield WorldPart((), instance.in_order(names))
        elif instance.sets and instance.k <= _LARGEST_SET:
            yield from self._wholes
            for most in (self._most_surrounding, 0):
                near = _surroundings(graph, names, most)
                featured = {*names, *(graph.cover[one] for one in near if one in graph.cover)}
                if len(near) <= _MOST_ELEMENTS:
                    yield WorldPart(near, instance.in_order(featured))

    @cached_property
    def _most_surrounding(self) -> int:
        return int(_SURROUNDING_ELEMENTS / _stretch_for(self._instance.elements[:_MOST_ELEMENTS]))

    def _lay_out(self, part: WorldPart, room: complex) -> WorldLayout | None:
        """None if the part cannot be read in this room."""
        instance, kind = self._instance, self._world.kind
        if kind == "board":
            whole = self._whole_board(room)
            return whole or board_around(instance, self._given, part.featured, room)
        if kind == "columns" and (columns := columns_of(instance, *part, room)):
            return columns
        # Wide labels are laid out as narrow ones in a narrower box, which is then stretched.
        stretch = _stretch_for(part.elements)
        widths = tuple(width_of(element) / stretch for element in part.elements)
        box = _box_for(widths, complex(room.real / stretch, room.imag), room == self._main_room)
        if box is None:
            return None
        index = {element: at for at, element in enumerate(part.elements)}
        links = [link for link in self._links if link[0] in index and link[1] in index]
        # A pool's arrows are too many to lay out by, and mostly lie on no cycle.
        ties = links if kind == "graph" and self._links else _sides(instance, index)
        graph = Hypergraph(
            widths,
            tuple(tuple(index[one] for one in instance.sets[name]) for name in part.featured),
            tuple((index[one], index[other]) for one, other in ties),
            draws_links=kind == "graph",
        )
        # A long run has surroundings for every step, so they get less care. Those of the main
        # room are only fitted to any other.
        is_whole = len(part.elements) >= len(instance.elements)
        main = None if is_whole or room == self._main_room else self.layout(part, self._main_room)
        given = _given_places(main.places if main else self._given, part.elements, room)
        points = stress_layout(graph, box, given, thorough=is_whole)
        *stretched, size = (complex(at.real * stretch, at.imag) for at in (*points, box))
        places = dict(zip(part.elements, stretched, strict=True))
        if kind == "graph":
            return GraphLayout(instance, places, size, ties)
        if kind == "pool":
            return PoolLayout(instance, places, size, links)
        return PointsLayout(instance, places, size)


def _stretch_for(elements: Iterable[Element]) -> float:
    """1 for labels of up to two digits."""
    return max(1, (fmean(map(width_of, elements)) + 26) / 54)


def _box_for(widths: Sequence[float], room: complex, wants_space: bool) -> complex | None:
    """The part of the room that these labels need. None if they do not fit."""
    count = len(widths)
    if count > len(grid(max(widths), room)):
        return None
    if wants_space and count > _FULLEST * len(grid(fmean(widths), room)):
        return None
    # A picture smaller than its panel is drawn with larger labels.
    zoom = min(1, max(_ROOMY / even_spacing(count, room), 0.7))
    return zoom * room if count <= len(grid(max(widths), zoom * room)) else room


def _given_places(
    given: Mapping[Element, complex], elements: Sequence[Element], room: complex
) -> tuple[complex, ...]:
    """The given positions if all have one, turned if a wide drawing is to stand on a phone."""
    if not all(element in given for element in elements):
        return ()
    points = np.array([given[element] for element in elements])
    span = extent(points)
    return tuple(points * 1j if is_upright(room) and span.real > span.imag else points)


def _surroundings(graph: ConflictGraph, around: Iterable[str], most: int) -> tuple[Element, ...]:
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
