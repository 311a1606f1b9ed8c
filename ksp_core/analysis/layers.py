"""Section 2.2: peel G(A,B) into layers of sets that have one neighbor left."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.improvement import TailChange
from ksp_core.model.instance import Instance
from ksp_core.model.settings import RANGES

DEFAULT_EPSILON = 0.1


@dataclass(frozen=True)
class Layer:
    """B₁ʲ and A₁ʲ. Peeling stops after the first layer with `peeled` < `threshold`."""

    B: tuple[str, ...]
    A: tuple[str, ...]
    #: |B₁^{≤j}|
    peeled: int
    #: (k−1)^{j−1} ε b
    threshold: Fraction


@dataclass(frozen=True)
class Sides:
    """G(A,B). The sets that both packings hold are `shared`, and in neither side."""

    instance: Instance = field(repr=False)
    A: tuple[str, ...]
    B: tuple[str, ...]
    shared: tuple[str, ...]
    #: For each set of either side, the sets of the other side that it meets, in input order.
    neighbors: Mapping[str, tuple[str, ...]]

    @property
    def k(self) -> int:
        return self.instance.k

    @property
    def b(self) -> int:
        return len(self.B)

    def degree(self, name: str) -> int:
        return len(self.neighbors[name])

    def null_edges(self, packed: str) -> int:
        return self.k - self.degree(packed)

    def peeling(self) -> Iterator[dict[str, str]]:
        """Round by round: each set of B with one neighbor left, and that one, which then goes."""
        left = {name: set(self.neighbors[name]) for name in self.B}
        touched = set(self.B)
        while single := self.instance.in_order(name for name in touched if len(left[name]) == 1):
            last = {name: met for name in single for met in left[name]}
            yield last
            touched = set()
            for removed in set(last.values()):
                touched.update(self.neighbors[removed])
                for name in self.neighbors[removed]:
                    left[name].remove(removed)


@dataclass(frozen=True)
class Layering(Sides):
    """G(A,B) and its layers."""

    epsilon: Fraction
    layers: tuple[Layer, ...]
    #: "rule": the last layer met the stop rule. "empty": no further set has one neighbor left.
    stop: Literal["rule", "empty"]

    @cached_property
    def depth(self) -> Mapping[str, int]:
        """The j of each set that is in a layer, from 1."""
        return {name: j for j, layer in enumerate(self.layers, 1) for name in layer.B + layer.A}

    def own_neighbor(self, name: str) -> str:
        """The one neighbor that a set of B₁ʲ has left, which lies in A₁ʲ."""
        return max(self.neighbors[name], key=self.depth.__getitem__)

    @cached_property
    def owner(self) -> Mapping[str, str]:
        """For each set of A₁ʲ, the first set of B₁ʲ that meets it."""
        return {self.own_neighbor(name): name for layer in self.layers for name in layer.B[::-1]}

    def freeing(self, packed: Iterable[str], preferred: Iterable[str] = ()) -> dict[str, str]:
        """Read the layers backwards: an even exchange that removes these sets of the layers.

        It maps each set that leaves to the one that takes its place: a set of `preferred` if one
        can, else its owner. That set's other neighbors lie in earlier layers, and leave in turn.
        """
        chosen = {self.own_neighbor(name): name for name in preferred}
        exchange: dict[str, str] = {}
        waiting = list(packed)
        while waiting:
            if (name := waiting.pop()) not in exchange:
                exchange[name] = chosen.get(name, self.owner[name])
                waiting.extend(self.neighbors[exchange[name]])
        return exchange

    def tail_at(self, at: str, preferred: Iterable[str] = ()) -> TailChange:
        """The exchange `freeing` this one set."""
        exchange, in_order = self.freeing([at], preferred), self.instance.in_order
        return TailChange(at, in_order(exchange.values()), in_order(exchange))


def sides_of(instance: Instance, packing: Iterable[str], reference: Iterable[str]) -> Sides:
    packed, wanted = set(packing), set(reference)
    side_a, side_b = instance.in_order(packed - wanted), instance.in_order(wanted - packed)
    graph = ConflictGraph(instance, side_a)
    of_b = {name: graph.neighbors(name) for name in side_b}
    of_a: dict[str, list[str]] = {name: [] for name in side_a}
    for name, met in of_b.items():
        for other in met:
            of_a[other].append(name)
    neighbors = {name: tuple(met) for name, met in of_a.items()} | of_b
    return Sides(instance, side_a, side_b, instance.in_order(packed & wanted), neighbors)


def peel_layers(
    instance: Instance,
    packing: Iterable[str],
    reference: Iterable[str],
    epsilon: float = DEFAULT_EPSILON,
    plain: bool = False,
) -> Layering:
    """The layers of `reference` (B) against `packing` (A), in time about linear in their sizes.

    With `plain`, the stop rule is not the paper's: it is the first layer of fewer than εa sets.
    """
    least, greatest = RANGES["epsilon"]
    if not least <= epsilon <= greatest:
        raise InputError(f"Epsilon must be a number from {least} to {greatest}, not {epsilon}.")
    sides = sides_of(instance, packing, reference)
    exact = Fraction(str(epsilon))  # 0.1 · 30 must be 3, or the stop rule tips over
    layers: list[Layer] = []
    peeled, threshold = 0, exact * sides.b
    stop: Literal["rule", "empty"] = "empty"
    for last in sides.peeling():
        peeled += len(last)
        layers.append(Layer(tuple(last), instance.in_order(set(last.values())), peeled, threshold))
        if len(last) < exact * len(sides.A) if plain else peeled < threshold:
            stop = "rule"
            break
        threshold *= instance.k - 1
    return Layering(**vars(sides), epsilon=exact, layers=tuple(layers), stop=stop)
