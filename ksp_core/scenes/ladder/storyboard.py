"""A rung of the ladder, or all four, as a storyboard."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ksp_core.analysis.ladder import RUNGS, Payment, climb, pay
from ksp_core.model.instance import Instance
from ksp_core.scenes.beat import Beat
from ksp_core.scenes.highlight import tips_for
from ksp_core.scenes.labels import with_distinct_labels
from ksp_core.scenes.ladder import narration
from ksp_core.scenes.ladder.beats import Count
from ksp_core.scenes.ladder.stage import TITLE
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.scene import Panel, Row, Scene, Storyboard

SLOT = "tokens"
_LEGEND = {
    "node:packed": "in A",
    "node:outside": "in B",
    "node:tail-out": "peeled, in A",
    "node:tail-in": "peeled, in B",
    "node:slot": "empty slot",
    "edge:entering": "payment, or improvement",
}


def rung_storyboard(
    instance: Instance, packing: Iterable[str], reference: Iterable[str], rung: str, doubt: str = ""
) -> Storyboard:
    """One rung of `RUNGS` for `packing` (A) against `reference` (B), complete in itself.

    It ends on the beat "ratio", or on "improvement" if the rung's premise fails. `doubt` says why
    B may be a poor rival.

    >>> instance = Instance({"a": (1, 2, 3), "x": (1,), "y": (2,)})
    >>> [scene.beat for scene in rung_storyboard(instance, ["a"], ["x", "y"], "maximal").scenes]
    ['packings', 'conflicts', 'tokens', 'slots', 'send', 'arrive', 'count', 'ratio']
    """
    return storyboard_of([pay(instance, packing, reference, rung)], doubt)


def ladder_storyboard(
    instance: Instance, packing: Iterable[str], reference: Iterable[str], doubt: str = ""
) -> Storyboard:
    """The rungs in turn, up to the first whose premise fails."""
    ladder = climb(instance, packing, reference)
    return storyboard_of(ladder[: sum(payment.holds for payment in ladder) + 1], doubt)


def storyboard_of(payments: Sequence[Payment], doubt: str) -> Storyboard:
    """Each beat is a step of its own, so that an export can name it by its number."""
    instance, sides = payments[0].instance, payments[0].sides
    scenes: list[Scene] = []
    shortcuts = {}
    for payment in payments if sides.b else payments[:1]:
        ratio = RUNGS[payment.rung].ratio
        shortcuts[f"Rung {ratio}"] = len(scenes)
        status = f"a = {len(sides.A):,}, b = {sides.b:,}, k = {sides.k}"
        for name, caption, picture, question in _beats(payment, doubt, opens=not scenes):
            scene = Scene(len(scenes), name, caption, {SLOT: picture}, status=status, focus=SLOT)
            scenes.append(replace(scene, question=question))
    subject = f"Rung {ratio}" if len(payments) == 1 else "The ladder"
    board = Storyboard(
        f"{subject} on “{instance.name}”" if instance.name else subject,
        tuple(scenes),
        (Row((Panel({SLOT: TITLE}),)),),
        tips=tips_for(instance, (scene.pictures[SLOT] for scene in scenes)),
        legend=_LEGEND,
        shortcuts=shortcuts if len(shortcuts) > 1 else {},
    )
    return with_distinct_labels(board)


def _beats(payment: Payment, doubt: str, *, opens: bool) -> list[Beat]:
    if not payment.sides.b:
        picture = message_picture(TITLE, "There is nothing to count.")
        return [Beat("packings", narration.nothing_to_count(payment.sides, doubt), picture)]
    count = Count(payment)
    first, *rest = count.beats()
    if opens:
        return [*count.opening(doubt), first, *rest]
    aim = f"The next rung aims at the ratio {RUNGS[payment.rung].ratio}."
    return [first._replace(caption=f"{aim} {first.caption}"), *rest]
