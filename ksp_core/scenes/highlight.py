"""Which sets a scene singles out, and as what. One highlight serves all of a scene's pictures."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from ksp_core.model.improvement import Improvement, PatternEdge, TailChange
from ksp_core.scenes.layout.plane import label_of
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Node


@dataclass(frozen=True)
class Highlight:
    roles: Mapping[str, NodeRole] = field(default_factory=dict)
    lit: Collection[str] = ()
    #: Whether the sets with no role here step back.
    fades: bool = False
    #: Pairs of outside sets to join by a clash line.
    clashes: tuple[tuple[str, str], ...] = ()
    #: Edges of the auxiliary multigraph. In the conflict graph, each is the lines to its ends.
    pattern: Collection[PatternEdge] = ()
    #: Sets that have their places, but are not drawn yet.
    absent: Collection[str] = ()

    def hides(self, name: str) -> bool:
        return self.fades and name not in self.roles and name not in self.lit

    def with_clash(self, one: str, other: str) -> "Highlight":
        return replace(
            self, roles={**self.roles, one: "clash", other: "clash"}, clashes=((one, other),)
        )

    def node(self, name: str, place: complex, otherwise: NodeRole) -> Node:
        role, lit = self.roles.get(name, otherwise), name in self.lit
        x, y = place.real, place.imag
        return Node(name, label_of(name), x, y, role, name, lit=lit, faded=self.hides(name))


NO_HIGHLIGHT = Highlight()


def highlight_of(
    step: Improvement, tails: Iterable[TailChange] | None = None, lit: Collection[str] = ()
) -> Highlight:
    """The sets of a step, with all of its tail changes or only those given."""
    roles: dict[str, NodeRole]
    if step.pattern:
        roles = {end: "leaving" for edge in step.pattern for end in edge.ends}
        roles |= dict.fromkeys((edge.set for edge in step.pattern), "entering")
    else:
        roles = dict.fromkeys(step.remove, "leaving")
        roles |= dict.fromkeys(step.add, "entering")
    roles |= tail_roles(step.tails if tails is None else tails)
    return Highlight(roles, lit, fades=True, pattern=step.pattern)


def tail_roles(tails: Iterable[TailChange]) -> dict[str, NodeRole]:
    roles: dict[str, NodeRole] = {}
    for tail in tails:
        roles |= dict.fromkeys(tail.add, "tail-in")
        roles |= dict.fromkeys(tail.remove, "tail-out")
    return roles
