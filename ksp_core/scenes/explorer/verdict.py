"""The scenes of a checked run that our own runs lack: its remarks, its fault, or its all-clear."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from ksp_core.analysis.checking import net_change, place_of, sizes_claimed, verdict_sentence
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.prose import counted, listed, shortened
from ksp_core.model.runs import Fault, Verdict
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.pseudocode import Line
from ksp_core.scenes.explorer.stage import Stage
from ksp_core.scenes.highlight import Highlight, highlight_of
from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.closeup import closeup_of
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.pictures.pairs import PairsFigure
from ksp_core.scenes.scene import Picture, Scene, Storyboard

_FAULT_BEAT = "fault"


def ends_as_usual(verdict: Verdict | None) -> bool:
    """Only a confirmed local optimum has the search's own ending, with why it stopped."""
    return verdict is None or (verdict.claim == "confirmed" and not verdict.fault)


def sets_at_fault(trace: Trace, verdict: Verdict) -> list[str]:
    """What the last scenes must show, the most important first."""
    fault, steps = verdict.fault, verdict.run.steps
    if fault is None:
        return [name for step in trace.steps[-1:] for name in step.add]
    written = steps[fault.step - 1 : fault.step] if fault.step else ()
    names = [*fault.sets, *(name for step in written for name in step.add + step.remove)]
    return [name for name in names if name in trace.instance.sets]


def verdict_scenes(trace: Trace, verdict: Verdict, stage: Stage) -> Iterator[Scene]:
    """What the run does or claims after its last legal step, and then what is wrong with that."""
    number, fault = len(trace.steps) + 1, verdict.fault
    sentence = verdict_sentence(trace, verdict)
    if fault is None:
        yield stage.scene(number, "stop", sentence, main=True, line=Line.STOP)
        return
    show_fault = partial(stage.scene, number, _FAULT_BEAT, sentence, main=True)
    if missed := verdict.missed:
        claim = (
            f"The run ends at size {len(trace.packing):,}, and claims that no improvement is left "
            f"at {sizes_claimed(trace)}."
        )
        yield stage.scene(number, "claim", claim, line=Line.STOP)
        closeup = closeup_of(trace.instance, missed)
        question = "Which improvement did the run miss?"
        yield show_fault(
            highlight_of(missed), missed.pattern, closeup, focus="closeup", question=question
        )
    elif fault.kind == "wrong-result":
        yield show_fault(
            Highlight(lit=sets_at_fault(trace, verdict), fades=True), focus="conflicts"
        )
    else:
        written = Improvement("", verdict.run.start, ())
        attempt = f"The run starts with {_names(written.add)}."
        if fault.step:
            written = verdict.run.steps[fault.step - 1]
            attempt = f"Step {number} {_exchange(written)}."
        step = net_change(stage.graph, written)
        highlight = highlight_of(step)
        yield stage.scene(fault.step, "attempt", attempt, highlight, main=not fault.step)
        if fault.kind == "clash":
            highlight = highlight.with_clashes(((fault.sets[0], fault.sets[1]),))
        closeup = _evidence(stage.graph, fault, step, highlight)
        question = f"What is wrong with {'this step' if fault.step else 'this start'}?"
        focus = "world" if fault.kind == "clash" and fault.step else "closeup"
        yield show_fault(highlight, closeup=closeup, focus=focus, question=question)


def with_verdict(board: Storyboard, trace: Trace, verdict: Verdict) -> Storyboard:
    """The same story, told of another program's run."""
    scenes = tuple(_retold(board.scenes, trace, verdict))
    if ends_as_usual(verdict):
        return replace(board, scenes=scenes)
    shortcuts = {"Go to the fault": len(scenes) - 1} if scenes[-1].beat == _FAULT_BEAT else {}
    footer = verdict_sentence(trace, verdict)
    legend = {**board.legend, "edge:entering": "part of the step"}  # not always an improvement
    return replace(board, scenes=scenes, footer=footer, shortcuts=shortcuts, legend=legend)


def _retold(scenes: Iterable[Scene], trace: Trace, verdict: Verdict) -> Iterator[Scene]:
    remarks: dict[int, str] = {}
    for step, message in verdict.remarks:
        remarks[step] = f"{remarks.get(step, ' Note:')} {message}"
    for scene in scenes:
        if scene.beat == "start":
            scene = replace(scene, caption=_opening(trace, verdict))
        elif scene.beat == "stop" and ends_as_usual(verdict):
            scene = replace(scene, caption=f"A full search confirms the claim. {scene.caption}")
        elif scene.beat == "swap" and scene.step in remarks:
            # The usual words assume that exactly the sets in the way leave.
            caption = f"The run {_exchange(trace.steps[scene.step - 1])}.{remarks[scene.step]}"
            scene = replace(scene, caption=caption, question="")
        if scene.main and scene.step in remarks:
            scene = replace(scene, caption=scene.caption + remarks[scene.step])
        yield scene


def _opening(trace: Trace, verdict: Verdict) -> str:
    run = (
        f"A run read from a file: it starts with {counted(len(trace.start), 'set')} of "
        f"{len(trace.instance.sets):,}, and makes {counted(len(verdict.run.steps), 'step')}."
    )
    if verdict.fault is None:
        return f"{run} {verdict_sentence(trace, verdict)}"
    return f"{run} It has a fault {place_of(verdict.fault, verdict)}. Press → to play on."


def _exchange(step: Improvement) -> str:
    return f"adds {_names(step.add)}, and removes {_names(step.remove)}"


def _names(names: tuple[str, ...]) -> str:
    return listed((shortened(name, 30) for name in names), 8) if names else "nothing"


def _evidence(
    graph: ConflictGraph, fault: Fault, step: Improvement, highlight: Highlight
) -> Picture:
    instance = graph.instance
    if fault.kind == "unknown-set":
        return message_picture("Close-up", f"There is no set {shortened(fault.sets[0], 20)}.")
    if fault.kind == "clash":
        cards = CardsFigure(graph, fault.sets, HALF).show(highlight)
        return replace(cards, title="Close-up", note="no two packed sets may share an element")
    if not (step.add or step.remove):
        return message_picture("Close-up", "Nothing in, nothing out: no gain.")
    return PairsFigure(instance, replace(step, kind="no gain")).show_gain()
