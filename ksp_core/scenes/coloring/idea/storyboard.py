"""Why colors can stand in for elements, why the table is small, and why one tries again."""

import math
from collections.abc import Iterator
from functools import cache

from ksp_core.model.prose import listed
from ksp_core.scenes.beat import Beat
from ksp_core.scenes.coloring.idea import elements
from ksp_core.scenes.coloring.idea.elements import Comparison
from ksp_core.scenes.coloring.idea.example import COLORS, GROWTH, Example, Walk, example
from ksp_core.scenes.coloring.idea.walks import WalkPictures, trial_dots
from ksp_core.scenes.highlight import set_tips
from ksp_core.scenes.roles import SYMBOLS
from ksp_core.scenes.scene import Panel, Row, Scene, Storyboard
from ksp_core.search.coloring.experiments import Trial, repeated_color

SLOT = "idea"
_LEGEND = {
    "node:element": "color",
    "node:clash": "color in both sets",
    "node:token": "walk",
    "node:slot": "a color repeats",
    "node:entering": "success",
    "edge:entering": "dumbbell",
}
_SHORTCUTS = {"Colors": "colors", "The table": "one-entry", "Trying again": "unlucky"}


@cache
def idea_storyboard() -> Storyboard:
    """Color coding on `example.many_walks`, with one picture to a beat.

    The beats are goal, walks, elements, colors; disjoint, shared, false-alarm; colorful, alike,
    one-entry, table, larger; join, sets; unlucky, trials.
    """
    shown = example()
    success, failure = shown.story.success, shown.story.failure
    assert success is not None
    assert failure is not None
    walks = WalkPictures(shown, success)
    beats = [
        *_problem(shown, walks),
        *_colors(shown, success, walks),
        *_table(shown, success, walks),
        *_ending(shown, walks),
        *_trials(shown, failure),
    ]
    scenes = tuple(
        Scene(step, name, caption, {SLOT: picture}, question=question, focus=SLOT)
        for step, (name, caption, picture, question) in enumerate(beats)
    )
    names, instance = [beat.name for beat in beats], shown.trace.instance
    return Storyboard(
        "The idea of color coding",
        scenes,
        (Row((Panel({SLOT: "Color coding"}),)),),
        tips=set_tips(instance, instance.sets),
        legend=_LEGEND,
        shortcuts={title: names.index(beat) for title, beat in _SHORTCUTS.items()},
    )


def _problem(shown: Example, walks: WalkPictures) -> Iterator[Beat]:
    instance = shown.trace.instance
    yield Beat(
        "goal",
        "Three sets are packed. Each line is an unpacked set, drawn between the packed sets that "
        "it overlaps. Both loops and a walk from a1 to a3 make a dumbbell: four sets that can "
        "replace the three, if no two of the four share an element.",
        elements.multigraph(instance),
    )
    yield Beat(
        "walks",
        f"Any c followed by any d is a walk, so there are {len(shown.walks)}. Each further edge "
        "would multiply that number. A search would have to remember them all, because each uses "
        "other elements, and those decide what can still be added.",
        walks.grid(is_colored=False),
        "How many walks lead from a1 to a3?",
    )


def _colors(shown: Example, trial: Trial, walks: WalkPictures) -> Iterator[Beat]:
    instance, coloring = shown.trace.instance, trial.coloring
    yield Beat(
        "elements",
        f"The sets are made of these {len(instance.elements)} elements. There are so many "
        "different walks because there are so many elements to tell apart.",
        elements.all_elements(instance),
    )
    yield Beat(
        "colors",
        f"So give each element one of {COLORS} colors, at random. From now on the search looks "
        "only at colors. To it, elements of one color are all the same.",
        elements.by_color(instance, coloring),
    )

    def alike(walk: Walk) -> tuple[object, object] | None:
        return repeated_color((one for name in walk for one in instance.sets[name]), coloring)

    def symbol_of(walk: Walk) -> str:
        first, second = ({coloring[one] for one in instance.sets[name]} for name in walk)
        return SYMBOLS[min(first & second)]

    # In each of the last two, the sets' own elements are the only ones with the same color.
    own = {walk: tuple(instance.sets[name][-1] for name in walk) for walk in shown.walks}
    apart = next(walk for walk in shown.walks if walk in walks.colorful)
    shared = next(walk for walk in shown.walks if instance.shared(*walk))
    alarm = next(walk for walk in shown.walks if alike(walk) == own[walk])
    rows = [
        Comparison(apart, "All colors differ: no overlap, for certain"),
        Comparison(shared, "A color in both: they do overlap"),
        Comparison(alarm, "A color in both: a false alarm"),
    ]
    yield Beat(
        "disjoint",
        f"{listed(apart)} have no color in common. An element has only one color, so they can "
        "have no element in common either. Different colors prove that sets are disjoint.",
        elements.compared(instance, coloring, rows, shown=1),
    )
    yield Beat(
        "shared",
        f"{listed(shared)} both hold element {own[shared][0]}, so both show its color "
        f"{symbol_of(shared)}. The search refuses to combine them. A real overlap never gets by.",
        elements.compared(instance, coloring, rows, shown=2),
        "Can two sets that share an element have no color in common?",
    )
    yield Beat(
        "false-alarm",
        f"{listed(alarm)} are disjoint, but elements {listed(own[alarm])} both drew "
        f"{symbol_of(alarm)}. The search cannot tell, and refuses them too. So it may miss an "
        "improvement, but it never makes a wrong one.",
        elements.compared(instance, coloring, rows, shown=3),
        "If two sets have a color in common, must they overlap?",
    )


