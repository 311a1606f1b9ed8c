"""The layers side by side, and after them the sets that peeling leaves."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from ksp_core.analysis.layers import Layering
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.plane import UPRIGHT_WIDTH, widest
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text

_MOST_LAYERS, _MOST_ABREAST = 6, 8
_HEADING = 26
_ROW, _UPRIGHT_ROW = 40, 30
#: Between a layer's sets of B and its sets of A, and between two layers.
_WITHIN, _BETWEEN = 26, 62
_UPRIGHT_BETWEEN = 16


class Stack:
    """Too many sets are thinned out, those in `keep` last. With `alone`, only those are drawn."""

    def __init__(self, layering: Layering, keep: Collection[str], alone: bool = False) -> None:
        self._met = layering.neighbors
        numbered = list(enumerate(layering.layers, 1))
        if len(numbered) > _MOST_LAYERS:
            numbered = [*numbered[: _MOST_LAYERS - 1], numbered[-1]]
        most = min(_MOST_ABREAST, int(UPRIGHT_WIDTH / (widest(layering.neighbors) + 5)))
        self._groups: list[tuple[str, Sequence[str], Sequence[str]]] = []
        for number, layer in numbered:
            rivals = _thinned(layer.B, keep, most)
            packed = tuple(dict.fromkeys(map(layering.own_neighbor, rivals)))
            self._groups.append((str(number), rivals, packed))
        rivals = _thinned([name for name in layering.B if name not in layering.depth], keep, most)
        met = {other for name in rivals for other in self._met[name]}
        packed = _thinned([name for name in layering.A if name not in layering.depth], met, most)
        if rivals or packed:
            self._groups.append(("", rivals, packed))
        if alone:
            self._groups = [
                (number, kept, [name for name in packed if name in keep])
                for number, rivals, packed in self._groups
                if (kept := [name for name in rivals if name in keep])
            ]
        self._rivals = [name for _, rivals, _ in self._groups for name in rivals]
        self._names = {*self._rivals, *(name for *_, packed in self._groups for name in packed)}
        total = len(layering.A) + layering.b
        self._note = f"{len(self._names)} of {total:,} sets shown" * (len(self._names) < total)

    def picture(
        self, title: str, highlight: Highlight, layers: int, spare: Collection[tuple[str, str]] = ()
    ) -> Picture:
        """The first `layers` layers are framed. `spare` are conflicts to mark, B's end first."""
        edges = []
        for name in self._rivals:
            for other in (other for other in self._met[name] if other in self._names):
                edge = Edge(repr((name, other)), name, other, "conflict")
                if (name, other) in spare:
                    edges.append(edge._replace(role="entering"))
                elif highlight.roles.get(name) == "tail-in":
                    edges.append(edge._replace(role="tail"))
                else:
                    edges.append(
                        edge._replace(faded=highlight.hides(name) or highlight.hides(other))
                    )
        wide, upright = (
            replace(
                self._placed(title, highlight, layers, turned), edges=(*edges,), note=self._note
            )
            for turned in (False, True)
        )
        return replace(wide, upright=upright)

    def _placed(self, title: str, highlight: Highlight, layers: int, turned: bool) -> Picture:
        """Positions run `along` the layers and `across` them: left to right, or top to bottom."""
        width = widest(self._names)
        abreast = max(len(side) for _, *sides in self._groups for side in sides)
        if turned:
            depth, step, gap = _UPRIGHT_ROW, _UPRIGHT_ROW + 2, _UPRIGHT_BETWEEN
            heading, breadth = 18.0, max(UPRIGHT_WIDTH - 18, abreast * (width + 3))
        else:
            depth, step, gap = int(width + 10), int(width + _WITHIN), _BETWEEN
            heading, breadth = _HEADING, max(abreast, 4) * _ROW

        def point(along: float, across: float) -> complex:
            return complex(across, along) if turned else complex(along, across)

        nodes: list[Node] = []
        texts, frames = [], []
        for at, (number, rivals, packed) in enumerate(self._groups):
            start = 2 + at * (depth + step + gap)
            for side, names in enumerate((rivals, packed)):
                for place, name in enumerate(names):
                    across = heading + breadth * (place + 0.5) / len(names)
                    center = point(start + depth / 2 + side * step, across)
                    nodes.append(highlight.node(name, center, "packed" if side else "outside"))
            if number and int(number) <= layers:
                near, far = (
                    point(start, heading),
                    point(start + depth + step, heading + breadth - 1),
                )
                frames.append(Frame(near.real, near.imag, far.real, far.imag))
                label = point(start + (depth + step) / 2, heading / 2)
                texts.append(Text(number if turned else f"layer {number}", label.real, label.imag))
        size = point(len(self._groups) * (depth + step + gap) - gap + 4, heading + breadth)
        return Picture(title, size.real, size.imag, (*nodes,), (), (*texts,), (*frames,))


def _thinned(names: Sequence[str], keep: Collection[str], most: int) -> tuple[str, ...]:
    chosen = set(sorted(names, key=lambda name: name not in keep)[:most])
    return tuple(name for name in names if name in chosen)
