"""The construction piece by piece, its smallest improvement, and an algorithm trying to get out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ksp_core.analysis.optimum import SmallestImprovement
from ksp_core.generators.lower_bound import theorem_size
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted, listed
from ksp_core.model.trace import Trace
from ksp_core.scenes.highlight import Highlight, highlight_of, tips_for
from ksp_core.scenes.lower_bound.ring import TITLE, Ring
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard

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
    ring = Ring(instance, smallest.add + smallest.remove)
    chapters = {
        "Ring": [*_construction(instance, ring), _back_at_a(instance, ring)],
        "Smallest": [_smallest(instance, ring, smallest)],
        RUN: [scene for trace in runs for scene in _run(ring, trace)],
    }
    scenes: list[Scene] = []
    shortcuts = {}
    for name, chapter in chapters.items():
        shortcuts[name] = len(scenes)
        for scene in chapter:
            scenes.append(replace(scene, step=len(scenes)))
    return Storyboard(
        instance.name,
        tuple(scenes),
        (Row((Panel({"ring": TITLE}),)),),
        tips=tips_for(instance, (scene.pictures["ring"] for scene in scenes)),
        legend=_LEGEND,
        shortcuts=shortcuts,
    )


def smallest_text(smallest: SmallestImprovement) -> str:
    """The number of sets that the smallest improvement adds, or its bounds."""
    return str(smallest.lower) if smallest.proved else f"{smallest.lower} to {len(smallest.add)}"


def _scene(instance: Instance, beat: str, caption: str, picture: Picture, size: int = 0) -> Scene:
    status = f"size {size or len(instance.start or ()):,} of {len(instance.reference or ()):,}"
    return Scene(0, beat, caption, {"ring": picture}, status=status, focus="ring")


def _construction(instance: Instance, ring: Ring) -> Iterator[Scene]:
    k, links, triples = instance.k, ring.links, ring.triples
    a, b = len(links), len(links) + len(triples)
    caption = (
        f"A packs 3n = {a:,} sets. Another {a:,} link them into a ring, and (k−2)n = "
        f"{counted(len(triples), 'random triple')} take their remaining elements. "
        "Step on to see each part."
    )
    yield _scene(instance, "construction", caption, ring.picture())
    caption = (
        f"Each link meets two sets of A, as {links[1]} meets {listed((instance.start or ())[:2])}. "
        "A stretch of p links displaces p + 1 sets, and the whole ring only breaks even."
    )
    yield _scene(instance, "links", caption, ring.picture(Highlight(lit=links), without=triples))
    caption = (
        f"Each set of A has k − 2 = {counted(k - 2, 'element')} left, and the triples share those "
        "out at random. A triple pays off only if other sets make room for it in three places."
    )
    yield _scene(instance, "triples", caption, ring.picture(Highlight(lit=triples)))
    caption = (
        f"Links and triples together are a packing B of {b:,} sets, the optimum. "
        f"The gap is {b:,}/{a:,}, which is (k+1)/3 = {Fraction(b, a)}."
    )
    yield _scene(instance, "gap", caption, ring.picture(packing={*links, *triples}), b)


def _back_at_a(instance: Instance, ring: Ring) -> Scene:
    """The question about the smallest improvement is asked over this scene, so it shows A."""
    caption = (
        "Back to A. Exchanging all of it for B would gain, but a search tries only small "
        "exchanges. How small can one be, and still gain a set?"
    )
    return _scene(instance, "back at A", caption, ring.picture())


def _smallest(instance: Instance, ring: Ring, smallest: SmallestImprovement) -> Scene:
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
    picture = ring.picture(highlight_of(Improvement(SWAP, add, remove)))
    question = "How many sets does the smallest improvement of A add?"
    return replace(_scene(instance, "smallest improvement", caption, picture), question=question)


def _run(ring: Ring, trace: Trace) -> Iterator[Scene]:
    instance, settings = trace.instance, trace.settings
    sizes = zip(("swap", "tail", "pattern"), settings.sizes(instance), strict=True)
    who = f"{settings.record.title} at "
    who += listed(f"{name} size {size}" for name, size in sizes if size)
    beat = f"size {settings.swap_size}"
    if not trace.steps:
        yield _scene(instance, beat, f"{who}: {_STUCK[trace.stop]}.", ring.picture())
        return
    for done, step in enumerate(trace.steps[:_MOST_STEPS_PLAYED]):
        ring = Ring(instance, step.add + step.remove)
        kind = "plain swap" if step.kind == SWAP else step.kind
        opening = f"Step {done + 1}" if done else f"{who} gets out"
        caption = f"{opening}: a {kind} adds {len(step.add)} sets and removes {len(step.remove)}."
        picture = ring.picture(highlight_of(step), set(trace.packing_after(done)))
        scene = _scene(instance, beat, caption, picture, trace.size_by_step[done + 1])
        yield replace(scene, mark=step.kind)
    size, best = len(trace.packing), len(instance.reference or ())
    ending = f"short of the optimum {best:,}" if size < best else "the optimum"
    if trace.stop == "budget" and size < best:
        ending += ", when its budget runs out"
    caption = f"After {counted(len(trace.steps), 'step')} the run ends at {size:,} sets, {ending}."
    yield _scene(instance, beat, caption, ring.picture(packing=set(trace.packing)), size)
