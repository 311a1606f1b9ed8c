"""An instance of k-set packing: named sets in input order, and what its file says about them."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ksp_core.model.errors import InputError
from ksp_core.model.world import World

Element = int | str

INSTANCE_VERSION = 1


@dataclass(frozen=True)
class Instance:
    """Sets by name, each non-empty and without repeated members. Input order breaks all ties.

    >>> instance = Instance({"a": (1, 2, 3), "b": (3, 4)}, start=("a",))
    >>> instance.k, instance.shared("a", "b")
    (3, (3,))
    """

    sets: Mapping[str, tuple[Element, ...]]
    name: str = ""
    description: str = ""
    watch_for: str = ""
    start: tuple[str, ...] | None = None
    reference: tuple[str, ...] | None = None
    #: The settings the file suggests; see `Settings.for_instance`.
    settings: Mapping[str, Any] = field(default_factory=dict)
    #: How the file was understood, for the user to read. Never stored.
    notes: tuple[str, ...] = field(default=(), compare=False)
    #: What the elements are, for the pictures. Without it they go by the sets alone.
    world: World | None = None

    def __post_init__(self) -> None:
        for role, names in (("start", self.start), ("reference", self.reference)):
            if names is not None:
                self.require_packing(names, role)

    @cached_property
    def k(self) -> int:
        """The size of the largest set."""
        return max(map(len, self.sets.values()), default=0)

    @cached_property
    def position(self) -> Mapping[str, int]:
        return {name: index for index, name in enumerate(self.sets)}

    @cached_property
    def holders(self) -> Mapping[Element, list[str]]:
        """For each element, in order of first appearance, the sets that contain it."""
        holders: dict[Element, list[str]] = {}
        for name, members in self.sets.items():
            for element in members:
                holders.setdefault(element, []).append(name)
        return holders

    @cached_property
    def elements(self) -> tuple[Element, ...]:
        return tuple(self.holders)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of everything that is stored, for use as a cache key."""
        return hashlib.sha256(json.dumps(self.to_dict()).encode()).hexdigest()

    def in_order(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(names, key=self.position.__getitem__))

    def shared(self, first: str, second: str) -> tuple[Element, ...]:
        """The elements that two sets have in common."""
        other = set(self.sets[second])
        return tuple(element for element in self.sets[first] if element in other)

    def find_clash(self, names: Iterable[str]) -> tuple[str, str, Element] | None:
        """The first two of these sets that share an element, with that element."""
        holder: dict[Element, str] = {}
        for name in names:
            for element in self.sets[name]:
                if element in holder:
                    return holder[element], name, element
                holder[element] = name
        return None

    def require_packing(self, names: Iterable[str], role: str) -> None:
        """Raise `InputError` unless these are pairwise disjoint sets of this instance."""
        names = tuple(names)
        for name in names:
            if name not in self.sets:
                raise InputError(f"The {role} names {name}, but there is no such set.")
        if clash := self.find_clash(names):
            first, second, element = clash
            if first == second:
                raise InputError(f"The {role} lists {first} twice.")
            raise InputError(
                f"The {role} is not a packing: {first} and {second} share element {element}."
            )

    def to_dict(self) -> dict[str, Any]:
        """The native JSON form."""
        texts = {"name": self.name, "description": self.description, "watch_for": self.watch_for}
        packings = {"start": self.start, "reference": self.reference}
        return {
            "version": INSTANCE_VERSION,
            **{key: text for key, text in texts.items() if text},
            "sets": {name: list(members) for name, members in self.sets.items()},
            **{key: list(names) for key, names in packings.items() if names is not None},
            **({"settings": dict(self.settings)} if self.settings else {}),
            **({"world": self.world.to_dict()} if self.world else {}),
        }
