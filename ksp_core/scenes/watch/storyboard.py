"""The storyboard of one round: its phases, the tries in the order made, and how it ended."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.improvement import SWAP, Improvement, PatternEdge
from ksp_core.model.prose import shortened
from ksp_core.model.stopping import checkpoint, unless_stopped
from ksp_core.model.trace import Trace
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight, highlight_of, set_tips, sets_in
from ksp_core.scenes.labels import with_distinct_labels
from ksp_core.scenes.scene import Scene, Storyboard
from ksp_core.scenes.watch import narration
from ksp_core.scenes.watch.recording import (
    WORK,
    Phase,
    Recording,
    Tally,
    choose,
    closest_tries,
    record,
    sets_of,
)
from ksp_core.scenes.watch.stage import ROWS, Stage
from ksp_core.scenes.watch.tally import ACCEPTED, tally_picture
from ksp_core.scenes.watch.tries import Line, highlight_for, line_of, pseudocode, sentence
from ksp_core.search.events import Event, Kind, Reason

#: With the scenes around them, these fit into one PDF of slides.
MOST_PLAYED = 190
#: In a large instance, nearly every try needs a layout of its own.
MOST_PLAYED_IN_PARTS = 30
_PLAYED_AFTER_A_STOP = 3

_PHASE = "phase"
_FIRST_LINES = (Line.GROW_SWAP, Line.EDGES, Line.GROW_WALK)
_LEGEND = {
    "node:entering": "would enter",
    "node:leaving": "would leave",
    "node:tail-in": "would enter by a trade",
    "node:tail-out": "would leave by a trade",
    "edge:entering": "being tried",
    "edge:tail": "trade",
}


def has_rounds(trace: Trace) -> bool:
    """Another program's run may start from something that is no packing."""
    return not (trace.verdict and trace.verdict.fault and trace.verdict.fault.step == 0)


def watch_storyboard(
    trace: Trace, number: int, follow: Iterable[str] = (), work: int = WORK
) -> Storyboard:
    """The round that leads to step `number`. The one after the last step is where the run stopped.

    With sets to `follow`, the tries played are those that hold the most of them.
    """
    instance, follow = trace.instance, tuple(dict.fromkeys(follow))
    if not has_rounds(trace):
        raise InputError("The run's start is no packing, so there is no round to watch.")
    if unknown := [name for name in follow if name not in instance.sets]:
        raise InputError(f"There is no set called {shortened(unknown[0], 40)} to follow.")
    graph = ConflictGraph(instance, trace.packing_after(number - 1))
    recording = record(graph, trace.settings.sizes(instance), work)
    draw = partial(_storyboard, trace, number, recording, follow)
    return unless_stopped(draw) or draw(_PLAYED_AFTER_A_STOP)


def _storyboard(
    trace: Trace, number: int, recording: Recording, follow: Sequence[str], most: int = MOST_PLAYED
) -> Storyboard:
    instance, script = trace.instance, _Script(trace, number, recording, follow, most)
    scenes = script.write()
    pictures = [picture for scene in scenes for picture in scene.pictures.values()]
    names = sets_in(instance, pictures)
    details = script.details(names)
    board = Storyboard(
        f"{instance.name or 'Local search'}: round {number:,}",
        tuple(replace(scene, details=details) for scene in scenes),
        ROWS,
        pseudocode(recording.sizes),
        set_tips(instance, names),
        narration.difference(trace),
        _LEGEND,
        shortcuts={"Why not?": len(scenes) - 1} if scenes[-1].beat == "why-not" else {},
        seeks=(*Reason, ACCEPTED, _PHASE),
    )
    return with_distinct_labels(board)


