"""The story of one round: its phases, the tries in the order made, and how it ended."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ksp_core.analysis.recording import (
    Outcomes,
    Phase,
    Recording,
    WatchedRound,
    choose,
    closest_tries,
    sets_of,
)
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight, highlight_of
from ksp_core.scenes.pictures.auxiliary import MultigraphFigure
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.scene import Panel, Row, Storyboard
from ksp_core.scenes.story import Story
from ksp_core.scenes.watch import captions
from ksp_core.scenes.watch.captions import ACCEPTED
from ksp_core.scenes.watch.figures import OutcomesTable, RoundFigures, TriesSoFar
from ksp_core.scenes.watch.tries import RoundLine, highlight_for, line_of, pseudocode, sentence
from ksp_core.search.events import Event, Kind, Reason

#: With the scenes around them, these fit into one PDF of slides.
MOST_PLAYED = 190
#: In a large instance, nearly every try needs a layout of its own.
MOST_PLAYED_IN_PARTS = 30

_ROWS = (
    Row((Panel({"world": "The packing"}), Panel({"conflicts": ConflictsFigure.title})), 0.52),
    Row(
        (Panel({"auxiliary": MultigraphFigure.title}), Panel({"tally": OutcomesTable.title})), 0.48
    ),
)
_PHASE = "phase"
_FIRST_LINES = (RoundLine.GROW_SWAP, RoundLine.EDGES, RoundLine.GROW_WALK)
_LEGEND = {
    "node:entering": "would enter",
    "node:leaving": "would leave",
    "node:tail-in": "would enter by a trade",
    "node:tail-out": "would leave by a trade",
    "edge:entering": "being tried",
    "edge:tail": "trade",
}


def tell_round(watched: WatchedRound, most: int = MOST_PLAYED) -> Storyboard:
    """It plays `most` tries at most. With sets to follow, those that hold the most of them."""
    trace, recording, follow = watched.trace, watched.recording, watched.follow
    story = _RoundStory(watched)
    among: Sequence[int] = range(len(recording.events))
    following = ""
    if follow:
        closest, held = closest_tries(recording, follow)
        following = " " + captions.following(follow, recording.graph.packed, len(closest), held)
        among = sorted({*closest, *(up for at in closest for up in recording.ancestors(at))})
    if not story.figures.is_whole:
        most = min(most, MOST_PLAYED_IN_PARTS)
    played = choose(recording, among, most)

    opening = captions.opening(trace, watched.number, recording, len(played))
    story.show("round", opening + following, Highlight(lit=follow))
    if recording.events:
        for phase, tries in recording.phases.items():
            _tell_phase(story, phase, [at for at in played if at in tries])
            story.skip_to(tries.stop)
    _tell_outcome(story, watched)
    if watched.asked:
        _tell_why_not(story, watched)

    board = story.storyboard()
    details = _details(recording, board.tips, played)
    return replace(board, scenes=tuple(replace(one, details=details) for one in board.scenes))


class _RoundStory(Story):
    """It counts the tries as they go by."""

    def __init__(self, watched: WatchedRound) -> None:
        trace, self.recording, self._number = watched.trace, watched.recording, watched.number
        super().__init__(
            f"{trace.instance.name or 'Local search'}: round {watched.number:,}",
            trace.instance,
            _ROWS,
            _LEGEND,
            pseudocode(self.recording.sizes),
            captions.difference(trace),
            seeks=(*Reason, ACCEPTED, _PHASE),
        )
        self.figures = RoundFigures(trace, self.recording)
        self._table = OutcomesTable(self.recording)
        self.phase, self._tried = Phase.SWAPS, 0
        self._counts: Outcomes = Counter()
        self._skipped: Outcomes = Counter()

    def skip_to(self, at: int) -> int:
        """Returns how many tries that leaves unplayed."""
        skipped = self.recording.outcomes(range(self._tried, at))
        self._counts += skipped
        self._skipped += skipped
        self._tried = at
        return skipped.total()

    def count(self, event: Event) -> None:
        self._counts[event.kind, event.reason] += 1
        self._tried += 1

    def show(
        self,
        beat: str,
        caption: str,
        highlight: Highlight = NO_HIGHLIGHT,
        has_edges: bool = True,
        event: Event | None = None,
        **fields: Any,
    ) -> None:
        """Unless the highlight's pattern `has_edges` in the multigraph, it is not sought there."""
        total = f"{len(self.recording.events):,}{'' if self.recording.complete else '+'}"
        self.status = f"round {self._number:,}, try {self._tried:,} of {total}"
        in_multigraph = highlight if has_edges else replace(highlight, pattern=())
        self.say(
            beat,
            caption,
            *self.figures.show(highlight),
            self.figures.multigraph(in_multigraph, self._tried, self.phase),
            self._table.show(TriesSoFar(counts=self._counts, skipped=self._skipped, latest=event)),
            step=self._number,
            **fields,
        )


def _tell_phase(story: _RoundStory, phase: Phase, played: Iterable[int]) -> None:
    recording, opener = story.recording, len(story.scenes)
    story.phase = phase
    story.show(
        phase.name.lower(),
        captions.phase_opening(recording, phase),
        line=_FIRST_LINES[phase],
        tags=(_PHASE,),
        focus="world" if phase is Phase.SWAPS else "auxiliary",
    )
    scene_of: dict[int, int] = {}
    for at in played:
        event = recording.events[at]
        caption = sentence(recording.graph, recording.sizes, event)
        if skipped := story.skip_to(at):
            caption = f"({captions.tries(skipped)} skipped.) {caption}"
        story.count(event)
        scene_of[at] = len(story.scenes)
        grown_from = (scene_of[up] for up in recording.ancestors(at) if up in scene_of)
        has_edges = event.kind is Kind.WALK or (event.kind is Kind.EDGE and not event.reason)
        story.show(
            f"try-{at + 1}",
            caption,
            highlight_for(event),
            has_edges,
            event,
            main=False,
            line=line_of(event),
            focus="auxiliary" if has_edges and not event.clash else "world",
            tags=(event.reason or ACCEPTED,),
            subjects=sets_of(event),
            parent=next(grown_from, opener),
        )


def _tell_outcome(story: _RoundStory, watched: WatchedRound) -> None:
    recording, steps, found = watched.recording, watched.trace.steps, watched.recording.found
    step = found or (steps[watched.number - 1] if watched.number <= len(steps) else None)
    story.show(
        "outcome",
        captions.ending(watched.trace, watched.number, recording),
        highlight_of(step) if step else NO_HIGHLIGHT,
        has_edges=found is not None,
        line=RoundLine.TAKE if found else RoundLine.STOP if recording.complete else None,
        focus="world" if step else "tally",
        tags=(_PHASE,),
    )


def _tell_why_not(story: _RoundStory, watched: WatchedRound) -> None:
    graph, add = watched.recording.graph, watched.asked
    highlight = highlight_of(Improvement(SWAP, add, graph.neighbors(*add)))
    if clash := graph.instance.find_clash(add):
        highlight = highlight.with_clash(*clash[:2])
    story.shortcut("Why not?")
    story.show("why-not", captions.why_not(watched), highlight, subjects=add)


def _details(
    recording: Recording, names: Iterable[str], played: Iterable[int]
) -> dict[str, tuple[str, ...]]:
    holding: dict[str, list[int]] = defaultdict(list)
    for at, event in enumerate(recording.events):
        for name in set(sets_of(event)):
            holding[name].append(at)
    played = set(played)
    return {
        name: captions.details(recording, holding[name], len(played.intersection(holding[name])))
        for name in names
    }
