"""G(A,B) in two rows cut into framed groups."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from ksp_core.analysis.proof import Proof
from ksp_core.scenes.highlight import Highlight, sharing
from ksp_core.scenes.layout.plane import UPRIGHT_WIDTH, widest
from ksp_core.scenes.metrics import text_width
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text

#: The room for a picture beside the ledger.
COLUMN = complex(610, 400)

#: On a phone: the room for one set, and where the columns of A and of B stand.
UPRIGHT_SEAT = 29
LEFT, RIGHT = 90, 270

_MOST_MAGNIFIED = 1.55
_SEAT_GAP, _PADDING, _GROUP_GAP = 6, 8, 6


def group_width(rows: Iterable[Collection[str]], *captions: str) -> float:
    """The room that a group needs for its longest row and its captions."""
    seats = (len(row) * (widest(row) + _SEAT_GAP) for row in rows)
    return max(*seats, *map(text_width, captions)) + _PADDING + _GROUP_GAP


def canvas(needed: float, room: complex) -> complex:
    """A picture smaller than its room is drawn with larger labels."""
    return room * min(1, max(1 / _MOST_MAGNIFIED, 1.15 * needed / room.real))


def spans(needs: Sequence[float], width: float) -> list[tuple[float, float]]:
    """The left and right of each group, when they share `width` by their needs."""
    found, left = [], 0.0
    for need in needs:
        right = left + width * need / sum(needs)
        found.append((left + _GROUP_GAP / 2, right - _GROUP_GAP / 2))
        left = right
    return found


def seats(names: Sequence[str], span: tuple[float, float], y: float) -> dict[str, complex]:
    left, right = span[0] + _PADDING / 2, span[1] - _PADDING / 2
    return {
        name: complex(left + (right - left) * (at + 0.5) / len(names), y)
        for at, name in enumerate(names)
    }


def column(names: Sequence[str], x: float, top: float, height: float) -> dict[str, complex]:
    return {
        name: complex(x, top + height * (at + 0.5) / len(names)) for at, name in enumerate(names)
    }


def with_upright(
    picture: Picture, places: Mapping[str, complex], texts: Iterable[Text], frames: Sequence[Frame]
) -> Picture:
    """The picture, with its sets at these places on a phone."""
    bottoms = [place.imag + UPRIGHT_SEAT / 2 for place in places.values()]
    upright = replace(
        picture,
        width=UPRIGHT_WIDTH,
        height=max(bottoms + [frame.bottom for frame in frames]) + 3,
        nodes=tuple(
            node._replace(x=places[node.id].real, y=places[node.id].imag) for node in picture.nodes
        ),
        edges=tuple(edge._replace(angle=180) for edge in picture.edges),
        texts=tuple(texts),
        frames=tuple(frames),
    )
    return replace(picture, upright=upright)


def heading(title: str, shown: int, total: int) -> str:
    return title if shown == total else f"{title} +{total - shown:,}"


def set_nodes(
    proof: Proof, places: Mapping[str, complex], highlight: Highlight
) -> tuple[Node, ...]:
    return tuple(
        highlight.node(name, place, "packed" if name in proof.graph.packed else "outside")
        for name, place in places.items()
    )


def conflicts(proof: Proof, shown: Collection[str]) -> list[tuple[str, str]]:
    """The edges among the shown sets, each as its ends in A and in B."""
    return [
        (packed, name)
        for name in shown
        if name not in proof.graph.packed
        for packed in proof.layering.neighbors[name]
        if packed in shown
    ]


def conflict_line(proof: Proof, packed: str, name: str, role: EdgeRole, faded: bool) -> Edge:
    position = proof.instance.position
    tip = sharing(proof.instance, packed, name)
    return Edge(f"{position[packed]}-{position[name]}", packed, name, role, tip=tip, faded=faded)
