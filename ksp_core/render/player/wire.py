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
        "positions": tables.positions.rows,
        "sets": tables.sets.rows,
        "style": _style(),
    }
    return json.dumps(wire, separators=(",", ":"))


class _Table:
    def __init__(self) -> None:
        self.rows: list[Any] = []
        self._index: dict[Hashable, int] = {}

    def __contains__(self, item: Hashable) -> bool:
        return item in self._index

    def index(self, item: Hashable, make_row: Callable[..., Any], *context: Any) -> int:
        index = self._index.get(item)
        if index is None:
            self.rows.append(make_row(item, *context))
            index = self._index[item] = len(self.rows) - 1
        return index


class _Tables:
    def __init__(self) -> None:
        self.nodes, self.edges, self.pictures = _Table(), _Table(), _Table()
        self.regions, self.details, self.lines = _Table(), _Table(), _Table()
        self.positions, self.sets, self.outlines = _Table(), _Table(), _Table()

    def scene(self, scene: Scene) -> Json:
        position = scene.position
        return {
            **vars(scene),
            "pictures": self._by_slot(scene.pictures),
            "details": self.details.index(tuple(scene.details.items()), self._details),
            "position": position and self.positions.index(id(position), self._position, position),
            "task": scene.task and scene.task._asdict(),
        }

    def _by_slot(self, pictures: Mapping[str, Picture]) -> Json:
        return {slot: self.pictures.index(one, self._picture) for slot, one in pictures.items()}

    def _position(self, _: int, position: Position) -> Json:
        sets = [self.sets.index(entry, list) for entry in position.sets.items()]
        return {**vars(position), "sets": sets, "pictures": self._by_slot(position.pictures)}

    def _details(self, details: tuple[tuple[str, tuple[str, ...]], ...]) -> Json:
        return {key: [self.lines.index(line, str) for line in lines] for key, lines in details}

    def _picture(self, picture: Picture) -> Json:
        network = self._network_of(picture)
        return {
            **vars(picture),
            "nodes": [self.nodes.index(node, _vis_node, network) for node in picture.nodes],
            "edges": [self.edges.index(edge, _vis_edge, network) for edge in picture.edges],
            "regions": [self.regions.index(region, self._region) for region in picture.regions],
            "upright": picture.upright and self.pictures.index(picture.upright, self._picture),
        }

    def _network_of(self, picture: Picture) -> Network:
        """With only the nodes that are new, or that a new edge needs."""
        # Undirected, pyvis would drop parallel edges and repeated loops.
        network = Network(directed=True)
        new_edges = (edge for edge in picture.edges if edge not in self.edges)
        ends = {end for edge in new_edges for end in (edge.source, edge.target)}
        for node in picture.nodes:
            if node.id in ends or node not in self.nodes:
                place = {"x": round(node.x, 1), "y": round(node.y, 1)}
                network.add_node(node.id, shape="custom", role=node.role, **place)
        return network

    def _region(self, region: Region) -> Json:
        outline = self.outlines.index(region.rings, _rounded)
        return {**_given(**region._asdict()), "id": region.id, "rings": outline}


def _vis_node(node: Node, network: Network) -> Json:
    made = network.get_node(node.id)
    return {
        **{name: made[name] for name in ("id", "shape", "role", "x", "y")},
        "label": node.label,  # pyvis would put the id in place of an empty one
        "width": round(metrics.node_width(node.label)),
        **_given(key=node.key, tip=node.tip, lit=node.lit, faded=node.faded),
        **({} if node.tint is None else {"tint": node.tint}),
    }


def _vis_edge(edge: Edge, network: Network) -> Json:
    options = _given(
        key=edge.key, tip=edge.tip, faded=edge.faded, lights=edge.lights, arrow=edge.arrow
    )
    is_loop = edge.source == edge.target
    options["angle"] = round(math.radians(edge.angle % 360), 3) if is_loop else 0
    options["bend"] = round(edge.bend, 2)
    network.add_edge(
        edge.source, edge.target, id=edge.id, role=edge.role, label=edge.label, **options
    )
    made: Json = network.edges[-1]
    return {name: value for name, value in made.items() if name != "arrows"}


def _rounded(rings: Iterable[Sequence[tuple[float, float]]]) -> list[list[tuple[float, float]]]:
    # round(x, 1) goes by way of decimal digits, which takes three times as long.
    return [[(round(10 * x) / 10, round(10 * y) / 10) for x, y in ring] for ring in rings if ring]


def _given(**values: Any) -> Json:
    return {name: value for name, value in values.items() if value}


def _style() -> Json:
    return {
        "node": {role: style._asdict() for role, style in roles.NODE_STYLES.items()},
        "edge": {role: style._asdict() for role, style in roles.EDGE_STYLES.items()},
        "colors": {
            "paper": roles.PAPER,
            "ink": roles.INK,
            "muted": roles.MUTED,
            "rule": roles.RULE,
            "halo": roles.HALO,
        },
        "tints": roles.TINTS,
        "tintText": roles.TINT_TEXT,
        "fadedOpacity": roles.FADED_OPACITY,
        "regionOpacity": roles.REGION_OPACITY,
        "sizes": {name: size for name, size in vars(metrics).items() if name.isupper()},
    }
