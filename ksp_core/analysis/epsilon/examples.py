"""Pairs of packings built to show one step of the proof. Only their conflicts are given here."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ksp_core.analysis.layers import DEFAULT_EPSILON
from ksp_core.analysis.proof import Proof, follow_proof
from ksp_core.generators.from_conflicts import instance_from_conflicts

#: By the shape that Claim 1 ends at: each set of B, and the numbers of the sets of A that it meets.
CLAIM_EXAMPLES = {
    "lollipop": "t:1 w:123 v:15 e1:24 e2:34 e3:45",
    "path": "t1:1 t2:2 w1:145 w2:234 v1:13 v2:25",
    "cycle": "t:1 w:123 v1:14 v2:15 e1:24 e2:35",
    "dumbbell": "t1:1 t2:12 x:15 w:256 v:23 e1:34 e2:47 e3:37",
}

_DEEP_LAYERS, _DEEP_WIDTH, _DEEP_CORE = 6, 8, 4
#: Just small enough for none of those layers to be thin.
_DEEP_EPSILON = 0.15


def claim_example(shape: str) -> Proof:
    entries = (entry.split(":") for entry in CLAIM_EXAMPLES[shape].split())
    meets = {name: [f"a{number}" for number in met] for name, met in entries}
    return _proof_for(shape.capitalize(), meets, DEFAULT_EPSILON)


def deep_example() -> Proof:
    """Layers in which each set leans on two of the layer before, and a ring on top of them."""
    rows = []
    for layer in range(_DEEP_LAYERS):
        # Changing the stride keeps a tail's branches apart until they fill a layer.
        stride = 2 ** ((layer - 1) % (_DEEP_WIDTH.bit_length() - 1))
        for place in range(_DEEP_WIDTH):
            below = [(layer - 1) * _DEEP_WIDTH + at for at in (place, place ^ stride) if layer]
            rows.append([layer * _DEEP_WIDTH + place, *below])
    first = len(rows)
    for place in range(_DEEP_CORE):
        ends = first + place, first + (place + 1) % _DEEP_CORE
        rows.append([*ends, first - _DEEP_WIDTH + 2 * place])
    meets = {f"b{at}": [f"a{met + 1}" for met in row] for at, row in enumerate(rows, 1)}
    return _proof_for(f"{_DEEP_LAYERS} full layers", meets, _DEEP_EPSILON)


def _proof_for(name: str, meets: Mapping[str, Sequence[str]], epsilon: float) -> Proof:
    instance = replace(instance_from_conflicts(meets), name=name, reference=tuple(meets))
    return follow_proof(instance, instance.start or (), meets, epsilon)
