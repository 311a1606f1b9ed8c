"""The scenes of one improvement, each with a caption made of the step's own names and numbers."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial

from ksp_core.model.improvement import Improvement, PatternEdge, TailChange
from ksp_core.model.prose import counted, listed
from ksp_core.model.settings import Settings
from ksp_core.model.shapes import BINOCULARS
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.construction import conflicts_scene, multigraph_scenes
from ksp_core.scenes.explorer.pseudocode import Line
from ksp_core.scenes.explorer.stage import Stage
from ksp_core.scenes.highlight import highlight_of
from ksp_core.scenes.phrases import trade_text
from ksp_core.scenes.pictures.closeup import CloseupFigure
from ksp_core.scenes.pictures.pairs import PairsFigure, sum_text
from ksp_core.scenes.scene import Scene

#: More tail changes than this in one step share a last beat.
_MOST_TAIL_BEATS = 12

#: What each shape looks like, by its vertices of a degree other than 2, the highest first.
_LOOKS = {
    "figure-eight": "Two cycles touch at {0}",
    "dumbbell": "A path joins a cycle at {0} to a cycle at {1}",
    "theta": "Three paths join {0} to {1}, as in the letter θ",
    "path": "One line runs from {0} to {1}, with no cycle",
    "lollipop": "A cycle has a stick, from {0} to {1}",
    "cycle": "The line closes into one ring",
}


def start_scene(trace: Trace, stage: Stage) -> Scene:
    instance = trace.instance
    task = (
        "Pack as many as possible, no two sharing an element. "
        f"The start packs {counted(len(trace.start), 'set')}."
    )
    facts = (
        f"{counted(len(instance.sets), 'set')} on {counted(len(instance.elements), 'element')}, "
        f"at most k = {instance.k} in each. {task}"
    )
    is_counted = instance.description.startswith(f"{len(instance.sets):,} random")
    # A lesson's advice was written for its own settings.
    advice = instance.watch_for if trace.settings == Settings.for_instance(instance) else ""
    plain = task if is_counted else facts
    if "as possible" in instance.description:  # it has stated the task itself
        plain = ""
    words = [instance.description, f"Watch for this. {advice}" if advice else plain]
    if not instance.description:
        words.append("Press Play to follow the search, or step with the arrows.")
    caption = " ".join(filter(None, words))
    # A description that asks nothing tends to tell how the run ends.
    quiet = instance.description if "?" in instance.description else facts
    return stage.scene(0, "start", caption, while_asking=quiet, main=True, line=Line.START)


def improvement_scenes(trace: Trace, number: int, before: Stage, after: Stage) -> Iterator[Scene]:
    step = trace.steps[number - 1]
    closeup = CloseupFigure(trace.instance, step)
    yield conflicts_scene(number, before, multigraph_follows=bool(step.pattern))
    highlight, whole = highlight_of(step), closeup.show(highlight_of(step))
    if step.pattern:
        yield from _building_scenes(trace, number, before)
        yield from _pattern_scenes(trace, number, before, closeup)
    else:
        question = f"Find a plain swap: {_swap_riddle(step)}"
        yield before.scene(
            number, "swap", _swap(step), highlight, (), whole, line=Line.SWAP, question=question
        )
    # The multigraph in which the step was found stays until the step has been counted.
    found_in = {"auxiliary": before.auxiliary.show(highlight)}
    scene = partial(after.scene, number, highlight=highlight, instead=found_in, line=Line.EXCHANGE)
    yield scene("exchange", _exchange(step), closeup=whole)
    pairs = PairsFigure(trace.instance, step)
    caption = _count(number, step, pairs.spare, len(after.graph.packed))
    counting = pairs.show_gain()
    yield scene("count", caption, closeup=counting, focus="closeup", main=True, mark=step.kind)


def _building_scenes(trace: Trace, number: int, stage: Stage) -> list[Scene]:
    """What is new is told by the run, so that a step has the same beats in any part of it."""
    *earlier, step = trace.steps[:number]
    with_tails = None
    if not any(one.tails for one in earlier):
        with_tails = next((edge for edge in step.pattern if edge.tails), None)
    opening = ""
    # Only the search itself rules swaps out first; a deepened run or a file need not.
    if not (trace.settings.deepen or trace.replayed):
        swap_size = trace.settings.sizes(trace.instance).swap_size
        opening = f"Swapping in up to {counted(swap_size, 'set')} gains nothing here."
    is_first = not any(one.pattern for one in earlier)
    return multigraph_scenes(number, stage, opening, is_first, with_tails)


def _pattern_scenes(
    trace: Trace, number: int, stage: Stage, closeup: CloseupFigure
) -> Iterator[Scene]:
    step = trace.steps[number - 1]
    scene = partial(stage.scene, number, pattern=step.pattern, line=Line.PATTERN)
    question = (
        "Can you find an improvement in the auxiliary multigraph? "
        f"There is one with {counted(len(step.pattern), 'edge')}."
    )
    yield scene("found", _found(step), highlight_of(step, ()), focus="auxiliary", question=question)

    corners = _corners(step)
    is_told = step.kind in trace.instance.name.lower()
    yield scene(
        "pattern",
        _shape(step, corners),
        highlight_of(step, (), corners),
        closeup=closeup.show(highlight_of(step, (), corners)),
        focus="closeup" if closeup.is_shaped else "auxiliary",
        grows_from="auxiliary" * closeup.is_shaped,
        question="What shape do the green edges make?" * (not is_told),
    )
    owners = [edge for edge in step.pattern for _ in edge.tails]
    for count, (owner, tail) in enumerate(zip(owners, step.tails, strict=True), 1):
        if _MOST_TAIL_BEATS <= count < len(owners):
            continue
        so_far = step.tails[:count]
        overlap = _overlap(step, so_far)
        caption = f"Tail change {count} of {len(owners)}: " * (len(owners) > 1)
        yield scene(
            "tail",
            caption + _tail(step, owner, tail),
            highlight_of(step, so_far, overlap),
            closeup=closeup.show(highlight_of(step, so_far, overlap)),
            # On a board a tail change is a slide of pieces.
            focus="world" if stage.is_board and not overlap else "closeup",
            line=Line.TAILS,
        )


def _swap_riddle(step: Improvement) -> str:
    if not step.remove:
        return "which set fits as it is?"
    pushed_out = counted(len(step.remove), "packed set")
    return f"which {len(step.add)} disjoint outside sets push out only {pushed_out}?"


def _swap(step: Improvement) -> str:
    if not step.remove:
        return f"Nothing packed is in the way of {listed(step.add)}, so nothing has to leave."
    return (
        f"{listed(step.add)} share no element, and together meet only {listed(step.remove)}. "
        f"So {len(step.add)} sets can go in for {len(step.remove)}. This is a plain swap."
    )


def _found(step: Improvement) -> str:
    vertices = len({end for edge in step.pattern for end in edge.ends})
    edges = [edge.set for edge in step.pattern]
    caption = (
        f"Take the {counted(len(edges), 'green edge')} {listed(edges)}, on "
        f"{counted(vertices, 'vertex', 'vertices')}. Each edge is a set to put in, and each vertex "
        "a set to take out"
    )
    owners = listed((edge.set for edge in step.pattern if edge.tails), 3)
    if step.kind in BINOCULARS:
        pending = f" A tail change must still make room for {owners}." * bool(step.tails)
        return f"{caption}: one more in than out.{pending}"
    alone = "loses a set" if vertices > len(edges) else "gains nothing"
    return f"{caption}, so this alone {alone}. The gain will come from making room for {owners}."


def _corners(step: Improvement) -> list[str]:
    degrees = Counter(end for edge in step.pattern for end in edge.ends)
    return [name for name, degree in degrees.most_common() if degree != 2]


def _shape(step: Improvement, corners: list[str]) -> str:
    caption = (
        f"Look at these sets alone. {_LOOKS[step.kind].format(*corners)}. "
        f"This pattern is called a {step.kind}."
    )
    if step.kind in BINOCULARS:
        caption += " With one more edge than vertices, it is a binocular."
    return caption


def _tail(step: Improvement, owner: PatternEdge, tail: TailChange) -> str:
    caption = f"{owner.set} also meets {tail.at}. To clear its way, trade {trade_text(tail)}"
    overlap = _overlap(step, [tail])
    if not overlap:
        return f"{caption}: as many in as out, so it costs nothing."
    more = len(tail.remove) - len(overlap)
    return (
        f"{caption}. But {listed(overlap)} had to leave anyway, for the {step.kind}. So the trade "
        f"puts {len(tail.add)} in and takes {f'only {more}' if more else 'no'} more out."
    )


def _overlap(step: Improvement, tails: Iterable[TailChange]) -> list[str]:
    """The vertices of the pattern that these tails remove as well."""
    vertices = {end for edge in step.pattern for end in edge.ends}
    return [name for tail in tails for name in tail.remove if name in vertices]


def _exchange(step: Improvement) -> str:
    caption = (
        f"Make the exchange. {listed(step.add, 8)} {'are' if step.add[1:] else 'is'} now packed"
    )
    if step.remove:
        gone = counted(len(step.remove), "set") if step.remove[1:] else "set"
        caption += f", in place of the {gone} in the way"
    return f"{caption}, and still no two packed sets share an element."


def _count(number: int, step: Improvement, spare: list[str], size: int) -> str:
    kind = step.kind if step.pattern else "plain swap"
    if step.tails:
        kind += f" with {counted(len(step.tails), 'tail change')}"
    pairing = f"{listed(spare)} came in and nothing left"
    if step.remove:
        pairing = (
            "Pair each set that went out with one that came in, and "
            f"{listed(spare)} {'is' if len(spare) == 1 else 'are'} left over"
        )
    return (
        f"Step {number} was a {kind}. {pairing}: {sum_text(step)}. "
        f"The packing grows from {size - len(spare):,} to {size:,}."
    )
