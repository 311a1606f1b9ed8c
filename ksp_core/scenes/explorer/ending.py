"""The last scenes: a binocular that only looks like one, how the run stopped, and what remains."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ksp_core.analysis.optimum import Optimum
from ksp_core.analysis.premises import dense_parts
from ksp_core.model.improvement import Improvement, PatternEdge
from ksp_core.model.prose import counted, listed
from ksp_core.model.shapes import shape_of
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.construction import conflicts_scene, multigraph_scenes
from ksp_core.scenes.explorer.hindsight import Hindsight
from ksp_core.scenes.explorer.pseudocode import Line
from ksp_core.scenes.explorer.stage import Stage
from ksp_core.scenes.highlight import Highlight, highlight_of
from ksp_core.scenes.phrases import sharing
from ksp_core.scenes.pictures.closeup import CloseupFigure, closeup_of
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.scene import Scene
from ksp_core.search.coloring.claims import stop_sentence

_CUT_SHORT = {
    "work": "Out of budget",
    "time": "Out of time",
    "memory": "Out of memory for the color-coding table",
    "interrupt": "Stopped on request",
}
_NONE_FOUND = message_picture("Close-up", "The run has no further improvement to show.")
_MINIMAL = " (A minimal tail has no set to spare, and no two remove the same set.)"


def ending_scenes(
    trace: Trace, stage: Stage, optimum: Optimum, hindsight: Hindsight
) -> Iterator[Scene]:
    number = len(trace.steps) + 1
    lookalike = None
    if trace.settings.sizes(trace.instance).pattern_size:
        lookalike = _false_binocular(stage)
    builds = lookalike is not None and not any(step.pattern for step in trace.steps)
    if builds or not trace.steps:
        yield conflicts_scene(number, stage, multigraph_follows=True)
    if builds:
        yield from multigraph_scenes(number, stage, "", is_first=True)
    if lookalike:
        yield from _clash_scenes(number, stage, lookalike)
    knows_patterns = bool(lookalike) or any(step.pattern for step in trace.steps)
    stop = stop_text(trace)
    if not knows_patterns:
        stop = _without_patterns(trace, optimum) or stop
    stop = "The file says: " * trace.replayed + stop
    caption = f"{stop} {_against(len(trace.packing), optimum)}"
    scene = partial(stage.scene, number, line=Line.STOP)
    yield scene("stop", caption, closeup=_NONE_FOUND, while_asking=stop, main=True)
    question = "The search has stopped. Is there still an improvement, and how large is it?"
    scene = partial(scene, "why", hindsight.caption, question=question)
    if step := hindsight.step:
        closeup = closeup_of(trace.instance, step)
        yield scene(highlight_of(step), step.pattern, closeup, focus="closeup")
    else:
        packed = [name for name in stage.rows.places if name in stage.graph.packed]
        yield scene(Highlight(lit=packed), closeup=_NONE_FOUND)


def stop_text(trace: Trace) -> str:
    size = f"at size {len(trace.packing):,}"
    if trace.stop == "budget":
        return f"{_CUT_SHORT[trace.limit or 'work']} {size}, before the search was complete."
    if trace.stop != "local-optimum":
        return f"Stopped {size}. {stop_sentence(trace)}"
    settings = trace.settings
    if settings.deepen:
        return f"A local optimum {size}, even at larger sizes."
    swap_size, tail_size, pattern_size = settings.sizes(trace.instance)
    missing = f"no swap of up to {counted(swap_size, 'set')}"
    if settings.record.limits_pathwidth:
        missing += f" and of pathwidth up to {settings.pathwidth}"
    fine_print = ""
    if pattern_size:
        tails = "without tails"
        if tail_size:
            tails = f"with minimal tails of up to {counted(tail_size, 'set')}"
            fine_print = _MINIMAL
        missing += f" and no pattern of up to {counted(pattern_size, 'edge')} {tails}"
    return (
        f"The search stops {size}: {missing} improves it. "
        f"This is called a local optimum.{fine_print}"
    )


def _without_patterns(trace: Trace, optimum: Optimum) -> str:
    """For someone who has seen only swaps, if the search looked for more than those."""
    swap_size, tail_size, pattern_size = trace.settings.sizes(trace.instance)
    if trace.stop != "local-optimum" or trace.settings.deepen or not pattern_size:
        return ""
    size = len(trace.packing)
    if size == optimum.upper:
        return (
            f"The search stops at size {size:,}: no swap of up to {counted(swap_size, 'set')} "
            "improves it, nor any longer exchange that it tries. This is called a local optimum."
        )
    gloss = "A pattern is a longer exchange, with an edge for each new set."
    if tail_size:
        gloss += (
            " Tails are even trades that clear its way; minimal ones have no set to spare, and no "
            "two remove the same set."
        )
    return f"{stop_text(trace).removesuffix(_MINIMAL)} ({gloss})"


def _against(size: int, optimum: Optimum) -> str:
    if size == optimum.upper:
        return "No packing has more sets, so it is optimal."
    if size < optimum.lower:
        return f"It is not optimal: the optimum is {optimum.text}."
    return f"The optimum is {optimum.text}; the exact solver HiGHS was cut short."


def _false_binocular(stage: Stage) -> Improvement | None:
    """A binocular in plain sight that is no improvement, if there is one."""
    drawn = [PatternEdge(edge.set, edge.ends) for edge in stage.auxiliary.edges if not edge.tails]
    pattern = _some_binocular(drawn)
    names = tuple(edge.set for edge in pattern)
    shape = shape_of(pattern)
    if shape is None or stage.graph.instance.find_clash(names) is None:
        return None
    return Improvement(shape, names, stage.graph.neighbors(*names), pattern)


def _clash_scenes(number: int, stage: Stage, lookalike: Improvement) -> Iterator[Scene]:
    instance, highlight = stage.graph.instance, highlight_of(lookalike)
    scene = partial(stage.scene, number, pattern=lookalike.pattern, line=Line.PATTERN)
    closeup, shape = CloseupFigure(instance, lookalike), lookalike.kind
    caption = (
        f"The {len(lookalike.add)} green edges {listed(lookalike.add)} lie on only "
        f"{counted(len(lookalike.remove), 'vertex', 'vertices')}: more sets to put in than to take "
        "out. That looks like a gain."
    )
    yield scene("lookalike", caption, highlight, closeup=closeup.show(highlight), focus="auxiliary")
    clash = instance.find_clash(lookalike.add)
    assert clash is not None
    pair = clash[:2]
    caption = (
        f"It is a false {shape}: {sharing(instance, *pair)}, so they cannot both be packed. "
        "The auxiliary multigraph does not show such a clash between two outside sets."
    )
    yield scene(
        "clash",
        caption,
        highlight.with_clashes((pair,)),
        closeup=replace(closeup.show(highlight.with_clashes((pair,))), note=f"a false {shape}"),
        question=f"{listed(lookalike.add)} look like a gain. Why does the search not take them?",
    )


def _some_binocular(edges: Sequence[PatternEdge]) -> tuple[PatternEdge, ...]:
    """Drop edges while a component still has more edges than vertices: a binocular is left."""
    kept = list(edges)
    if not dense_parts(kept):
        return ()
    for edge in reversed(edges):
        if dense_parts(fewer := [other for other in kept if other is not edge]):
            kept = fewer
    return tuple(kept)
