"""Places for the vertices of the auxiliary multigraph, which stay put from step to step."""

from collections.abc import Iterable, Sequence

import networkx as nx

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.scenes.layout.plane import HALF, Placement, widest
from ksp_core.scenes.layout.springs import free_place, spring_places

_FEW_VERTICES = 8
_FEW_EDGES = 12
#: A picture smaller than its panel is drawn with larger labels.
_SMALL_SHARE = 0.8


def spread_vertices(
    vertices: Sequence[str], edges: Iterable[tuple[str, str]], room: complex
) -> dict[str, complex]:
    """Places for a graph that takes all of its room."""
    graph: nx.Graph[int] = nx.empty_graph(len(vertices))
    graph.add_edges_from((vertices.index(one), vertices.index(other)) for one, other in edges)
    return {
        vertices[at]: place for at, place in spring_places(graph, widest(vertices), room).items()
    }


def place_vertices(
    vertices: Sequence[str], edges: Iterable[tuple[str, str]], size: complex = HALF
) -> Placement:
    """Places for one graph that does not change."""
    spot = {name: number for number, name in enumerate(vertices)}
    ties = [(spot[one], spot[other]) for one, other in edges]
    return _placements([spot], ties, [[] for _ in spot], size)[0]


def plan_vertices(
    graph: ConflictGraph,
    shown: Sequence[str],
    edges: Iterable[tuple[str, str]],
    steps: Sequence[Improvement] = (),
    size: complex = HALF,
) -> list[Placement]:
    """Places for the shown packed sets now, when they have these edges, and after each step.

    An entering set inherits the spot of a leaving set that it meets, and the one left over gets a
    new spot. The spots are laid out once, for today's edges and for the patterns to come.
    """
    holders = [{name: spot for spot, name in enumerate(n for n in shown if n in graph.packed)}]
    ties = [(holders[0][one], holders[0][other]) for one, other in edges]
    #: For each spot, the spots that it should be near.
    kin: list[list[int]] = [[] for _ in holders[0]]
    for step in steps:
        holder = holders[-1]
        pairs = (edge.ends for edge in step.pattern)
        ties += [(holder[one], holder[other]) for one, other in pairs if {one, other} <= {*holder}]
        entering = [name for name in step.add if name in shown]
        holders.append(_inherit(graph.instance, holder, entering, step.remove, kin))
    if not holders[0]:
        ties = [(spot, met) for spot, others in enumerate(kin) for met in others]
    return _placements(holders, ties, kin, size)


def _placements(
    holders: list[dict[str, int]], ties: list[tuple[int, int]], kin: list[list[int]], size: complex
) -> list[Placement]:
    spots: nx.Graph[int] = nx.Graph()
    spots.add_nodes_from(range(len(holders[0]) or len(kin)))
    spots.add_edges_from(ties)
    width = widest(name for holder in holders for name in holder)
    if len(kin) <= _FEW_VERTICES and len(ties) <= _FEW_EDGES + len(kin) and width < 45:
        size *= _SMALL_SHARE
    where = spring_places(spots, width, size)
    for spot, others in enumerate(kin):
        if spot not in where:
            where[spot] = free_place(where, spots, others, width, size)
    return [Placement({name: where[spot] for name, spot in one.items()}, size) for one in holders]


def _inherit(
    instance: Instance,
    holder: dict[str, int],
    entering: Sequence[str],
    leaving: Sequence[str],
    kin: list[list[int]],
) -> dict[str, int]:
    """Who holds which spot after a step. A new spot is added to `kin`."""
    after = {name: spot for name, spot in holder.items() if name not in leaving}
    # Entering sets are numbered from −1 down, apart from the spots.
    met = {
        ~number: [holder[old] for old in leaving if old in holder and instance.shared(name, old)]
        for number, name in enumerate(entering)
    }
    choices: nx.Graph[int] = nx.Graph((one, spot) for one in met for spot in met[one])
    heirs = nx.bipartite.hopcroft_karp_matching(choices, [one for one in met if met[one]])
    for number, name in enumerate(entering):
        after[name] = heirs.get(~number, len(kin))
        if ~number not in heirs:
            kin.append(met[~number])
    return after
