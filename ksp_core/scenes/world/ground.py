"""What every world provides: its elements laid out once, and the shape of any set among them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from functools import cache

import numpy as np
from shapely import Geometry

from ksp_core.model.instance import Element, Instance
from ksp_core.model.prose import listed
from ksp_core.scenes.layout.plane import label_of
from ksp_core.scenes.layout.web import CROWDED, Places
from ksp_core.scenes.scene import Edge, Node, Region
from ksp_core.scenes.world.outlines import Mask, Outliner, Rings, rings_of

#: `Points.pads` where there is little room between the sets.
TIGHT_PADS = (4.0, 2.0)


def element_id(element: Element) -> str:
    """No set's name has a line break."""
    return f"\n{element}"


class Ground(ABC):
    """A set lies on it either `solid`, as a packed one does, or as an offer on top of those."""

    title: str
    note: str
    #: What the elements are called here.
    plural = "elements"
    rigid = False
    widest_name = math.inf

    def __init__(
        self, instance: Instance, places: Mapping[Element, complex], size: complex
    ) -> None:
        self.instance, self.places, self.size = instance, places, size
        self.shape = cache(self._shape)
        self.rings = cache(self._rings)

    def holds(self, name: str) -> bool:
        return all(element in self.places for element in self.instance.sets[name])

    @abstractmethod
    def _shape(self, name: str, solid: bool) -> Geometry | None:
        """None if the set cannot be drawn here."""

    def _rings(self, name: str, solid: bool) -> Rings:
        shape = self.shape(name, solid)
        return () if shape is None else rings_of(shape)

    def suits_name(self, name: str, spots: Places, reach: complex) -> Mask:
        """Where the set's name, which extends `reach` from its middle, would do no harm."""
        return np.ones(len(spots), bool)

    def nodes(self, clashing: Collection[Element] = ()) -> Sequence[Node]:
        return ()

    def edges(self, drawn: Mapping[str, bool]) -> Sequence[Edge]:
        """`drawn` tells of each set on show whether it is faded."""
        return ()

    def under(self) -> Sequence[Region]:
        return ()

    def over(self, clashing: Collection[Element]) -> Sequence[Region]:
        return ()


class Points(Ground):
    """Labeled points, with a smooth outline around each set."""

    title = "The sets"
    note = "each outline is one set"
    #: How far a solid outline and an offer reach beyond their labels. Both stay in sight.
    pads = (6.5, 3.0)

    def __init__(
        self, instance: Instance, places: Mapping[Element, complex], size: complex
    ) -> None:
        super().__init__(instance, places, size)
        if size.real * size.imag < len(places) * CROWDED**2:
            self.pads = TIGHT_PADS
        self._outliner = Outliner(places)
        self._nodes = {element: self._node(element) for element in places}

    def _shape(self, name: str, solid: bool) -> Geometry | None:
        pad = self.pads[not solid]
        return self._outliner.around(self.instance.sets[name], pad, self._course(name))

    def _course(self, name: str) -> Sequence[complex]:
        return ()

    def nodes(self, clashing: Collection[Element] = ()) -> Sequence[Node]:
        return [
            node._replace(role="clash") if element in clashing else node
            for element, node in self._nodes.items()
        ]

    def _node(self, element: Element) -> Node:
        at, key = self.places[element], element_id(element)
        tip = f"{element} is in {listed(self.instance.holders.get(element, ['no set']))}"
        return Node(key, label_of(element), at.real, at.imag, "point", key, tip)
