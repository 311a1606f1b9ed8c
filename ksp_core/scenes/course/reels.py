"""The kinds of figure. Those here show the sets that the chapter gives; `topics` has the others.

Most scenes are those of the app's own storyboards.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ksp_core.analysis.ladder import RUNGS, pay
from ksp_core.scenes.course.gallery import (
    owners_picture,
)
from ksp_core.scenes.course.picks import Picks, task_of
from ksp_core.scenes.course.reel import Reel, reel_from
from ksp_core.scenes.course.script import Script, one_of, whole_number
from ksp_core.scenes.course.subject import Facts, named, subject_of
from ksp_core.scenes.course.topics import TOPICS
from ksp_core.scenes.ladder.story import ladder_storyboard
from ksp_core.scenes.puzzles import move_storyboard, puzzle_storyboard
from ksp_core.scenes.scene import Scene

#: The first multigraphs come before the word "loop", and a false binocular is no improvement.
_MULTIGRAPH_LEGEND = {"edge:edge": "outside set", "edge:entering": "exchange"}


def reel_of(kind: str, script: Script) -> Reel:
    with script.heading.blamed():
        return _KINDS[one_of("kind of figure", kind, _KINDS)](script)


def _run(script: Script) -> Reel:
    subject = subject_of(script)
    reel = reel_from(subject.storyboard, subject.facts, subject.visit, "{0} {1}")
    return reel._replace(scene=lambda beat: _kept_dashed(reel.scene(beat))).worded(
        _MULTIGRAPH_LEGEND
    )


def _kept_dashed(scene: Scene) -> Scene:
    """The chapters say that an edge with tails is dashed, so it stays so in an improvement."""
    graph = scene.pictures.get("auxiliary")
    if graph is None:
        return scene
    edges = tuple(
        edge._replace(role="tail-edge") if edge.role == "entering" and edge.lights else edge
        for edge in graph.edges
    )
    return replace(scene, pictures={**scene.pictures, "auxiliary": replace(graph, edges=edges)})


def _move(script: Script) -> Reel:
    subject = subject_of(script)
    return reel_from(move_storyboard(subject.graph(), ""), subject.facts, subject.visit)


def _puzzle(script: Script) -> Reel:
    subject = subject_of(script)
    board = puzzle_storyboard(subject.instance, subject.best(), "", subject.optimum.packing)
    return reel_from(board, subject.facts, subject.visit)


def _picks(script: Script) -> Reel:
    """A beat is named by the sets that are picked in it, or "none"."""
    subject = subject_of(script)
    task = task_of("tail" if script.get("for") else "improvement", script, subject)
    picks = Picks(task, untangled=True)

    def scene(beat: str) -> Scene:
        return picks.scene(() if beat == "none" else subject.sets_named(beat))

    reel = Reel(picks.board(scene("none")), scene, subject.facts, subject.visit)
    return reel.worded(_MULTIGRAPH_LEGEND)


def _count(script: Script) -> Reel:
    subject, line = subject_of(script), script.need("rung")
    with line.blamed():
        rung = one_of("rung", line.text, RUNGS)
    instance, packing = subject.instance, subject.trace.start
    rival = instance.reference or subject.optimum.packing
    paid = pay(instance, packing, rival, rung)

    def partners(layer: str) -> str:
        gifts = paid.rounds[whole_number(layer, 1, len(paid.rounds)) - 1]
        return named(gift.taker for gift in gifts)

    facts: Facts = {
        **subject.facts,
        "a": lambda: len(paid.sides.A),
        "b": lambda: paid.sides.b,
        "b/a": lambda: Fraction(paid.sides.b, max(len(paid.sides.A), 1)),
        "supply": lambda: paid.supply,
        "price": lambda: paid.price,
        "tokens": lambda: paid.tokens,
        "slots": lambda: paid.slots,
        "short": lambda: named(paid.edges),
        "layer": partners,
        "owner": lambda name: named(
            gift.giver for gift in paid.gifts if (gift.taker, gift.reason) == (name, "owner")
        ),
    }
    reel = reel_from(ladder_storyboard([paid]), facts, subject.visit)
    reel = reel.with_beats({"arrows": lambda: owners_picture(paid)}, "auxiliary")
    return reel.worded({"edge:entering": "payment"} if paid.holds else {})


_KINDS: dict[str, Callable[[Script], Reel]] = {
    "run": _run,
    "move": _move,
    "puzzle": _puzzle,
    "picks": _picks,
    "count": _count,
    **TOPICS,
}
