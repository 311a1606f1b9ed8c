"""The kinds of figure that bring an example of their own, and take no sets from the chapter."""

from collections.abc import Callable
from functools import cache, partial
from itertools import combinations, permutations

from ksp_core.analysis.epsilon.examples import deep_example
from ksp_core.analysis.epsilon.peeling import peel_plainly
from ksp_core.analysis.epsilon.ring import random_ring, walk_outward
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
    shapes_picture,
    tail_picture,
    way_out_plot,
)
from ksp_core.scenes.course.reel import Reel, lone_scene, reel_from, still
from ksp_core.scenes.course.script import Script, one_of, whole_number
from ksp_core.scenes.course.sketches import color_groups, promise_picture, ratio_plot
from ksp_core.scenes.course.subject import Facts, Subject
from ksp_core.scenes.epsilon.gain import gain_storyboard
from ksp_core.scenes.epsilon.lemma import lemma_storyboard
from ksp_core.scenes.highlight import highlight_of
from ksp_core.scenes.lower_bound.ring import RingFigure
from ksp_core.scenes.lower_bound.story import lower_bound_storyboard
from ksp_core.scenes.scene import Picture, Scene

_RINGS = 3
#: Seconds. The course's own rings take a small part of one, but a server may be busy.
_PATIENCE = 60
_PLOT_LEGEND = {"node:token": "measured", "edge:entering": "trend"}


def _shapes(script: Script) -> Reel:
    line = script.need("lessons")
    with line.blamed():
        picture = shapes_picture(line.text.split())
    return still(picture, {}, {"node:packed": "packed set", "edge:entering": "outside set"})


def _lemma(_: Script) -> Reel:
    board = lemma_storyboard(random_ring(), walk_outward(random_ring()))
    reel = reel_from(board, {})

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

    facts: Facts = {**Subject(proof.instance).facts, "tail": tail}
    k = proof.instance.k
    ratios: dict[str, Callable[[], Picture]] = {
        "earlier ratio": lambda: ratio_plot(k, "Cygan"),
        "both ratios": lambda: ratio_plot(k, "Cygan, and Fürer–Yu too"),
    }
    tails = {
        f"tail {layer}": partial(tail_picture, proof.instance, plain.layering, change)
        for layer, change in enumerate(plain.exchanges, 1)
    }
    legend = {"edge:edge": "the promise", "edge:null": "never reached"}
    return reel_from(gain_storyboard(proof, plain), facts).worded(legend).with_beats(ratios | tails)


def _promise(script: Script) -> Reel:
    """A beat is named by the optima that are supposed in it, or "none"."""
    found = script.number("found", least=1, most=20)
    promised = script.number("ratio", least=1, most=3)

    def scene(beat: str) -> Scene:
        optima = [whole_number(word, 1, 60) for word in beat.split() if word != "none"]
        return lone_scene(beat, promise_picture(found, promised, optima))

    legend = {"node:token": "a set", "node:slot": "a set more than were found"}
    return still(promise_picture(found, promised, ()), {}, legend)._replace(scene=scene)


def _color_sets(script: Script) -> Reel:
    colors = range(script.number("colors", least=2, most=4))
    sets = [group for size in range(len(colors) + 1) for group in combinations(colors, size)]
    orders = list(permutations(colors))
    palette = color_groups([colors], f"{len(colors)} colors")
    pictures = {
        "sets": lambda: color_groups(sets, f"{len(sets)} sets of colors"),
        "orders": lambda: color_groups(orders, f"{len(orders)} orders of one set of colors"),
    }
    return still(palette, {}, {"node:element": "color"}, "colors").with_beats(pictures)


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
    return reel_from(idea_storyboard(), facts, Subject(shown.trace.instance).visit)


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
    reel = reel_from(lower_bound_storyboard(instance, smallest, ()), facts, subject.visit)

    def scene(beat: str) -> Scene:
        if beat.partition(" ")[0] not in instance.sets:
            return reel.scene(beat)
        graph = ConflictGraph(instance, instance.start or ())
        add = tuple(one_of("outside set", name, graph.outside) for name in beat.split())
        step = Improvement(SWAP, add, graph.neighbors(*add))
        return lone_scene(
            beat, RingFigure(instance, add + step.remove).show(highlight_of(step)), "ring"
        )

    return reel.worded({"edge:entering": "exchange"})._replace(scene=scene)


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
    return still(way_out_plot({size: smallest(size) for size in sizes}), facts, _PLOT_LEGEND)


TOPICS: dict[str, Callable[[Script], Reel]] = {
    "shapes": _shapes,
    "lemma": _lemma,
    "gain": _gain,
    "promise": _promise,
    "colors": _colors,
    "color-sets": _color_sets,
    "ring": _ring,
    "ways-out": _ways_out,
}
