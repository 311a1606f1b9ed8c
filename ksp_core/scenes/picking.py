"""What a scene must carry for the player to judge a pick with no server."""

from collections.abc import Iterable

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.scenes.scene import Picture, Position

#: A position holds this many members of sets at most. Sets past that cannot be picked.
MOST_MEMBERS = 6000


def position_of(
    graph: ConflictGraph,
    shown: Iterable[str] | None = None,
    pictures: Iterable[Picture] = (),
) -> Position:
    """The shown sets, by default all, and the packed sets that they meet.

    >>> graph = ConflictGraph(Instance({"a": (1, 2), "b": (3, 4), "c": (2, 5)}), ["a", "b"])
    >>> position = position_of(graph, ["c"])
    >>> position.sets, position.packed, position.size, position.whole
    ({'a': ('1', '2'), 'c': ('2', '5')}, ('a',), 2, False)
    """
    instance, room = graph.instance, MOST_MEMBERS
    taken: set[str] = set()
    for name in instance.sets if shown is None else shown:
        needed = {name, *graph.neighbors(name)} - taken
        members = sum(len(instance.sets[one]) for one in needed)
        if members <= room:
            taken, room = taken | needed, room - members
    sets = {name: _members(instance, name) for name in instance.in_order(taken)}
    packed = tuple(name for name in sets if name in graph.packed)
    is_whole = len(sets) == len(instance.sets)
    by_slot = {picture.slot: picture for picture in pictures}
    return Position(sets, packed, len(graph.packed), is_whole, by_slot)


def _members(instance: Instance, name: str) -> tuple[str, ...]:
    """The number 1 and the text "1" are two elements, and must not read alike."""
    return tuple(
        f"{one} (the number)" if isinstance(one, int) and str(one) in instance.holders else str(one)
        for one in instance.sets[name]
    )
