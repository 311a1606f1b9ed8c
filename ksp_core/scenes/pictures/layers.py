"""The B₁ layers from left to right, each a column of B₁ʲ beside a column of A₁ʲ."""

from ksp_core.analysis.layers import Layering
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted, superscript
from ksp_core.scenes.layout.plane import HALF, widest
from ksp_core.scenes.pictures.marking import UNMARKED, sharing
from ksp_core.scenes.scene import Edge, Frame, Picture, Text

_TITLE = "B₁ layers"
_MOST_ROWS = 6
_TOP, _BOTTOM = 48, HALF.imag - 62


def layers_picture(instance: Instance, layering: Layering, source: str) -> Picture:
    """`source` says what B is, such as "an optimum"."""
    note = f"B is {source}; b = {layering.b:,}, ε = {float(layering.epsilon):g}"
    if not layering.layers:
        why = "No set of B meets exactly one packed set, so there is no layer."
        if not layering.b:
            why = "Every set of B is packed already, so there is nothing to peel."
        texts = (Text(why, HALF.real / 2, HALF.imag / 2),)
        return Picture(_TITLE, HALF.real, HALF.imag, texts=texts, note=note)

    label = widest(name for layer in layering.layers for name in layer.B[:50] + layer.A[:50])
    layers = layering.layers[: int(HALF.real // max(2 * label + 36, 120))]
    stride = min(HALF.real / len(layers), 240)
    left = (HALF.real - stride * len(layers)) / 2
    places: dict[str, complex] = {}
    texts_, frames = [Text(_stop_line(layering, len(layers)), HALF.real / 2, HALF.imag - 12)], []
    for j, layer in enumerate(layers, 1):
        shown_b = layer.B[:_MOST_ROWS]
        shown_a = tuple(dict.fromkeys(map(layering.own_neighbor, shown_b)))
        for side, whole, shown, share in (
            ("B", layer.B, shown_b, 0.26),
            ("A", layer.A, shown_a, 0.74),
        ):
            x = left + stride * (j - 1 + share)
            texts_.append(Text(f"{side}₁{superscript(j)}", x, 18, strong=True))
            spacing = min(44, (_BOTTOM - _TOP) / max(len(shown) - 1, 1))
            first = (_TOP + _BOTTOM - spacing * (len(shown) - 1)) / 2
            places |= {name: complex(x, first + at * spacing) for at, name in enumerate(shown)}
            if len(whole) > len(shown):
                texts_.append(Text(f"+{len(whole) - len(shown):,}", x, _BOTTOM + 23))
        frames.append(Frame(left + stride * (j - 1) + 3, 5, left + stride * j - 3, _BOTTOM + 35))

    in_b = set(layering.B)
    nodes = tuple(
        UNMARKED.node(name, place, "outside" if name in in_b else "packed")
        for name, place in places.items()
    )
    edges = tuple(
        Edge(
            f"{instance.position[name]}-{instance.position[met]}",
            name,
            met,
            "edge" if met == layering.own_neighbor(name) else "conflict",
            tip=sharing(instance, name, met),
            bend=0.0 if layering.depth[name] - layering.depth[met] < 2 else 0.14,
        )
        for name in places
        if name in in_b
        for met in layering.neighbors[name]
        if met in places
    )
    return Picture(_TITLE, HALF.real, HALF.imag, nodes, edges, (*texts_,), (*frames,), note)


def _stop_line(layering: Layering, drawn: int) -> str:
    last, depth = layering.layers[-1], len(layering.layers)
    why = "the next one is empty"
    if layering.stop == "rule":
        why = f"the stop rule holds, {last.peeled:,} < {float(last.threshold):,.4g}"
    count = counted(depth, "layer") + f" ({drawn} drawn)" * (drawn < depth)
    return f"{count} with {last.peeled:,} of the {counted(layering.b, 'set')} of B; {why}"
