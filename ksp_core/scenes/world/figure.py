"""The packing on top of its world, and a step played there.

A set that would enter lies as an offer on those it would push out. A tail change is made at once:
its new sets slide in from the old ones, which leave a faint trace.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Element, Instance
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.layout.plane import is_upright, label_of
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.neighborhood import sets_to_show
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Edge, Node, Picture, Region
from ksp_core.scenes.world.atlas import MOST_ELEMENTS, Atlas
from ksp_core.scenes.world.ground import Ground, element_id
from ksp_core.scenes.world.naming import Namer

_MOST_POINTABLE = 60
#: So few sets, if they overlap little, can all be compact at once.
_MOST_ALL_FEATURED = 16
#: Two names nearer than this leave no room for an arrow.
_SHORTEST_ARROW = 44


class _Look(NamedTuple):
    """How a set is drawn."""

    role: NodeRole
    solid: bool
    faded: bool
    lit: bool


@dataclass(frozen=True, kw_only=True)
class WorldHighlight(Highlight):
    """A highlight at a packing."""

    graph: ConflictGraph
    #: The sets of the scene's other pictures, which appear here when they are pointed at.
    shown: Sequence[str] = ()
    #: A large world is cut to the part around these sets, by default the marked ones.
    around: Sequence[str] = ()
    #: The picture then holds, unseen, all that the player needs to draw a pick and its clashes.
    to_pick_in: bool = False


class WorldFigure(Figure[WorldHighlight]):
    """Draws an instance at any packing, with its elements always in the same places.

    >>> path = Instance({"ab": ("a", "b"), "bc": ("b", "c")})
    >>> picture = WorldFigure(path, ["ab"]).at(ConflictGraph(path, ["ab"]))
    >>> picture.title, [region.key for region in picture.regions if not region.on_pointing]
    ('The graph', ['ab'])
    """

    slot = "world"
    #: Between half of a projector's screen and half of a tablet's, so that it stretches to both.
    room = complex(610, 250)

    def __init__(self, instance: Instance, featured: Iterable[str]) -> None:
        """The layout suits the `featured` sets best: those that will be drawn as packed."""
        if len(instance.elements) > MOST_ELEMENTS:
            featured = ()
        elif len(instance.sets) <= min(0.6 * len(instance.elements), _MOST_ALL_FEATURED):
            featured = instance.sets
        self._atlas = Atlas(instance, self.room, tuple(dict.fromkeys(featured)))
        self._namer = cache(Namer)
        self._drawn = cache(self._draw)

    def at(
        self,
        graph: ConflictGraph,
        highlight: Highlight = NO_HIGHLIGHT,
        shown: Sequence[str] = (),
        around: Sequence[str] = (),
        to_pick_in: bool = False,
    ) -> Picture:
        """At this packing, with the highlight that the scene's other pictures have."""
        marks = {field.name: getattr(highlight, field.name) for field in fields(Highlight)}
        return self.show(
            WorldHighlight(**marks, graph=graph, shown=shown, around=around, to_pick_in=to_pick_in)
        )

    def draw(self, highlight: WorldHighlight, room: complex) -> Picture:
        """The packed and the marked sets, or cards where those cannot be drawn."""
        graph, shown, to_pick_in = highlight.graph, highlight.shown, highlight.to_pick_in
        around = highlight.around or [*highlight.roles, *highlight.lit]
        clashing = tuple(one for pair in highlight.clashes for one in graph.instance.shared(*pair))
        for wide, tall in self._atlas.grounds(graph, around):
            if picture := self._drawn(wide, _looks(wide, graph, highlight), clashing):
                own = tall and self._drawn(tall, _looks(tall, graph, highlight), clashing)
                if is_upright(room) and tall and own:
                    return _with_unseen(tall, own, shown, to_pick_in) if to_pick_in else own
                return _with_unseen(wide, picture, shown, to_pick_in)
        return CardsFigure(graph, shown or sets_to_show(graph, around), self.room).show(highlight)

    def _draw(
        self, ground: Ground, drawn: tuple[tuple[str, _Look], ...], clashing: tuple[Element, ...]
    ) -> Picture | None:
        looks = dict(drawn)
        if not all(ground.rings(name, look.solid) for name, look in drawn):
            return None
        slides = _slides(ground.instance, looks)
        names = self._namer(ground).places(
            {name: look.solid for name, look in drawn},
            [name for name, look in drawn if look.lit or look.role != "packed"],
        )
        labels = [
            Node(name, label_of(name), at.real, at.imag, role, name, lit=lit, faded=faded)
            for name, at in names.items()
            for role, _, faded, lit in [looks[name]]
        ]
        # A lit set whose name is left out passes its halo to its elements.
        nameless = (name for name, look in drawn if look.lit and name not in names)
        lit_ids = {element_id(one) for name in nameless for one in ground.instance.sets[name]}
        points = [node._replace(lit=node.id in lit_ids) for node in ground.nodes(clashing)]
        arrows = [
            Edge(f"slide\n{new}", old, new, "tail", arrow=True, lights=(old, new))
            for new, old in slides.items()
            if ground.rigid
            and {old, new} <= names.keys()
            and abs(names[old] - names[new]) >= _SHORTEST_ARROW
        ]
        note, total = ground.note, len(self._atlas.elements)
        if len(ground.places) < total:
            part = f"{len(ground.places)} of {total:,} {ground.plural}"
            if ground.places.keys() == ground.instance.holders.keys():
                part += ", the rest in no set"
            note = f"{part}; {note}".removesuffix("; ")
        return Picture(
            ground.title,
            ground.size.real,
            ground.size.imag,
            (*points, *labels),
            (*ground.edges({name: look.faded for name, look in drawn}), *arrows),
            note=note,
            regions=(*ground.under(), *_regions(ground, looks, slides), *ground.over(clashing)),
            rigid=ground.rigid,
        )


