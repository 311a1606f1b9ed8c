"""The optional key `world` of native JSON."""

from typing import Any

from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Element
from ksp_core.model.values.json_values import element_from_json, expect, optional, required, shown
from ksp_core.model.values.names import checked_name, quoted
from ksp_core.model.world import World

_OWNER = "The world"
_FARTHEST = 10**9


def world_from_json(fields: dict[str, Any]) -> World:
    """
    >>> world_from_json({"kind": "pool", "edges": [[1, 2], [2]]})
    Traceback (most recent call last):
    ksp_core.model.errors.InputError: The world: edge 2 must be a list of its two ends, not [2].
    """
    kind: Any = required(fields, "kind", str, _OWNER)
    edges = optional(fields, "edges", list, _OWNER) or []
    limits.GRAPH_EDGES.check(len(edges), _OWNER)
    positions = optional(fields, "positions", dict, _OWNER) or {}
    return World(
        kind,
        tuple(_edge(edge, f"{_OWNER}: edge {number}") for number, edge in enumerate(edges, 1)),
        {
            checked_name(name, _OWNER): _point(point, f"{_OWNER}: the position of {quoted(name)}")
            for name, point in positions.items()
        },
    )


def _edge(written: object, place: str) -> tuple[Element, Element]:
    if not isinstance(written, list) or len(written) != 2:
        raise InputError(f"{place} must be a list of its two ends, not {shown(written)}.")
    first, second = (element_from_json(end, place) for end in written)
    return _named(first, place), _named(second, place)


def _named(element: Element, place: str) -> Element:
    return checked_name(element, place) if isinstance(element, str) else element


def _point(written: object, place: str) -> tuple[float, float]:
    point = expect(written, list, place)
    if len(point) != 2 or not all(type(v) in (int, float) and abs(v) <= _FARTHEST for v in point):
        raise InputError(
            f"{place} must be two numbers [x, y], each within {_FARTHEST:,} of 0, "
            f"not {shown(point)}."
        )
    return point[0], point[1]
