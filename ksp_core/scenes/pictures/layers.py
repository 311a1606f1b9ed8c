"""The B₁ layers from left to right, each a column of B₁ʲ beside a column of A₁ʲ."""

from collections.abc import Sequence

from ksp_core.analysis.layers import Layering
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted, superscript
from ksp_core.scenes.highlight import NO_HIGHLIGHT
from ksp_core.scenes.layout.plane import HALF, widest
from ksp_core.scenes.phrases import sharing
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.scene import Edge, Frame, Picture, Text

_TITLE = "B₁ layers"
_HOW = "Peel off the sets of B that meet one packed set, with that set. Repeat."
_MOST_ROWS = 6
#: Few and short layers get a smaller picture, which is drawn with larger labels.
_SMALL = complex(0.8 * HALF.real, 0.87 * HALF.imag)
_HEAD_ROOM, _FOOT_ROOM = 60, 62


def layers_picture(instance: Instance, layering: Layering, source: str) -> Picture:
    """`source` says what B is, such as "an optimum"."""
    note = f"B: the {counted(layering.b, 'set')} of {source} not packed now"
    if not layering.layers:
        why = "No set of B meets exactly one packed set, so there is no layer."
        if not layering.b:
            why = f"All of {source} is packed, so no rival set is left to sort into layers."
        return message_picture(_TITLE, why, note if layering.b else "")

    label = widest(name for layer in layering.layers for name in layer.B[:50] + layer.A[:50])
    least_stride = max(2 * label + 36, 120)
    layers = layering.layers[: int(HALF.real // least_stride)]
    is_small = len(layers) * least_stride <= _SMALL.real and max(len(one.B) for one in layers) <= 4
    size = _SMALL if is_small else HALF + 14j
    stride = min(size.real / len(layers), 240)
    bottom = size.imag - _FOOT_ROOM
    places: dict[str, complex] = {}
    texts = [
        Text(_HOW, size.real / 2, 10),
        Text(_stop_line(layering, len(layers)), size.real / 2, size.imag - 12),
    ]
    frames = []
    for j, layer in enumerate(layers, 1):
        left = size.real / 2 + stride * (j - 1 - len(layers) / 2)
        frames.append(Frame(left + 3, 22, left + stride - 3, bottom + 35))
        shown_b = layer.B[:_MOST_ROWS]
        shown_a = tuple(dict.fromkeys(map(layering.own_neighbor, shown_b)))
        columns = (("B", layer.B, shown_b, 0.26), ("A", layer.A, shown_a, 0.74))
        for side, whole, shown, share in columns:
            x = left + stride * share
            texts.append(Text(f"{side}₁{superscript(j)}", x, 35, strong=True))
            places |= _column(shown, x, bottom)
            if len(whole) > len(shown):
                texts.append(Text(f"+{len(whole) - len(shown):,}", x, bottom + 23))

    in_b = {name for layer in layers for name in layer.B[:_MOST_ROWS]}
    nodes = tuple(
        NO_HIGHLIGHT.node(name, place, "outside" if name in in_b else "packed")
        for name, place in places.items()
    )
    edges = tuple(
        _conflict(instance, layering, name, met)
        for name in places
        if name in in_b
        for met in layering.neighbors[name]
        if met in places
    )
    return Picture(_TITLE, size.real, size.imag, nodes, edges, (*texts,), (*frames,), note)


def _column(names: Sequence[str], x: float, bottom: float) -> dict[str, complex]:
    spacing = min(44, (bottom - _HEAD_ROOM) / max(len(names) - 1, 1))
    first = (_HEAD_ROOM + bottom - spacing * (len(names) - 1)) / 2
    return {name: complex(x, first + at * spacing) for at, name in enumerate(names)}


def _conflict(instance: Instance, layering: Layering, name: str, met: str) -> Edge:
    return Edge(
        f"{instance.position[name]}-{instance.position[met]}",
        name,
        met,
        "conflict",
        faded=met != layering.own_neighbor(name),
        tip=sharing(instance, name, met),
        bend=0.0 if layering.depth[name] - layering.depth[met] < 2 else 0.14,
    )


def _stop_line(layering: Layering, drawn: int) -> str:
    last, depth = layering.layers[-1], len(layering.layers)
    why = "the next one is empty"
    if layering.stop == "rule":
        limit, epsilon = float(last.threshold), float(layering.epsilon)
        why = f"the proof stops if under {limit:,.4g} (ε = {epsilon:g})"
    count = counted(depth, "layer") + f" ({drawn} drawn)" * (drawn < depth)
    return f"{count} with {last.peeled:,} of the {counted(layering.b, 'set')} of B; {why}"
