"""The scenes of one improvement, each with a caption made of the step's own names and numbers."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ksp_core.model.improvement import Improvement, PatternEdge, TailChange
from ksp_core.model.prose import counted, listed
from ksp_core.model.settings import Settings
from ksp_core.model.shapes import BINOCULARS
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.pseudocode import Line
from ksp_core.scenes.explorer.stage import Stage
from ksp_core.scenes.pictures.closeup import Closeup
from ksp_core.scenes.pictures.marking import marking_of, tail_text
from ksp_core.scenes.scene import Scene

#: More tail changes than this in one step share a last beat.
_MOST_TAIL_BEATS = 12

_LOOKS = {
    "figure-eight": "two cycles through one vertex",
    "dumbbell": "two cycles joined by a path",
    "theta": "two cycles with a common arc",
    "path": "no cycle at all",
    "lollipop": "a cycle with a path attached",
    "cycle": "one ring",
}


def start_scene(trace: Trace, stage: Stage) -> Scene:
    instance = trace.instance
    facts = (
        f"{counted(len(instance.sets), 'set')} on {counted(len(instance.elements), 'element')}, "
        f"k = {instance.k}. The start packs {counted(len(trace.start), 'set')}."
    )
    # A lesson's advice was written for its own settings.
    advice = instance.watch_for if trace.settings == Settings.for_instance(instance) else ""
    words = [instance.description, f"Watch for: {advice}" if advice else facts]
    if not instance.description:
        words.append("Press → for the next improvement, or ↓ to go beat by beat.")
    caption = " ".join(filter(None, words))
    quiet = instance.description or facts
    return stage.scene(0, "start", caption, unspoiled=quiet, landing=True, line=Line.START)


def improvement_scenes(trace: Trace, number: int, before: Stage, after: Stage) -> Iterator[Scene]:
    step = trace.steps[number - 1]
    closeup = Closeup(trace.instance, step)
    yield before.scene(number, "conflicts", _conflicts(number, before), line=Line.CONFLICTS)
    marking, whole = marking_of(step), closeup.picture()
    if step.pattern:
        yield from _pattern_scenes(trace, number, before, closeup)
    else:
        question = f"Find a plain swap: {_swap_riddle(step)}"
        caption = f"A plain swap: {_swap(step)}"
        yield before.scene(
            number, "swap", caption, marking, (), whole, line=Line.SWAP, question=question
        )
    yield after.scene(number, "exchange", _exchange(step), marking, (), whole, line=Line.EXCHANGE)
    caption = _count(number, step, len(after.graph.packed))
    yield after.scene(
        number,
        "count",
        caption,
        marking,
        (),
        whole,
        landing=True,
        mark=step.kind,
        line=Line.EXCHANGE,
    )


def _pattern_scenes(trace: Trace, number: int, stage: Stage, closeup: Closeup) -> Iterator[Scene]:
    step = trace.steps[number - 1]
    # Only the search itself rules swaps out first; the scout of a deepened run or a file need not.
    no_swap = "No plain swap is small enough. " * (not (trace.settings.deepen or trace.replayed))
    yield stage.scene(number, "auxiliary", no_swap + _auxiliary(stage), line=Line.AUXILIARY)
    question = (
        "Can you find an improvement in the auxiliary multigraph? "
        f"There is one with {counted(len(step.pattern), 'edge')}. What is its shape?"
    )
    bare = (marking_of(step, ()), step.pattern, closeup.picture(()))
    yield stage.scene(
        number, "pattern", _pattern(step), *bare, line=Line.PATTERN, question=question
    )
    owners = [edge for edge in step.pattern for _ in edge.tails]
    for count, (owner, tail) in enumerate(zip(owners, step.tails, strict=True), 1):
        if _MOST_TAIL_BEATS <= count < len(owners):
            continue
        so_far = step.tails[:count]
        caption = f"Tail change {count} of {len(owners)}: {_tail(step, owner, tail)}"
        marking = marking_of(step, so_far, lit=_overlap(step, so_far))
        picture = closeup.picture(so_far)
        yield stage.scene(number, "tail", caption, marking, step.pattern, picture, line=Line.TAILS)


def _conflicts(number: int, stage: Stage) -> str:
    graph = stage.graph
    outside = [name for name in stage.rows.places if name not in graph.packed]
    by_degree = Counter(min(graph.degree(name), 3) for name in outside)
    tally = [
        f"{by_degree[degree]} meet{'s' * (by_degree[degree] == 1)} {words}"
        for degree, words in enumerate(("none", "one", "two", "three or more"))
        if by_degree[degree]
    ]
    return (
        f"Step {number}. A line joins each outside set to every packed set that it would push out. "
        f"Of the {counted(len(outside), 'outside set')}{' shown' * (not stage.is_whole)}, "
        f"{listed(tally)}."
    )


def _swap_riddle(step: Improvement) -> str:
    if not step.remove:
        return "which set fits as it is?"
    pushed_out = counted(len(step.remove), "packed set")
    return f"which {len(step.add)} disjoint outside sets push out only {pushed_out}?"


def _swap(step: Improvement) -> str:
    if not step.remove:
        return f"nothing packed is in the way of {listed(step.add)}."
    return f"{listed(step.add)} share no element, and together meet only {listed(step.remove)}."


def _auxiliary(stage: Stage) -> str:
    edges = stage.survey.edges
    loops = sum(edge.ends[0] == edge.ends[1] for edge in edges)
    with_tails = dict.fromkeys(edge.set for edge in edges if edge.tails)
    plain = sum(not edge.tails for edge in edges) - loops
    caption = (
        "Take the packed sets as vertices: outside sets that meet "
        f"one give {counted(loops, 'loop')}, and those that meet two give {counted(plain, 'edge')}."
    )
    if with_tails:
        dashed = counted(len(edges) - plain - loops, "dashed edge")
        caption += f" After tail changes, {listed(with_tails, 4)} can give {dashed}."
    return caption


def _pattern(step: Improvement) -> str:
    vertices = len({end for edge in step.pattern for end in edge.ends})
    edges = [edge.set for edge in step.pattern]
    found = (
        f"A {step.kind}, {_LOOKS[step.kind]}: the {counted(len(edges), 'edge')} {listed(edges)} "
        f"on {counted(vertices, 'vertex', 'vertices')}."
    )
    if step.kind not in BINOCULARS:
        needed = counted(vertices - len(edges) + 1, "vertex", "vertices")
        alone = "loses a set" if vertices > len(edges) else "gains nothing"
        return f"{found} Alone it {alone}: its tails must already remove {needed} of it."
    found += " One more edge than vertices is a gain"
    owners = [edge.set for edge in step.pattern if edge.tails]
    return (
        f"{found}, once tail changes make room for {listed(owners, 3)}." if owners else f"{found}."
    )


def _tail(step: Improvement, owner: PatternEdge, tail: TailChange) -> str:
    caption = f"{owner.set} also meets {tail.at}. An even exchange frees it: {tail_text(tail)}."
    if twice := _overlap(step, [tail]):
        caption += f" The pattern removes {listed(twice)} anyway, and no set leaves twice."
    return caption


def _overlap(step: Improvement, tails: Iterable[TailChange]) -> list[str]:
    """The vertices of the pattern that these tails remove as well."""
    vertices = {end for edge in step.pattern for end in edge.ends}
    return [name for tail in tails for name in tail.remove if name in vertices]


def _exchange(step: Improvement) -> str:
    caption = f"Into the packing: {listed(step.add, 8)}."
    return f"{caption} Out of it: {listed(step.remove, 8)}." if step.remove else caption


def _count(number: int, step: Improvement, size: int) -> str:
    gain = len(step.add) - len(step.remove)
    kind = step.kind if step.pattern else "plain swap"
    if step.tails:
        kind += f" with {counted(len(step.tails), 'tail change')}"
    leaving = f" ({listed(step.remove, 5)})" * bool(step.remove)
    return (
        f"Step {number}, a {kind}: |P| = {len(step.add)} in ({listed(step.add, 5)}), "
        f"|N(P)| = {len(step.remove)} out{leaving}. "
        f"The packing grows from {size - gain:,} to {size:,}."
    )
