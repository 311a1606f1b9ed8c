"""A storyboard as JSON for the player; wire.js reads it and declares its types.

Most nodes, edges and pictures recur from beat to beat, so each is stored once, in a table, and
referred to by its index.
"""

import json
import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from pyvis.network import Network

from ksp_core.scenes import metrics, roles
from ksp_core.scenes.scene import Edge, Node, Picture, Position, Region, Scene, Storyboard

Json = dict[str, Any]

COLORS = {
    "paper": roles.PAPER,
    "ink": roles.INK,
    "muted": roles.MUTED,
    "rule": roles.RULE,
    "halo": roles.HALO,
}


def storyboard_json(board: Storyboard) -> str:
    tables = _Tables()
    wire = {
        "title": board.title,
        "scenes": [tables.scene(scene) for scene in board.scenes],
        "rows": [
            {"share": row.share, "panels": [panel._asdict() for panel in row.panels]}
            for row in board.rows
        ],
        "pseudocode": board.pseudocode,
        "tips": dict(board.tips),
        "footer": board.footer,
        "legend": dict(board.legend),
        "shortcuts": list(board.shortcuts.items()),
        "seeks": board.seeks,
        "nodes": tables.nodes.rows,
        "edges": tables.edges.rows,
        "regions": tables.regions.rows,
        "outlines": tables.outlines.rows,
        "pictures": tables.pictures.rows,
        "details": tables.details.rows,
        "lines": tables.lines.rows,
        "positions": tables.positions,
        "sets": tables.sets.rows,
    }
    return json.dumps(wire, separators=(",", ":"))


class _Indexed(dict[Any, int]):
    """Gives each item's index. The row of a new one is made on the way."""

    def __init__(self, make_row: Callable[[Any], Any]) -> None:
        self.rows: list[Any] = []
        self._make_row = make_row

    def __missing__(self, item: Hashable) -> int:
        self.rows.append(self._make_row(item))
        index = self[item] = len(self.rows) - 1
        return index

    def indices(self, items: Iterable[Hashable]) -> tuple[int, ...]:
        return tuple(map(self.__getitem__, items))


class _Tables:
    def __init__(self) -> None:
        # Undirected, pyvis would drop parallel edges and repeated loops.
        self._network = Network(directed=True)
        self.nodes, self.edges = _Indexed(self._node), _Indexed(self._edge)
        self.regions, self.outlines = _Indexed(self._region), _Indexed(_rounded)
        self.details, self.lines = _Indexed(self._details), _Indexed(str)
        self.pictures, self.sets = _Indexed(dict), _Indexed(list)
        self.positions: list[Json] = []
        #: By `id`, the pictures and positions done. Comparing by value would read them whole.
        self._known: dict[int, int] = {}

    def scene(self, scene: Scene) -> Json:
        return {
            **vars(scene),
            "pictures": self._by_slot(scene.pictures),
            "details": self.details[tuple(scene.details.items())],
            "position": scene.position and self._position(scene.position),
            "task": scene.task and scene.task._asdict(),
        }

    def _by_slot(self, pictures: Mapping[str, Picture]) -> Json:
        return {slot: self._picture(picture) for slot, picture in pictures.items()}

    def _position(self, position: Position) -> int:
        if id(position) not in self._known:
            sets = self.sets.indices(position.sets.items())
            pictures = self._by_slot(position.pictures)
            self._known[id(position)] = len(self.positions)
            self.positions.append({**vars(position), "sets": sets, "pictures": pictures})
        return self._known[id(position)]

    def _details(self, details: tuple[tuple[str, tuple[str, ...]], ...]) -> Json:
        return {key: self.lines.indices(lines) for key, lines in details}

    def _picture(self, picture: Picture) -> int:
        if id(picture) not in self._known:
            row = {
                **vars(picture),
                "nodes": self.nodes.indices(picture.nodes),
                "edges": self.edges.indices(picture.edges),
                "regions": self.regions.indices(picture.regions),
                "upright": picture.upright and self._picture(picture.upright),
            }
            self._known[id(picture)] = self.pictures[tuple(row.items())]
        return self._known[id(picture)]

    def _node(self, node: Node) -> Json:
        # An id recurs with other looks, and pyvis would keep only its first.
        self._network.node_ids.clear()
        place = {"x": round(node.x, 1), "y": round(node.y, 1)}
        self._network.add_node(node.id, shape="custom", role=node.role, **place)
        made = self._network.nodes.pop()
        return {
            **{name: made[name] for name in ("id", "role", "x", "y")},
            "label": node.label,  # pyvis would put the id in place of an empty one
            "width": round(metrics.node_width(node.label), 1),
            **_given(key=node.key, tip=node.tip, lit=node.lit, faded=node.faded),
            **({} if node.tint is None else {"tint": node.tint}),
            **({} if node.scale == 1 else {"scale": round(node.scale, 2)}),
        }

    def _edge(self, edge: Edge) -> Json:
        self._network.node_ids[:] = edge.source, edge.target  # it asks that both are known
        options = _given(
            key=edge.key, tip=edge.tip, faded=edge.faded, lights=edge.lights, arrow=edge.arrow
        )
        is_loop = edge.source == edge.target
        options["angle"] = round(math.radians(edge.angle % 360), 3) if is_loop else 0
        options["bend"] = round(edge.bend, 2)
        self._network.add_edge(
            edge.source, edge.target, id=edge.id, role=edge.role, label=edge.label, **options
        )
        return {name: value for name, value in self._network.edges[-1].items() if name != "arrows"}

    def _region(self, region: Region) -> Json:
        return {**_given(**region._asdict()), "id": region.id, "rings": self.outlines[region.rings]}


def _rounded(rings: Iterable[Sequence[tuple[float, float]]]) -> list[list[tuple[float, float]]]:
    # round(x, 1) goes by way of decimal digits, which takes three times as long.
    return [[(round(10 * x) / 10, round(10 * y) / 10) for x, y in ring] for ring in rings if ring]


def _given(**values: Any) -> Json:
    return {name: value for name, value in values.items() if value}


def style_json() -> str:
    """What style.js holds: the same for every storyboard."""
    style = {
        "node": {role: style._asdict() for role, style in roles.NODE_STYLES.items()},
        "edge": {role: style._asdict() for role, style in roles.EDGE_STYLES.items()},
        "colors": COLORS,
        "tints": roles.TINTS,
        "tintText": roles.TINT_TEXT,
        "fadedOpacity": roles.FADED_OPACITY,
        "regionOpacity": roles.REGION_OPACITY,
        "sizes": {name: size for name, size in vars(metrics).items() if name.isupper()},
    }
    return json.dumps(style)
