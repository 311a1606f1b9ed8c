"""Lemma 2's example: a ring of packed sets, to which edges are added one by one."""

import random
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from ksp_core.analysis.epsilon.binoculars import Binocular, shortest_binocular
from ksp_core.model.improvement import PatternEdge

#: The ends of an added edge, numbered from 1. A loop has one number twice.
Chord = tuple[int, int]

#: Its logarithm is a whole number, and its vertices are far enough apart for a finger.
VERTICES = 16
#: With two edges a vertex, s is 1 and the lemma's bound falls no further.
MOST_CHORDS = VERTICES

#: A draw in which the binocular shrinks after 2, 4, 8 and 16 chords.
_SEED = 0


class Ring(NamedTuple):
    #: Those around the ring, and then the chords.
    edges: tuple[PatternEdge, ...]
    #: The shortest binocular after each chord.
    shortest: tuple[Binocular, ...]

    @property
    def chords(self) -> int:
        return len(self.shortest)

    def up_to(self, chords: int) -> "Ring":
        return Ring(self.edges[: VERTICES + chords], self.shortest[:chords])


class OutwardWalk(NamedTuple):
    """Breadth first from vertex 1, which is the idea of the lemma's proof."""

    levels: list[list[str]]
    tree: tuple[PatternEdge, ...]
    #: The first two edges that the walk did not need, and the binocular that they close.
    spare: tuple[PatternEdge, ...]
    binocular: Binocular


@lru_cache(maxsize=1024)
def ring_with(chords: tuple[Chord, ...]) -> Ring:
    """The ring with these edges added.

    >>> [len(found.edges) for found in ring_with(((1, 3), (1, 4))).shortest]
    [17, 5]
    """
    edges = _edges(chords)
    return Ring(edges, (*ring_with(chords[:-1]).shortest, _shortest(edges)) if chords else ())


def random_ring() -> Ring:
    """With as many chords as it takes, the same ones each time."""
    chords: tuple[Chord, ...] = ()
    while len(chords) < MOST_CHORDS:
        chords = with_random_chord(chords, _SEED)
    return ring_with(chords)


def with_random_chord(chords: tuple[Chord, ...], seed: int) -> tuple[Chord, ...]:
    """One more, between two vertices that no edge joins yet."""
    joined = {tuple(map(int, edge.ends)) for edge in _edges(chords)}
    free = [pair for pair in combinations(range(1, VERTICES + 1), 2) if pair not in joined]
    return (*chords, random.Random(f"{seed} {chords}").choice(free))


def walk_outward(ring: Ring) -> OutwardWalk:
    """For a ring with a chord or more."""
    levels, tree, spare = [["1"]], list[PatternEdge](), list[PatternEdge]()
    reached = {"1"}
    while levels[-1]:
        levels.append([])
        for vertex in levels[-2]:
            for edge in ring.edges:
                if vertex in edge.ends and edge not in (*tree, *spare):
                    new = set(edge.ends) - reached
                    (tree if new else spare).append(edge)
                    levels[-1] += new
                    reached |= new
    return OutwardWalk(levels[:-1], (*tree,), (*spare[:2],), _shortest([*tree, *spare[:2]]))


def _edges(chords: Sequence[Chord]) -> tuple[PatternEdge, ...]:
    pairs = [*((at, at % VERTICES + 1) for at in range(1, VERTICES + 1)), *chords]
    return tuple(
        PatternEdge(f"edge {number}", (str(min(pair)), str(max(pair))))
        for number, pair in enumerate(pairs, 1)
    )


def _shortest(edges: Sequence[PatternEdge]) -> Binocular:
    found = shortest_binocular(edges)
    assert found, "the edges outnumber the vertices"
    return found
