"""The picture of the classes: G(A,B) again, with each set in the group that the ledger counts."""

import textwrap
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from statistics import fmean

from ksp_core.analysis.proof import Proof, written
from ksp_core.scenes.figure import Figure
from ksp_core.scenes.highlight import Highlight
from ksp_core.scenes.layout.bipartite import Group, bipartite, width_needed
from ksp_core.scenes.layout.plane import PAGE, is_upright, shrunk
from ksp_core.scenes.pictures.conflicts import conflict_line, conflicts_among, set_nodes
from ksp_core.scenes.pictures.neighborhood import hidden_note, window, with_hidden
from ksp_core.scenes.roles import EdgeRole, NodeRole
from ksp_core.scenes.scene import Picture, Text

TITLE = "Classes"

#: The paper has no name for these, so they appear only when they have members.
_UNNAMED = ("Bᵤ", "B₀")
_LINE_HEIGHT = 22
_UPRIGHT_LETTERS = 42


@dataclass(frozen=True)
class Counted(Highlight):
    """The `lit` sets are brought into sight, as many as fit, under these lines of text."""

    formulas: Sequence[str] = ()


class ClassesFigure(Figure[Counted]):
    slot = "classes"

    def __init__(self, proof: Proof, room: complex = PAGE) -> None:
        self._proof, self.room = proof, room
        placed = proof.swapped_out.union(proof.reduced_vertices)
        self._above = {
            "Aₜ": proof.instance.in_order(proof.swapped_out),
            "A₂": proof.reduced_vertices,
            "other A": tuple(name for name in proof.layering.A if name not in placed),
        }
        self._below = {written(key): names for key, names in proof.classes.items()}
        self._group_of = {
            name: title for title, names in {**self._above, **self._below}.items() for name in names
        }
        self._roles: dict[str, NodeRole] = dict.fromkeys(proof.swapped_out, "tail-out")
        self._roles |= dict.fromkeys(proof.classes["Bₜ"], "tail-in")
        one_of_each = chain.from_iterable(
            zip_longest(*(names[:2] for names in self._below.values()))
        )
        self._overview = self._window([name for name in one_of_each if name is not None])

    def draw(self, highlight: Counted, room: complex) -> Picture:
        proof, lit, formulas = self._proof, highlight.lit, highlight.formulas
        shown = self._overview if self._overview.issuperset(lit) else self._window(lit)
        if is_upright(room):
            formulas = [line for one in formulas for line in textwrap.wrap(one, _UPRIGHT_LETTERS)]
        above, below = self._groups(shown)
        places, size, titles, frames = bipartite(
            self._over_neighbors(above, below),
            below,
            shrunk(room, width_needed(above, below)),
            header=_LINE_HEIGHT * len(formulas) + 3,
        )
        texts = (
            Text(formula, size.real / 2, _LINE_HEIGHT * (at + 0.7), strong=not at)
            for at, formula in enumerate(formulas)
        )
        chosen = shown.intersection(lit)
        nodes = set_nodes(proof.graph, places, replace(highlight, roles=self._roles))
        edges = []
        for packed, name in conflicts_among(proof.graph, places):
            gone = packed in proof.swapped_out
            faded = bool(chosen) and chosen.isdisjoint((packed, name))
            role: EdgeRole = "tail" if name in self._roles else "conflict" if gone else "edge"
            edges.append(conflict_line(proof.instance, packed, name, role, faded))
        note = hidden_note(proof.layering, shown) + "each set in its class"
        if len(chosen) < len(lit):
            note = f"{len(chosen)} of {len(lit):,} lit; {note}"
        return Picture(
            TITLE, size.real, size.imag, nodes, (*edges,), (*texts, *titles), frames, note
        )

    def _window(self, focus: Collection[str]) -> frozenset[str]:
        def fits(names: Collection[str]) -> bool:
            return width_needed(*self._groups(names)) <= self.room.real

        return window(self._proof.layering, focus, fits)

    def _groups(self, shown: Collection[str]) -> tuple[list[Group], list[Group]]:
        members: dict[str, list[str]] = {}
        for name in self._proof.instance.in_order(shown):
            members.setdefault(self._group_of[name], []).append(name)

        def side(classes: Mapping[str, Sequence[str]], empty_too: bool) -> list[Group]:
            return [
                Group(drawn, [with_hidden(title, len(drawn), len(names))])
                for title, names in classes.items()
                if (drawn := members.get(title, []))
                or (empty_too and (names or title not in _UNNAMED))
            ]

        return side(self._above, False), side(self._below, self.room == PAGE)

    def _over_neighbors(self, above: list[Group], below: list[Group]) -> list[Group]:
        """Within its class, each set of A follows the order of its neighbors in B."""
        rank = {name: at for at, name in enumerate(n for group in below for n in group.names)}

        def pull(name: str) -> float:
            met = self._proof.layering.neighbors[name]
            return fmean([rank[one] for one in met if one in rank] or [0])

        return [group._replace(names=sorted(group.names, key=pull)) for group in above]