def _table(shown: Example, trial: Trial, walks: WalkPictures) -> Iterator[Beat]:
    entry, fullest = next(iter(walks.table.items()))
    yield Beat(
        "colorful",
        "Here are the walks again, with each set shown by its three colors. A walk is colorful "
        f"if its {len(entry)} colors all differ. The search keeps those {len(walks.colorful)}, "
        "and drops the hollow ones.",
        walks.grid(is_colored=True),
    )
    yield Beat(
        "alike",
        f"The {len(fullest)} ringed walks use different sets, but the very same {len(entry)} "
        "colors. Whatever fits one of them by its colors fits them all.",
        walks.grid(is_colored=True, lit=fullest),
    )
    yield Beat(
        "one-entry",
        f"So one entry in a table will do for all {len(fullest)}: “some walk leads from a1 to a3 "
        "with these colors”. The entry does not say which walk.",
        walks.falling(1),
    )
    yield Beat(
        "table",
        f"All {len(walks.colorful)} colorful walks fall into {len(walks.table)} entries. The "
        "search never lists the walks: it makes these entries from the entries for one edge, and "
        "longer ones in the same way.",
        walks.falling(len(walks.table)),
    )
    grown = shown.grown(trial)
    more = WalkPictures(grown, grown.trials[0])
    common = len(frozenset.intersection(*more.table))
    own, others = len(entry) - common, COLORS - common
    yield Beat(
        "larger",
        f"With {GROWTH} times the edges there are {len(grown.walks):,} walks, and "
        f"{len(more.colorful):,} are colorful. Yet there are only {len(more.table)} entries: all "
        f"share {common} colors, and there are just {math.comb(others, own)} ways to pick {own} "
        f"of the other {others}. The colors limit the table, however many walks there are.",
        more.counted_table(),
        f"With {GROWTH} times the edges, how much larger is the table?",
    )


def _ending(shown: Example, walks: WalkPictures) -> Iterator[Beat]:
    step = shown.story.step
    entry = next(
        colors
        for colors, members in walks.table.items()
        if any(set(walk) <= set(step.add) for walk in members)
    )
    yield Beat(
        "join",
        "Back in the small instance, the search looks for an entry that has no color in common "
        f"with the two loops. This one fits: each of the {COLORS} colors occurs once. So a "
        "dumbbell exists, though the table does not say which.",
        walks.joined(entry),
    )
    yield Beat(
        "sets",
        f"Only now does it look for sets with the entry’s colors. Any of its "
        f"{len(walks.table[entry])} walks would do. {listed(step.add)} replace "
        f"{listed(step.remove)}, and the packing grows from {len(step.remove)} to {len(step.add)}.",
        elements.multigraph(shown.trace.instance, step.add),
    )


def _trials(shown: Example, failure: Trial) -> Iterator[Beat]:
    one, other = shown.story.culprits
    row = Comparison((one.set, other.set), f"Trial {failure.number}: a false alarm")
    yield Beat(
        "unlucky",
        f"That took luck. Each try with fresh colors is called a trial. In trial "
        f"{failure.number}, elements {one.element} and {other.element} both drew "
        f"{SYMBOLS[failure.coloring[one.element]]}. No dumbbell was colorful, and the search "
        "found nothing.",
        elements.compared(shown.trace.instance, failure.coloring, [row], shown=1),
    )
    hits = [trial.number for trial in shown.trials if trial.search.found]
    yield Beat(
        "trials",
        f"So it tries again and again. Of these {len(shown.trials)} trials {len(hits)} succeed, "
        f"and the one you watched was trial {hits[0]}. One success is enough. More colors would "
        "make luck more common, and the table larger.",
        trial_dots(shown.trials),
        f"How many of {len(shown.trials)} random colorings show a dumbbell?",
    )
