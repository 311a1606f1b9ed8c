"""Each kind of figure: the scenes that a chapter can choose from, and the facts that go with them.

Most scenes are those of the app's own storyboards.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from itertools import combinations, permutations
from typing import NamedTuple

from ksp_core.analysis.epsilon.examples import deep_example
from ksp_core.analysis.epsilon.peeling import peel_plainly
from ksp_core.analysis.ladder import RUNGS, pay
from ksp_core.analysis.lower_bound import smallest_way_out
from ksp_core.analysis.optimum import SmallestImprovement
from ksp_core.generators.lower_bound import lower_bound_instance
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.improvement import SWAP, Improvement
from ksp_core.model.instance import Instance
from ksp_core.scenes.coloring import idea_storyboard
from ksp_core.scenes.coloring.idea.example import COLORS, GROWTH, example
from ksp_core.scenes.course.gallery import (
    owners_picture,
    shapes_picture,
    tail_picture,
    way_out_plot,
)
from ksp_core.scenes.course.parts import Visit
from ksp_core.scenes.course.picks import Picks, task_of
from ksp_core.scenes.course.script import Script, one_of, whole_number
from ksp_core.scenes.course.sketches import color_groups, promise_picture, ratio_plot
from ksp_core.scenes.course.subject import Facts, Subject, named, subject_of
from ksp_core.scenes.epsilon import gain_storyboard, lemma_storyboard
from ksp_core.scenes.ladder import rung_storyboard
from ksp_core.scenes.lower_bound import lower_bound_storyboard
from ksp_core.scenes.lower_bound.ring import Ring
from ksp_core.scenes.pictures.marking import marking_of
from ksp_core.scenes.puzzles import move_storyboard, puzzle_storyboard
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard

_RINGS = 3
#: Seconds. The course's own rings take a small part of one, but a server may be busy.
_PATIENCE = 60
_PLOT_LEGEND = {"node:token": "measured", "edge:entering": "trend"}


class Reel(NamedTuple):
    #: Gives the tips and the legend.
    board: Storyboard
    #: By the name of its beat.
    scene: Callable[[str], Scene]
    facts: Facts
    visit: Visit | None = None


def reel_of(kind: str, script: Script) -> Reel:
    with script.heading.blamed():
        return _KINDS[one_of("kind of figure", kind, _KINDS)](script)


def _reel(board: Storyboard, facts: Facts, visit: Visit | None = None, name: str = "{1}") -> Reel:
    """`name` is made of a scene's step and beat. Of scenes with one name, the first is meant."""
    scenes = {name.format(scene.step, scene.beat): scene for scene in reversed(board.scenes)}
    return Reel(board, lambda beat: scenes[one_of("beat", beat, [*scenes][::-1])], facts, visit)


def _scene(beat: str, picture: Picture, slot: str = "still") -> Scene:
    return Scene(0, beat, "", {slot: picture}, focus=slot)


def _still(picture: Picture, facts: Facts, legend: Mapping[str, str], beat: str = "all") -> Reel:
    scene = _scene(beat, picture)
    rows = (Row((Panel({"still": picture.title}),)),)
    return _reel(Storyboard(picture.title, (scene,), rows, legend=legend), facts)


def _with_beats(reel: Reel, pictures: Mapping[str, Callable[[], Picture]]) -> Reel:
    """The reel with beats that only the course has."""

    def scene(beat: str) -> Scene:
        return _scene(beat, pictures[beat]()) if beat in pictures else reel.scene(beat)

    return reel._replace(scene=scene)


def _worded(reel: Reel, legend: Mapping[str, str]) -> Reel:
    return reel._replace(board=replace(reel.board, legend={**reel.board.legend, **legend}))


def _run(script: Script) -> Reel:
    subject = subject_of(script)
    reel = _reel(subject.storyboard, subject.facts, subject.visit, "{0} {1}")
    return reel._replace(scene=lambda beat: _still_dashed(reel.scene(beat)))


def _still_dashed(scene: Scene) -> Scene:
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
    return _reel(move_storyboard(subject.graph(), ""), subject.facts, subject.visit)


def _puzzle(script: Script) -> Reel:
    subject = subject_of(script)
    board = puzzle_storyboard(subject.instance, subject.best(), "", subject.optimum.packing)
    return _reel(board, subject.facts, subject.visit)


def _picks(script: Script) -> Reel:
    """A beat is named by the sets that are picked in it, or "none"."""
    subject = subject_of(script)
    task = task_of("tail" if script.get("for") else "improvement", script, subject)
    picks = Picks(task, untangled=True)

    def scene(beat: str) -> Scene:
        return picks.scene(() if beat == "none" else subject.sets_named(beat))

    return Reel(picks.board(scene("none")), scene, subject.facts, subject.visit)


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
    reel = _reel(rung_storyboard(instance, packing, rival, rung), facts, subject.visit)

    def scene(beat: str) -> Scene:
        if beat != "arrows":
            return reel.scene(beat)
        return _scene(beat, owners_picture(paid), "auxiliary")

    return _worded(reel, {"edge:entering": "payment"} if paid.holds else {})._replace(scene=scene)


def _shapes(script: Script) -> Reel:
    line = script.need("lessons")
    with line.blamed():
        picture = shapes_picture(line.text.split())
    return _still(picture, {}, {"node:packed": "packed set", "edge:entering": "outside set"})


def _lemma(_: Script) -> Reel:
    board = lemma_storyboard()
    reel = _reel(board, {})

    def lines(chords: str, *roles: str) -> int:
        edges = reel.scene(f"graph {chords}").pictures["graph"].edges
        return sum(edge.role in roles for edge in edges)

    facts: Facts = {
        "vertices": lambda: len(board.scenes[0].pictures["graph"].nodes),
        "edges": lambda chords: lines(chords, "edge", "entering"),
        "shortest": lambda chords: lines(chords, "entering"),
    }
    return reel._replace(facts=facts)


