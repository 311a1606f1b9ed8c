"""What the plain LI (`paper.py`) tells of each candidate that it tries."""

from enum import StrEnum
from typing import NamedTuple

from ksp_core.model.improvement import Improvement, PatternEdge
from ksp_core.model.instance import Element


class Kind(StrEnum):
    """A round tries swaps, then each outside set's tails and edges, then walks."""

    SWAP = "swap"
    #: A tail change for the outside set `owner`, at its neighbor `at`.
    TAIL = "tail"
    #: One outside set, with tail changes if it needs any, as an edge of the auxiliary multigraph.
    EDGE = "edge"
    #: Edges end to end, as a pattern.
    WALK = "walk"


class Reason(StrEnum):
    """Why a candidate was not taken."""

    #: Two of its sets share an element: see `Event.clash`.
    CLASH = "clash"
    #: It would take more sets or edges than the swap, tail or pattern size allows.
    TOO_LONG = "too long"
    #: It adds no more sets than it removes.
    NO_GAIN = "no gain"
    #: No tail change frees the neighbor `culprit`, so the set is no edge between these two ends.
    NO_TAIL = "no tail"
    #: A tail change that so far removes more sets than it adds.
    UNEVEN = "uneven"
    #: A tail change that also removes `culprit`, another neighbor of its owner.
    SECOND_NEIGHBOR = "second neighbor"
    #: The set `culprit` would be added twice, or removed by two tail changes.
    USED_TWICE = "used twice"
    #: A walk that gains, but is none of the six shapes.
    NO_SHAPE = "no shape"


class Event(NamedTuple):
    """One candidate, and what became of it."""

    kind: Kind
    #: The outside sets that would enter, and the packed sets that they meet.
    add: tuple[str, ...]
    remove: tuple[str, ...]
    #: None if it was taken: as a tail change, as an edge, or as the round's `step`.
    reason: Reason | None = None
    #: Whether longer candidates are grown from this one, although it was not taken.
    goes_on: bool = False
    #: Two sets, and an element of both.
    clash: tuple[str, str, Element] | None = None
    #: The set that the reason speaks of.
    culprit: str | None = None
    #: Of a tail change: the outside set that it is for, and the neighbor that it frees.
    owner: str | None = None
    at: str | None = None
    #: Of an edge or a walk: its edges with their tails, and its vertices, in the order walked.
    pattern: tuple[PatternEdge, ...] = ()
    route: tuple[str, ...] = ()
    #: The improvement, on the event that ends a round by finding one.
    step: Improvement | None = None
