"""The construction piece by piece, its smallest improvement, and an algorithm trying to get out."""

from collections.abc import Sequence
from fractions import Fraction

from ksp_core.analysis.optimum import SmallestImprovement
from ksp_core.generators.lower_bound import theorem_size
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted, listed
from ksp_core.model.trace import Trace
from ksp_core.scenes.highlight import Highlight, highlight_of
from ksp_core.scenes.lower_bound.ring import RingFigure
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.story import Story

RUN = "Run"

_MOST_STEPS_PLAYED = 20
_LEGEND = {
    "edge:edge": "the ring",
    "edge:conflict": "a triple's conflict",
    "edge:null": "hidden stretch",
}
_STUCK = {
    "local-optimum": "no improvement of its kind exists, so it is stuck at A",
    "budget": "it reaches its limit before it finds anything, which proves nothing",
    "trials": "its random colorings find no improvement, and it stays at A",
    "colors": "it finds no improvement with its colors, and stays at A",
}


def lower_bound_storyboard(
    instance: Instance, smallest: SmallestImprovement, runs: Sequence[Trace]
) -> Storyboard:
    """`instance` is from `lower_bound_instance`, and `runs` start from its A at growing sizes."""
    story = Story(instance.name, instance, legend=_LEGEND)
    focus = smallest.add + smallest.remove
    ring = RingFigure(instance, focus)
    story.shortcut("Ring")
    _construction(story, instance, ring, RingFigure(instance, focus, instance.reference))
    story.shortcut("Smallest")
    _smallest(story, instance, ring, smallest)
    story.shortcut(RUN)
    for trace in runs:
        _run(story, ring, trace)
    return story.storyboard()


def smallest_text(smallest: SmallestImprovement) -> str:
    """The number of sets that the smallest improvement adds, or its bounds."""
    return str(smallest.lower) if smallest.proved else f"{smallest.lower} to {len(smallest.add)}"


def _status(instance: Instance, size: int) -> str:
    return f"size {size:,} of {len(instance.reference or ()):,}"


def _construction(story: Story, instance: Instance, ring: RingFigure, at_b: RingFigure) -> None:
    k, links, triples = instance.k, ring.links, ring.triples
    a, b = len(links), len(links) + len(triples)
    story.status = _status(instance, a)
    caption = (
        f"A packs 3n = {a:,} sets. Another {a:,} link them into a ring, and (k−2)n = "
        f"{counted(len(triples), 'random triple')} take their remaining elements. "
        "Step on to see each part."
    )
    story.say("construction", caption, ring.light())
    caption = (
        f"Each link meets two sets of A, as {links[1]} meets {listed((instance.start or ())[:2])}. "
        "A stretch of p links displaces p + 1 sets, and the whole ring only breaks even."
    )
    story.say("links", caption, ring.show(Highlight(lit=links, absent=triples)))
    caption = (
        f"Each set of A has k − 2 = {counted(k - 2, 'element')} left, and the triples share those "
        "out at random. A triple pays off only if other sets make room for it in three places."
    )
    story.say("triples", caption, ring.light(*triples))
    caption = (
        f"Links and triples together are a packing B of {b:,} sets, the optimum. "
        f"The gap is {b:,}/{a:,}, which is (k+1)/3 = {Fraction(b, a)}."
    )
    story.say("gap", caption, at_b.light(), status=_status(instance, b))
    # The question about the smallest improvement is asked over this scene, so it shows A.
    caption = (
        "Back to A. Exchanging all of it for B would gain, but a search tries only small "
        "exchanges. How small can one be, and still gain a set?"
    )
    story.say("back at A", caption, ring.light())


def _smallest(
    story: Story, instance: Instance, ring: RingFigure, smallest: SmallestImprovement
) -> None:
    add, remove = smallest.add, smallest.remove
    triples = sum(name in ring.triples for name in add)
    parts = f"{counted(len(add) - triples, 'link')} and {counted(triples, 'triple')}"
    if smallest.proved:
        caption = f"The smallest improvement adds {len(add)} sets, {parts}, for {len(remove)}."
    else:
        caption = (
            f"HiGHS was cut short: the smallest improvement adds {smallest_text(smallest)} "
            f"sets. This is the best found, {parts}."
        )
    t = theorem_size(instance.k, len(ring.links) // 3)
    caption += f" The theorem, which is meant for large n, only rules out sizes up to t = {t:.2f}"
    caption += ", and only for some seeds." if len(add) <= t else "."
    picture = ring.show(highlight_of(Improvement(SWAP, add, remove)))
    question = "How many sets does the smallest improvement of A add?"
    story.say("smallest improvement", caption, picture, question=question)


def _run(story: Story, ring: RingFigure, trace: Trace) -> None:
    instance, settings = trace.instance, trace.settings
    sizes = zip(("swap", "tail", "pattern"), settings.sizes(instance), strict=True)
    who = f"{settings.record.title} at "
    who += listed(f"{name} size {size}" for name, size in sizes if size)
    beat = f"size {settings.swap_size}"
    if not trace.steps:
        story.say(beat, f"{who}: {_STUCK[trace.stop]}.", ring.light())
        return
    for done, step in enumerate(trace.steps[:_MOST_STEPS_PLAYED]):
        ring = RingFigure(instance, step.add + step.remove, trace.packing_after(done))
        kind = "plain swap" if step.kind == SWAP else step.kind
        opening = f"Step {done + 1}" if done else f"{who} gets out"
        caption = f"{opening}: a {kind} adds {len(step.add)} sets and removes {len(step.remove)}."
        status = _status(instance, trace.size_by_step[done + 1])
        story.say(beat, caption, ring.show(highlight_of(step)), status=status, mark=step.kind)
    size, best = len(trace.packing), len(instance.reference or ())
    ending = f"short of the optimum {best:,}" if size < best else "the optimum"
    if trace.stop == "budget" and size < best:
        ending += ", when its budget runs out"
    caption = f"After {counted(len(trace.steps), 'step')} the run ends at {size:,} sets, {ending}."
    ring = RingFigure(instance, step.add + step.remove, trace.packing)
    story.say(beat, caption, ring.light(), status=_status(instance, size))
