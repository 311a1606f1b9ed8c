"""The last scenes: how the run stopped, a binocular that only looks like one, and what remains."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from ksp_core.analysis.optimum import Optimum
from ksp_core.analysis.premises import dense_parts
from ksp_core.model.improvement import Improvement, PatternEdge
from ksp_core.model.prose import counted, listed
from ksp_core.model.shapes import shape_of
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.hindsight import Hindsight
from ksp_core.scenes.explorer.pseudocode import Line
from ksp_core.scenes.explorer.stage import Stage
from ksp_core.scenes.pictures.closeup import Closeup
from ksp_core.scenes.pictures.marking import marking_of, sharing
from ksp_core.scenes.scene import Scene
from ksp_core.search.coloring.claims import stop_sentence

_CUT_SHORT = {
    "work": "Out of budget",
    "time": "Out of time",
    "memory": "Out of memory for the color-coding table",
    "interrupt": "Stopped on request",
}


def ending_scenes(
    trace: Trace, stage: Stage, optimum: Optimum, hindsight: Hindsight
) -> Iterator[Scene]:
    number = len(trace.steps) + 1
    stop = "The file says: " * trace.replayed + stop_text(trace)
    caption = f"{stop} {_against(len(trace.packing), optimum)}"
    yield stage.scene(number, "stop", caption, unspoiled=stop, landing=True, line=Line.STOP)
    if trace.settings.sizes(trace.instance).pattern_size:
        yield from _false_binocular(trace, stage)
    question = "The search has stopped. Is there still an improvement, and how large is it?"
    scene = partial(
        stage.scene, number, "why", hindsight.caption, line=Line.STOP, question=question
    )
    if step := hindsight.step:
        yield scene(marking_of(step), step.pattern, Closeup(trace.instance, step).picture())
    else:
        yield scene()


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
            fine_print = " (A minimal tail has no set to spare, and no two remove the same set.)"
        missing += f" and no pattern of up to {counted(pattern_size, 'edge')} {tails}"
    return f"A local optimum {size}: {missing} improves it.{fine_print}"


def _against(size: int, optimum: Optimum) -> str:
    if size == optimum.upper:
        return "HiGHS proves that it is optimal."
    if size < optimum.lower:
        return f"It is not optimal: the optimum is {optimum.text}."
    return f"The optimum is {optimum.text}; HiGHS ran out of time."


def _false_binocular(trace: Trace, stage: Stage) -> Iterator[Scene]:
    """The scene for a binocular in plain sight that is no improvement, if there is one."""
    instance = trace.instance
    drawn = [PatternEdge(edge.set, edge.ends) for edge in stage.auxiliary.edges if not edge.tails]
    pattern = _some_binocular(drawn)
    names = tuple(edge.set for edge in pattern)
    shape, clash = shape_of(pattern), instance.find_clash(names)
    if shape is None or clash is None:
        return
    lookalike = Improvement(shape, names, stage.graph.neighbors(*names), pattern)
    pair = clash[:2]
    caption = (
        f"{listed(names)} look like a {shape}, with more edges than vertices. "
        f"But {sharing(instance, *pair)}, so they cannot both be packed. "
        "The auxiliary multigraph does not show such clashes."
    )
    closeup = replace(
        Closeup(instance, lookalike).picture(clashes=(pair,)), note=f"a false {shape}"
    )
    marking = marking_of(lookalike).with_clashes((pair,))
    question = f"{listed(names)} form a {shape}. Why does the search not take it?"
    number = len(trace.steps) + 1
    yield stage.scene(
        number, "clash", caption, marking, pattern, closeup, line=Line.PATTERN, question=question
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
