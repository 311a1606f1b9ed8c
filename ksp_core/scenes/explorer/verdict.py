"""The end of another program's run, where it is not like ours: its fault, or its all-clear."""

from dataclasses import replace
from typing import Any

from ksp_core.analysis.checking import net_change, sizes_claimed, verdict_sentence
from ksp_core.analysis.review import sets_at_fault
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.prose import listed, shortened
from ksp_core.model.runs import Fault, Verdict
from ksp_core.scenes.explorer.run_story import RunLine, RunStory
from ksp_core.scenes.highlight import Highlight, highlight_of
from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.closeup import CloseupFigure, closeup_of, no_closeup
from ksp_core.scenes.pictures.pairs import PairsFigure
from ksp_core.scenes.scene import Picture


def tell_verdict(story: RunStory, verdict: Verdict) -> None:
    """What the run does or claims after its last legal step, and then what is wrong with that."""
    trace, fault = story.trace, verdict.fault
    sentence = verdict_sentence(trace, verdict)
    if fault is None:
        story.show("stop", sentence, main=True, line=RunLine.STOP)
        return

    def show_fault(highlight: Highlight, *evidence: Picture, **fields: Any) -> None:
        story.shortcut("Go to the fault")
        story.show("fault", sentence, highlight, *evidence, main=True, **fields)

    if missed := verdict.missed:
        story.show(
            "claim",
            f"The run ends at size {len(trace.packing):,}, and claims that no improvement is left "
            f"at {sizes_claimed(trace)}.",
            line=RunLine.STOP,
        )
        show_fault(
            highlight_of(missed),
            closeup_of(trace.instance, missed),
            focus="closeup",
            question="Which improvement did the run miss?",
        )
    elif fault.kind == "wrong-result":
        show_fault(Highlight(lit=sets_at_fault(trace, verdict), fades=True), focus="conflicts")
    else:
        written = Improvement("", verdict.run.start, ())
        attempt = f"The run starts with {_names(written.add)}."
        if fault.step:
            written = verdict.run.steps[fault.step - 1]
            attempt = f"Step {story.number} {exchange_text(written)}."
        step = net_change(story.figures.graph, written)
        highlight = highlight_of(step)
        story.show("attempt", attempt, highlight, step=fault.step, main=not fault.step)
        if fault.kind == "clash":
            highlight = highlight.with_clashes(((fault.sets[0], fault.sets[1]),))
        show_fault(
            highlight,
            _evidence(story.figures.graph, fault, step, highlight),
            focus="world" if fault.kind == "clash" and fault.step else "closeup",
            question=f"What is wrong with {'this step' if fault.step else 'this start'}?",
        )


def exchange_text(step: Improvement) -> str:
    return f"adds {_names(step.add)}, and removes {_names(step.remove)}"


def _names(names: tuple[str, ...]) -> str:
    return listed((shortened(name, 30) for name in names), 8) if names else "nothing"


def _evidence(
    graph: ConflictGraph, fault: Fault, step: Improvement, highlight: Highlight
) -> Picture:
    instance = graph.instance
    if fault.kind == "unknown-set":
        return no_closeup(f"There is no set {shortened(fault.sets[0], 20)}.")
    if fault.kind == "clash":
        cards = CardsFigure(graph, fault.sets, HALF).show(highlight)
        note = "no two packed sets may share an element"
        return replace(cards, title=CloseupFigure.title, slot=CloseupFigure.slot, note=note)
    if not (step.add or step.remove):
        return no_closeup("Nothing in, nothing out: no gain.")
    return PairsFigure(instance, replace(step, kind="no gain")).show_gain()
