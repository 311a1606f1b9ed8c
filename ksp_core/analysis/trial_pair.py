"""Color coding at one step of a run: a trial that fails, then one that succeeds."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from ksp_core.model.errors import InputError
from ksp_core.model.improvement import Improvement, PatternEdge
from ksp_core.model.instance import Element, Instance
from ksp_core.model.prose import counted
from ksp_core.search.coloring.experiments import Experiment, Trial, elements_of, repeated_color
from ksp_core.search.coloring.odds import colors_for
from ksp_core.search.inspection import AuxiliaryEdge, Inspector

#: With this chance of success, trials fail often, and yet one soon succeeds.
WATCHABLE_CHANCE = 0.1


class Culprit(NamedTuple):
    """One of two elements that drew the same color, and the entering set that holds it."""

    element: Element
    set: str


class TableEntry(NamedTuple):
    """An entry of the table, by name. `edges` is a walk that it stands for, where one is known."""

    start: str
    end: str
    length: int
    colors: tuple[int, ...]
    edges: tuple[PatternEdge, ...] = ()


@dataclass(frozen=True)
class TrialPair:
    """Either trial is None when it did not turn up, as with very few or very many colors."""

    experiment: Experiment
    colors: int
    failure: Trial | None
    success: Trial | None

    @classmethod
    def of(cls, experiment: Experiment, colors: int) -> "TrialPair":
        failure = experiment.failure(colors)
        success = experiment.success(colors, after=failure.number if failure else 0)
        if failure is None and success is None:
            fewer = "fewer colors or " if colors > 1 else ""
            raise InputError(
                f"With {counted(colors, 'color')}, one search by color coding is too much work to "
                f"play here. Try {fewer}a smaller instance."
            )
        return cls(experiment, colors, failure, success)

    @classmethod
    def playable(cls, experiment: Experiment, colors: int | None = None) -> "TrialPair":
        """With these colors or a watchable number, and with fewer while that is too much work."""
        elements = len(elements_of(experiment.instance, experiment.step))
        colors = colors or colors_for(elements, WATCHABLE_CHANCE)
        fewer = {(colors + elements) // 2, elements, elements // 2}
        for count in (colors, *sorted((n for n in fewer if 1 < n < colors), reverse=True)):
            with suppress(InputError):
                return cls.of(experiment, count)
        return cls.of(experiment, 1)

    @property
    def instance(self) -> Instance:
        return self.experiment.instance

    @property
    def step(self) -> Improvement:
        """What the successful trial finds. Where there are several, it need not be the run's."""
        found = self.success and self.success.search.found
        return found.step if found else self.experiment.step

    @cached_property
    def elements(self) -> list[Element]:
        return elements_of(self.instance, self.step)

    @cached_property
    def culprits(self) -> tuple[Culprit, ...]:
        """The two elements that hide the step in the trial that fails."""
        pair = repeated_color(self.elements, self.failure.coloring) if self.failure else None
        holder = {element: name for name in self.step.add for element in self.instance.sets[name]}
        return tuple(Culprit(element, holder[element]) for element in pair or ())

    @cached_property
    def growth(self) -> list[list[TableEntry]]:
        """For each piece of the successful join, the entries that led to it, the shortest first."""
        if self.success is None or (found := self.success.search.found) is None:
            return []
        graph, multigraph = self.experiment.graph, self.success.search.table.multigraph
        edges, pieces = iter(found.edges), []
        for cell, _ in found.assembly.pieces:
            entries = [TableEntry(graph.names[cell.start], graph.names[cell.start], 0, ())]
            for length in range(1, cell.length + 1):
                before, colored = entries[-1], next(edges)
                edge = graph.named_edge(colored.edge)
                end = edge.ends[1] if edge.ends[0] == before.end else edge.ends[0]
                colors = (*before.colors, *multigraph.colors_in(colored.colors))
                entries.append(TableEntry(before.start, end, length, colors, (*before.edges, edge)))
            pieces.append(entries[1:])
        return pieces

    @property
    def pieces(self) -> list[TableEntry]:
        return [entries[-1] for entries in self.growth]

    @property
    def overlaps(self) -> tuple[str, ...]:
        """The vertices of the step's pattern that its own tails free; a binocular needs none."""
        found = self.success and self.success.search.found
        return self.experiment.graph.named(found.assembly.overlaps) if found else ()

    def edges_of(self, names: Iterable[str]) -> list[AuxiliaryEdge]:
        """Before any coloring. They do not count their groups, of which a coloring drops some."""
        experiment = self.experiment
        inspector = Inspector(self.instance, experiment.packing, experiment.sizes.tail_size)
        edges = (edge for name in names for edge in inspector.edges_of(name))
        return [replace(edge, groups=1) for edge in edges]

    def entries(self, trial: Trial, length: int, among: Collection[str]) -> Iterator[TableEntry]:
        """Those of the trial's entries of this length that have both ends `among` these sets."""
        graph, table = self.experiment.graph, trial.search.table
        for u in graph.numbered(among):
            for v, masks in table.rows[length].get(u, {}).items():
                for mask in masks if u <= v and graph.names[v] in among else ():
                    colors = tuple(table.multigraph.colors_in(mask))
                    yield TableEntry(graph.names[u], graph.names[v], length, colors)

    def surviving(self, trial: Trial) -> set[tuple[str, frozenset[str]]]:
        """The set and the ends of each edge that is colorful, with at least one group of tails."""
        names = self.experiment.graph.names
        edges = (colored.edge for colored in trial.search.table.multigraph.edges)
        return {(names[edge.set], frozenset(names[end] for end in edge.ends)) for edge in edges}


def entry_counts(trial: Trial) -> list[int]:
    """The number of entries of length 1, 2, …, a path and its reverse counted once."""
    return [
        sum(len(entries) for u in row for v, entries in row[u].items() if u <= v)
        for row in trial.search.table.rows[1:]
        if row
    ]