def _looks(
    ground: Ground, graph: ConflictGraph, highlight: Highlight
) -> tuple[tuple[str, _Look], ...]:
    """The sets to draw: the marked ones, then the other packed ones."""
    marked = [
        name
        for name in dict.fromkeys([*highlight.roles, *graph.instance.in_order(highlight.lit)])
        if name in graph.packed or highlight.roles.get(name) not in ("leaving", "tail-out")
    ]
    in_the_way = graph.neighbors(*marked)
    covering = {graph.cover[element] for element in ground.places if element in graph.cover}
    looks = {}
    for name in dict.fromkeys([*marked, *in_the_way, *graph.instance.in_order(covering)]):
        role = highlight.roles.get(name, "packed" if name in graph.packed else "outside")
        solid = role == "tail-in" or (name in graph.packed and role != "tail-out")
        faded = role == "tail-out" or (highlight.hides(name) and name not in in_the_way)
        if ground.holds(name):
            looks[name] = _Look(role, solid, faded, name in highlight.lit)
    return tuple(looks.items())


def _slides(instance: Instance, looks: Mapping[str, _Look]) -> dict[str, str]:
    """For each set that a tail change brings in, the one that it most nearly replaces."""
    new, old = (
        [name for name, look in looks.items() if look.role == role]
        for role in ("tail-in", "tail-out")
    )
    slides: dict[str, str] = {}
    pairs = [(one, other) for one in new for other in old if instance.shared(one, other)]
    for one, other in sorted(pairs, key=lambda pair: -len(instance.shared(*pair))):
        if one not in slides and other not in slides.values():
            slides[one] = other
    return slides


def _regions(
    ground: Ground, looks: Mapping[str, _Look], slides: Mapping[str, str]
) -> Iterator[Region]:
    """Back to front: what is faded, what is solid, and the offers."""
    for name in sorted(looks, key=lambda name: (not looks[name].faded, not looks[name].solid)):
        role, solid, faded, _ = looks[name]
        # A trace has an id of its own, which leaves the set's id to what slides away.
        is_trace = role == "tail-out"
        identity, rings = "trace\n" * is_trace + name, ground.rings(name, solid or is_trace)
        yield Region(identity, rings, role, name, faded, slides_from=slides.get(name, ""))


def _with_unseen(ground: Ground, picture: Picture, shown: Sequence[str], clashes: bool) -> Picture:
    """With outlines that appear only on pointing or picking, and marks for any `clashes`."""
    names = shown or _sets_on(ground)
    unseen = list(_pointable(ground, picture, names))
    if clashes:
        members = dict.fromkeys(one for name in names for one in ground.instance.sets[name])
        unseen += (mark._replace(on_pointing=True) for mark in ground.over(members))
    return replace(picture, regions=(*picture.regions, *unseen))


def _pointable(ground: Ground, picture: Picture, names: Iterable[str]) -> Iterator[Region]:
    drawn = {region.key for region in picture.regions}
    for name in names:
        if name not in drawn and ground.holds(name) and (rings := ground.rings(name, False)):
            yield Region(f"pointed\n{name}", rings, "outside", name, on_pointing=True)


def _sets_on(ground: Ground) -> Collection[str]:
    holders = (ground.instance.holders.get(element, ()) for element in ground.places)
    names = dict.fromkeys(chain.from_iterable(holders))
    return list(islice(filter(ground.holds, names), _MOST_POINTABLE))