class _Script:
    def __init__(
        self, trace: Trace, number: int, recording: Recording, follow: Sequence[str], most: int
    ) -> None:
        self._trace, self._number, self.recording, self._follow = trace, number, recording, follow
        self._stage = Stage(trace, recording)
        everything = range(len(recording.events))
        self._whole = recording.tally(everything)
        among: Sequence[int] = everything
        self._following = ""
        if follow:
            closest, held = closest_tries(recording, follow)
            packed = recording.graph.packed
            self._following = " " + narration.following(follow, packed, len(closest), held)
            among = sorted({*closest, *(up for at in closest for up in recording.ancestors(at))})
        most = most if self._stage.is_whole else min(most, MOST_PLAYED_IN_PARTS)
        self._played = choose(recording, among, most)
        self._scenes: list[Scene] = []
        self._phase, self._tried = Phase.SWAPS, 0
        self._so_far: Tally = Counter()
        self._skipped: Tally = Counter()

    def write(self) -> list[Scene]:
        recording = self.recording
        caption = narration.opening(self._trace, self._number, recording, len(self._played))
        self._add("round", caption + self._following, Highlight(lit=self._follow), main=True)
        for self._phase, tries in recording.phases.items():
            if recording.events:
                self._play_phase(tries)
        self._end()
        if outside := [name for name in self._follow if name not in recording.graph.packed]:
            self._answer(outside)
        return self._scenes

    def _play_phase(self, tries: range) -> None:
        recording, phase, opener = self.recording, self._phase, len(self._scenes)
        self._add(
            phase.name.lower(),
            narration.phase_opening(recording, phase),
            main=True,
            line=_FIRST_LINES[phase],
            tags=(_PHASE,),
            focus="world" if phase is Phase.SWAPS else "auxiliary",
        )
        scene_of: dict[int, int] = {}
        for at in (at for at in self._played if at in tries):
            event, skipped = recording.events[at], self._skip_to(at)
            self._so_far[event.kind, event.reason] += 1
            self._tried += 1
            scene_of[at] = len(self._scenes)
            grown_from = (scene_of[up] for up in recording.ancestors(at) if up in scene_of)
            self._add(
                f"try-{at + 1}",
                f"({narration.tries(skipped)} skipped.) " * bool(skipped)
                + sentence(recording.graph, recording.sizes, event),
                highlight_for(event),
                event.pattern if event.kind is Kind.WALK or not event.reason else (),
                event,
                line=line_of(event),
                focus=_focus(event),
                tags=(event.reason or ACCEPTED,),
                subjects=sets_of(event),
                parent=next(grown_from, opener),
            )
        self._skip_to(tries.stop)

    def _skip_to(self, at: int) -> int:
        skipped = self.recording.tally(range(self._tried, at))
        self._so_far += skipped
        self._skipped += skipped
        self._tried = at
        return skipped.total()

    def _end(self) -> None:
        recording, steps = self.recording, self._trace.steps
        found = recording.found
        step = found or (steps[self._number - 1] if self._number <= len(steps) else None)
        self._add(
            "outcome",
            narration.ending(self._trace, self._number, recording),
            highlight_of(step) if step else NO_HIGHLIGHT,
            found.pattern if found else (),
            main=True,
            line=Line.TAKE if found else Line.STOP if recording.complete else None,
            focus="world" if step else "tally",
            tags=(_PHASE,),
        )

    def _answer(self, add: Sequence[str]) -> None:
        graph = self.recording.graph
        highlight = highlight_of(Improvement(SWAP, tuple(add), graph.neighbors(*add)))
        if clash := graph.instance.find_clash(add):
            highlight = highlight.with_clashes((clash[:2],))
        caption = narration.why_not(self._trace, self._number, add)
        self._add("why-not", caption, highlight, main=True, subjects=tuple(add))

    def _add(
        self,
        beat: str,
        caption: str,
        highlight: Highlight = NO_HIGHLIGHT,
        pattern: Sequence[PatternEdge] = (),
        event: Event | None = None,
        **fields: Any,
    ) -> None:
        """`fields` are those of `Scene`."""
        checkpoint()
        total = f"{len(self.recording.events):,}{'+' * (not self.recording.complete)}"
        notes = ["the skipped ones too"] * bool(self._skipped)
        note = "; ".join(notes + ["the count is cut short"] * (not self.recording.complete))
        pictures = {
            **self._stage.pictures(highlight, pattern, self._tried, self._phase),
            "tally": tally_picture(self._so_far, self._skipped, self._whole, note, event),
        }
        fields = {"main": False, "focus": "world", **fields}
        status = f"round {self._number:,}, try {self._tried:,} of {total}"
        self._scenes.append(Scene(self._number, beat, caption, pictures, status=status, **fields))

    def details(self, names: Sequence[str]) -> dict[str, tuple[str, ...]]:
        """What became of all the tries with a set, played or not."""
        recording, played = self.recording, set(self._played)
        holding: dict[str, list[int]] = defaultdict(list)
        for at, event in enumerate(recording.events):
            for name in set(sets_of(event)):
                holding[name].append(at)
        counted = " that were counted" * (not recording.complete)

        def lines(tries: list[int]) -> tuple[str, ...]:
            if not tries:
                return (f"It is in none of the tries{counted}.",)
            outcomes = narration.by_reason(recording.tally(tries))
            told = f"It is in {len(tries):,} of the tries{counted}: {outcomes}."
            shown = len(played.intersection(tries))
            return (told,) if shown == len(tries) else (told, f"Played here: {shown:,} of them.")

        return {name: lines(holding[name]) for name in names}


def _focus(event: Event) -> str:
    is_drawn = event.kind is Kind.WALK or (event.kind is Kind.EDGE and not event.reason)
    return "auxiliary" if is_drawn and not event.clash else "world"
