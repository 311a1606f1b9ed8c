"""One search by color coding as a storyboard: colors, edges, the table, the join, the sets."""

from collections.abc import Iterator
from typing import Any

from ksp_core.model.prose import counted
from ksp_core.scenes.coloring import narration
from ksp_core.scenes.coloring.stage import Stage
from ksp_core.scenes.coloring.story import Story
from ksp_core.scenes.coloring.table import NO_TABLE, TITLE, TableDrawing
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight, highlight_of, set_tips
from ksp_core.scenes.labels import with_distinct_labels
from ksp_core.scenes.pictures.closeup import closeup_of
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard
from ksp_core.search.coloring.claims import chance_text
from ksp_core.search.coloring.experiments import Trial
from ksp_core.search.coloring.odds import colorful_chance

_ROWS = (
    Row((Panel({"colors": "Outside sets and their colors"}),), 0.38),
    Row(
        (
            Panel({"auxiliary": "Auxiliary multigraph"}),
            Panel({"table": TITLE, "closeup": "Close-up"}),
        ),
        0.62,
    ),
)
_LEGEND = {
    "node:element": "color",
    "node:clash": "repeated color",
    "edge:null": "dropped",
    "edge:entering": "pattern",
}
_REPEAT, _COLOR, _EDGES, _TABLE, _JOIN, _BACKTRACK, _RETRY = range(7)
#: The picture that a line of the pseudocode is about, where that is not the table.
_FOCUS = {_COLOR: "colors", _EDGES: "auxiliary", _BACKTRACK: "closeup", _RETRY: "colors"}


def coloring_storyboard(story: Story) -> Storyboard:
    stage, step, number = Stage(story), story.step, story.experiment.number
    closeup = closeup_of(story.instance, step)
    highlight = highlight_of(step)
    pictures = {
        "colors": stage.cards.picture(highlight, None),
        "auxiliary": stage.auxiliary.show(highlight),
        "table": NO_TABLE,
        "closeup": closeup,
    }
    scenes = [
        Scene(
            number,
            "goal",
            narration.opening(story),
            pictures,
            line=_REPEAT,
            front=("closeup",),
            focus="closeup",
        )
    ]
    shortcuts = {}
    for name, trial in (
        ("A trial that fails", story.failure),
        ("One that succeeds", story.success),
    ):
        if trial is not None:
            shortcuts[name] = len(scenes)
            scenes += _TrialScenes(story, stage, trial, closeup)
    elements = len(story.elements)
    chance = chance_text(colorful_chance(elements, story.colors))
    board = Storyboard(
        f"Color coding: {story.instance.name or 'your instance'}, step {number}",
        tuple(scenes),
        _ROWS,
        _pseudocode(story),
        set_tips(story.instance, (*stage.cards.sets, *stage.vertices, *step.add, *step.remove)),
        f"With {counted(story.colors, 'color')}, the chance that {elements:,} elements are "
        f"colorful is {chance if elements <= story.colors else 'zero'}.",
        _LEGEND,
        shortcuts,
    )
    return with_distinct_labels(board)


def _pseudocode(story: Story) -> tuple[str, ...]:
    return (
        "for each trial:",
        f"   color the elements, {counted(story.colors, 'color')}",
        "   keep the colorful edges",
        f"   for j ≤ {story.experiment.sizes.pattern_size}: list the colorful paths",
        "   join paths with no common color",
        "   if a pattern: backtrack to its sets",
        "   else: go on to the next trial",
    )


class _TrialScenes:
    """Iterating gives the scenes of one trial."""

    def __init__(self, story: Story, stage: Stage, trial: Trial, closeup: Picture) -> None:
        self._story, self._stage, self._trial = story, stage, trial
        self._closeup = closeup
        self._palette = stage.palette(trial)
        self._table = TableDrawing(story, trial, self._palette, stage.vertices)

    def __iter__(self) -> Iterator[Scene]:
        story, stage, trial = self._story, self._stage, self._trial
        uncolored = stage.auxiliary.light()
        yield self._scene("colors", narration.coloring(story, trial), _COLOR, uncolored, NO_TABLE)
        pairs = zip(stage.auxiliary.edges, stage.dropped(trial), strict=True)
        dropped = [edge.set for edge, is_dropped in pairs if is_dropped]
        yield self._scene(
            "edges",
            narration.edges(len(stage.auxiliary.edges), dropped),
            _EDGES,
            stage.multigraph(trial),
            NO_TABLE,
            Highlight(lit=dropped),
            question="Which edges have a repeated color?",
        )
        yield from self._succeeding() if trial.search.found else self._failing()

    def _failing(self) -> Iterator[Scene]:
        story, counts = self._story, self._table.counts
        graph, table = self._stage.multigraph(self._trial), self._table.up_to(len(counts))
        yield self._scene("table", narration.whole_table(counts), _TABLE, graph, table)
        blamed = Highlight({culprit.set: "clash" for culprit in story.culprits}, fades=True)
        yield self._scene(
            "failure",
            narration.failure(story, self._trial),
            _RETRY,
            graph,
            table,
            blamed,
            question=f"No join works. Which two elements hide the {story.step.kind}?",
        )

    def _succeeding(self) -> Iterator[Scene]:
        story, stage, trial, table = self._story, self._stage, self._trial, self._table
        longest = max(story.growth, key=len)
        for length, example in enumerate(longest, 1):
            caption = narration.row(length, table.counts[length - 1], example)
            lit = [entry.edges[-1] for entries in story.growth for entry in entries[:length]]
            graph = stage.multigraph(trial, lit=lit)
            newest = Highlight(lit=[example.edges[-1].set])
            yield self._scene(
                f"length {length}", caption, _TABLE, graph, table.up_to(length), newest
            )
        if len(table.counts) > len(longest):
            caption = narration.last_rows(len(longest) + 1, table.counts)
            graph = stage.multigraph(trial, lit=story.step.pattern)
            yield self._scene("table", caption, _TABLE, graph, table.up_to(len(table.counts)))
        highlight = highlight_of(story.step)
        graph = stage.multigraph(trial, highlight, story.step.pattern)
        shown = graph, table.joined(), highlight
        question = "Which entries have no color in common, and form one of the six shapes?"
        yield self._scene("join", narration.join(story), _JOIN, *shown, question=question)
        caption = narration.success(story, trial)
        yield self._scene(
            "sets", caption, _BACKTRACK, *shown, front=("closeup",), mark=story.step.kind
        )

    def _scene(
        self,
        beat: str,
        caption: str,
        line: int,
        graph: Picture,
        table: Picture,
        highlight: Highlight = NO_HIGHLIGHT,
        **fields: Any,
    ) -> Scene:
        """`highlight` is for the cards, and `fields` are further fields of `Scene`."""
        colored = self._trial.coloring, self._palette
        cards = self._stage.cards.picture(highlight, colored, blames=beat == "failure")
        pictures = {"colors": cards, "auxiliary": graph, "table": table, "closeup": self._closeup}
        fields = {"front": ("table",), "status": f"trial {self._trial.number:,}", **fields}
        fields["focus"] = _FOCUS.get(line, "table")
        return Scene(self._story.experiment.number, beat, caption, pictures, line=line, **fields)
