"""A good first packing: take the sets that stand in the way of the fewest others first.

A set's *crowd* adds up, over its elements, how many other sets hold each. Packing a set rules out
its rivals, which thins the crowds around them. Counting again after every choice would be slow,
so each pass packs only from the quietest sets, and then counts again.
"""

from collections import Counter
from collections.abc import Mapping, Set
from itertools import chain

from ksp_core.search.budget import WorkBudget

#: A pass looks at one in so many of the sets that still fit.
_ONE_IN = 8


def pack_quietest_first(members: Mapping[int, Set[int]], budget: WorkBudget) -> set[int]:
    """A packing to which no set can be added. Ties go to the set that is listed first.

    >>> pack_quietest_first({0: {2, 3}, 1: {1, 2}, 2: {3, 4}}, WorkBudget(1000))
    {1, 2}
    """
    packed, covered = set[int](), set[int]()
    while members:
        holders = Counter(chain.from_iterable(members.values()))
        budget.spend(5 * len(members) + holders.total())
        crowd = {c: sum(map(holders.__getitem__, held)) - len(held) for c, held in members.items()}
        for c in sorted(crowd, key=crowd.__getitem__)[: len(crowd) // _ONE_IN + 1]:
            if covered.isdisjoint(members[c]):
                packed.add(c)
                covered |= members[c]
        members = {c: held for c, held in members.items() if covered.isdisjoint(held)}
    return packed
