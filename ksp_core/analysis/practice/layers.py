"""The task of finding the next layer B₁ʲ of section 2.2."""

from dataclasses import dataclass, replace

from ksp_core.analysis.layers import Layer, Layering, peel_layers
from ksp_core.analysis.practice.task import Solution, Task, Verdict
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted, listed, superscript
from ksp_core.model.settings import RANGES


@dataclass(frozen=True)
class FindLayer(Task):
    """The instance holds A and B and nothing else; `depth` layers are peeled off already."""

    layering: Layering
    depth: int

    claim = "No layer is left"

    @classmethod
    def of(cls, instance: Instance, depth: int) -> "FindLayer":
        """A is the instance's start, and B its other sets."""
        packing = instance.start or ()
        others = ConflictGraph(instance, packing).outside
        # With the least ε, an empty layer ends the peeling long before the stop rule would.
        layering = peel_layers(instance, packing, others, epsilon=RANGES["epsilon"][0])
        return cls(instance, packing, layering, depth)

    @property
    def peeled(self) -> tuple[Layer, ...]:
        return self.layering.layers[: self.depth]

    @property
    def position(self) -> tuple[str, ...]:
        return tuple(name for layer in self.peeled for name in layer.B + layer.A)

    @property
    def choices(self) -> tuple[str, ...]:
        return self._remaining(self.layering.B)

    @property
    def symbol(self) -> str:
        return f"B₁{superscript(self.depth + 1)}"

    @property
    def question(self) -> str:
        gone = listed(f"A₁{superscript(j)}" for j in range(1, self.depth + 1))
        where = f"outside {gone}" if self.depth else "in A"
        return (
            f"Find the layer {self.symbol}: pick every set of B with exactly one neighbor {where}."
        )

    @property
    def refutation(self) -> str:
        return "Some set of B has exactly one neighbor left."

    def left(self, name: str) -> tuple[str, ...]:
        """The neighbors of a set of B that are not peeled off."""
        return self._remaining(self.layering.neighbors[name])

    def partners(self, layer: tuple[str, ...]) -> tuple[str, ...]:
        """The A₁ʲ that goes with this B₁ʲ."""
        return self._remaining(self.graph.neighbors(*layer))

    def grade(self, picked: tuple[str, ...]) -> Verdict:
        for name in picked:
            if len(left := self.left(name)) != 1:
                text = (
                    f"{name} has {counted(len(left), 'neighbor')} left ({listed(left)}), not one."
                )
                return Verdict(False, text, blamed=(name, *left))
        j = self.depth + 1
        if missing := len(self.solution.sets) - len(picked):
            text = f"All you picked is in layer {j}, but it has {counted(missing, 'more set')}."
            return Verdict(False, text)
        partners = listed(self.partners(picked), 12)
        return Verdict(True, f"Layer {j} is {listed(picked, 12)}, peeled with {partners}.")

    def solve(self) -> Solution:
        layer = tuple(name for name in self.choices if len(self.left(name)) == 1)
        if not layer:
            return Solution(
                (), f"No set of B has exactly one neighbor left: {self.symbol} is empty."
            )
        return Solution(layer, f"{self.symbol} has {counted(len(layer), 'set')}.")

    def after(self, picked: tuple[str, ...]) -> "FindLayer":
        return replace(self, depth=self.depth + 1)

    def count(self, picked: tuple[str, ...]) -> str:
        return f"{len(picked)} picked for {self.symbol}"

    def _remaining(self, names: tuple[str, ...]) -> tuple[str, ...]:
        depth = self.layering.depth
        return tuple(name for name in names if depth.get(name, self.depth + 1) > self.depth)