def _gain(_: Script) -> Reel:
    proof = deep_example()
    plain = peel_plainly(proof)

    def tail(layer: str) -> int:
        return len(plain.exchanges[whole_number(layer, 1, len(plain.exchanges)) - 1].add)

    facts: Facts = {
        **Subject(proof.instance).facts,
        "layers": lambda: len(plain.exchanges),
        "tail": tail,
        "deepest": lambda: len(plain.needed[1].add) if plain.needed else 0,
    }
    k = proof.instance.k
    ratios: dict[str, Callable[[], Picture]] = {
        "earlier ratio": lambda: ratio_plot(k, "Cygan"),
        "both ratios": lambda: ratio_plot(k, "Cygan, and Fürer–Yu too"),
    }
    tails = {
        f"tail {layer}": partial(tail_picture, plain.layering, change)
        for layer, change in enumerate(plain.exchanges, 1)
    }
    legend = {"edge:edge": "the promise", "edge:null": "never reached"}
    return _with_beats(_worded(_reel(gain_storyboard(proof), facts), legend), ratios | tails)


def _promise(script: Script) -> Reel:
    """A beat is named by the optima that are supposed in it, or "none"."""
    found = script.number("found", least=1, most=20)
    promised = script.number("ratio", least=1, most=3)

    def scene(beat: str) -> Scene:
        optima = [whole_number(word, 1, 60) for word in beat.split() if word != "none"]
        return _scene(beat, promise_picture(found, promised, optima))

    legend = {"node:token": "a set", "node:slot": "a set more than were found"}
    return _still(promise_picture(found, promised, ()), {}, legend)._replace(scene=scene)


def _color_sets(script: Script) -> Reel:
    colors = range(script.number("colors", least=2, most=4))
    sets = [group for size in range(len(colors) + 1) for group in combinations(colors, size)]
    orders = list(permutations(colors))
    palette = color_groups([colors], f"{len(colors)} colors")
    pictures = {
        "sets": lambda: color_groups(sets, f"{len(sets)} sets of colors"),
        "orders": lambda: color_groups(orders, f"{len(orders)} orders of one set of colors"),
    }
    return _with_beats(_still(palette, {}, {"node:element": "color"}, "colors"), pictures)


def _colors(_: Script) -> Reel:
    shown = example()
    lucky = [trial for trial in shown.trials if trial.search.found]
    table = shown.table(lucky[0])
    grown = cache(lambda: shown.grown(lucky[0]))
    facts: Facts = {
        "elements": lambda: len(shown.trace.instance.elements),
        "colors": lambda: COLORS,
        "walks": lambda: len(shown.walks),
        "colorful": lambda: sum(map(len, table.values())),
        "alike": lambda: max(map(len, table.values())),
        "entries": lambda: len(table),
        "growth": lambda: GROWTH,
        "more-walks": lambda: len(grown().walks),
        "more-entries": lambda: len(grown().table(grown().trials[0])),
        "trials": lambda: len(shown.trials),
        "hits": lambda: len(lucky),
    }
    return _reel(idea_storyboard(), facts, Subject(shown.trace.instance).visit)


def _way_out(ring: Instance) -> SmallestImprovement:
    found = smallest_way_out(ring, _PATIENCE)
    if not found.proved:
        raise InputError("The smallest improvement of this ring was not found in time. Lower n.")
    return found


def _ring(script: Script) -> Reel:
    instance = lower_bound_instance(3, script.number("n", least=1, most=20), 0)
    smallest, subject = _way_out(instance), Subject(instance)
    a, b = len(instance.start or ()), len(instance.reference or ())
    facts: Facts = {
        "a": lambda: a,
        "b": lambda: b,
        "triples": lambda: b - a,
        "smallest": lambda: len(smallest.add),
    }
    reel = _reel(lower_bound_storyboard(instance, smallest, ()), facts, subject.visit)

    def scene(beat: str) -> Scene:
        if beat.partition(" ")[0] not in instance.sets:
            return reel.scene(beat)
        graph = ConflictGraph(instance, instance.start or ())
        add = tuple(one_of("outside set", name, graph.outside) for name in beat.split())
        step = Improvement(SWAP, add, graph.neighbors(*add))
        return _scene(beat, Ring(instance, add + step.remove).picture(marking_of(step)), "ring")

    return _worded(reel, {"edge:entering": "exchange"})._replace(scene=scene)


def _ways_out(script: Script) -> Reel:
    @cache
    def smallest(packed: int) -> int:
        rings = (lower_bound_instance(3, packed // 3, seed) for seed in range(_RINGS))
        return max(len(_way_out(ring).add) for ring in rings)

    sizes = range(6, 3 * script.number("n", least=4, most=20) + 1, 6)
    facts: Facts = {
        "rings": lambda: _RINGS,
        "first": lambda: sizes[0],
        "last": lambda: sizes[-1],
        "first-way": lambda: smallest(sizes[0]),
        "last-way": lambda: smallest(sizes[-1]),
    }
    return _still(way_out_plot({size: smallest(size) for size in sizes}), facts, _PLOT_LEGEND)


_KINDS: dict[str, Callable[[Script], Reel]] = {
    "run": _run,
    "move": _move,
    "puzzle": _puzzle,
    "picks": _picks,
    "count": _count,
    "shapes": _shapes,
    "lemma": _lemma,
    "gain": _gain,
    "promise": _promise,
    "colors": _colors,
    "color-sets": _color_sets,
    "ring": _ring,
    "ways-out": _ways_out,
}
