"""Shuffle and rename sets, alike on every machine, so that a link keeps giving one exercise."""

import random
from collections.abc import Iterable, Sequence
from typing import TypeVar

from ksp_core.model.instance import Element, Instance

Item = TypeVar("Item")


class StableRandom:
    """Uses only `random()`, the one method whose results Python promises never to change."""

    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def choice(self, items: Sequence[Item]) -> Item:
        return items[int(self._random() * len(items))]

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        return sorted(items, key=lambda _: self._random())


def disguised(
    instance: Instance, rng: StableRandom, letter: str
) -> tuple[Instance, dict[str, str]]:
    """The same sets in a new order, under names and numbers that say nothing about an answer.

    The start becomes a1, a2, … and the others take `letter`. Also gives each set's new name.
    """
    packed = dict.fromkeys(rng.shuffled(instance.start or ()))
    outside = rng.shuffled(name for name in instance.sets if name not in packed)
    names = {name: f"a{number}" for number, name in enumerate(packed, 1)}
    names |= {name: f"{letter}{number}" for number, name in enumerate(outside, 1)}
    numbers: dict[Element, int] = {}
    for name in names:
        for element in rng.shuffled(instance.sets[name]):
            numbers.setdefault(element, len(numbers) + 1)
    sets = {
        new: tuple(sorted(numbers[element] for element in instance.sets[old]))
        for old, new in names.items()
    }
    return Instance(sets, start=tuple(names[name] for name in packed)), names
