"""The pictures of one story, laid out once. Its scenes differ in their colors and highlights."""

from collections.abc import Collection
from dataclasses import replace

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import PatternEdge
from ksp_core.scenes.coloring.cards import Cards
from ksp_core.scenes.coloring.palette import Palette
from ksp_core.scenes.coloring.story import Story
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.pictures.auxiliary import MOST_EDGES, MultigraphFigure, by_importance
from ksp_core.scenes.pictures.neighborhood import neighborhood
from ksp_core.scenes.scene import Picture
from ksp_core.search.coloring.experiments import Trial
from ksp_core.search.inspection import Inspector


class Stage:
    """The step's own sets and those around them, as cards and as edges between `vertices`."""

    def __init__(self, story: Story) -> None:
        self._story = story
        instance, step, experiment = story.instance, story.step, story.experiment
        graph = ConflictGraph(instance, experiment.packing)
        near = [name for name in neighborhood(graph, step.add) if name not in graph.packed]
        self.cards = Cards(story, list(dict.fromkeys([*step.add, *near])))
        self.vertices = graph.neighbors(*step.add, *self.cards.sets)

        inspector = Inspector(instance, experiment.packing, experiment.sizes.tail_size)
        found = (edge for name in self.cards.sets for edge in inspector.edges_of(name))
        ranked, essential = by_importance(found, step)
        # The count of groups is left out: it is the count before any coloring.
        edges = [replace(edge, groups=1, exact=True) for edge in ranked]
        places = place_vertices(self.vertices, [edge.ends for edge in edges[:MOST_EDGES]])
        self.auxiliary = MultigraphFigure(instance, edges, places, essential)

    def palette(self, trial: Trial) -> Palette:
        """The tints go first to the color that spoils the step, then to the step's own colors."""
        culprits = self._story.culprits if trial is self._story.failure else ()
        elements = [culprit.element for culprit in culprits] + self.cards.elements
        return Palette(self._story.colors, map(trial.coloring.__getitem__, elements))

    def dropped(self, trial: Trial) -> list[bool]:
        """For each edge drawn, whether this trial's coloring drops it."""
        surviving = self._story.surviving(trial)
        return [(edge.set, frozenset(edge.ends)) not in surviving for edge in self.auxiliary.edges]

    def multigraph(
        self, trial: Trial, highlight: Highlight = NO_HIGHLIGHT, lit: Collection[PatternEdge] = ()
    ) -> Picture:
        """The auxiliary multigraph with the edges that the coloring drops struck out."""
        picture, dropped = self.auxiliary.show(replace(highlight, pattern=lit)), self.dropped(trial)
        lines = tuple(
            line._replace(role="null", label=f"{line.label} ×", tip=f"{line.tip}\nNot colorful")
            if is_dropped
            else line
            for line, is_dropped in zip(picture.edges, dropped, strict=True)
        )
        note = f"{picture.note}, {sum(dropped) or 'none'} dropped"
        return replace(picture, edges=lines, note=note)
