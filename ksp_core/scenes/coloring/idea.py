"""Why colors can stand in for elements, why the table is small, and why one tries again."""

import math

from ksp_core.analysis.many_walks import COLORS, GROWTH, LOOPS, ManyWalks, Walk, WalkTable
from ksp_core.analysis.trial_pair import TableEntry
from ksp_core.model.prose import listed
from ksp_core.scenes.coloring import walks
from ksp_core.scenes.coloring.colors import Palette, compared_sets
from ksp_core.scenes.coloring.table import joined_entries
from ksp_core.scenes.roles import SYMBOLS
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.story import Story, one_panel
from ksp_core.search.coloring.experiments import repeated_color

_LEGEND = {
    "node:element": "color",
    "node:clash": "color in both sets",
    "node:token": "walk",
    "node:slot": "a color repeats",
    "node:entering": "success",
    "edge:entering": "dumbbell",
}


def idea_storyboard(example: ManyWalks) -> Storyboard:
    """With one picture to a beat."""
    rows = one_panel({"idea": "Color coding"})
    story = Story("The idea of color coding", example.instance, rows, _LEGEND)
    palette = Palette(COLORS, example.table.coloring)
    _problem(story, example.table, palette)
    story.shortcut("Colors")
    _colors(story, example.table, palette)
    _table(story, example, palette)
    _join(story, example, palette)
    story.shortcut("Trying again")
    _trials(story, example)
    return story.storyboard()


def _problem(story: Story, table: WalkTable, palette: Palette) -> None:
    story.say(
        "goal",
        "Three sets are packed. Each line is an unpacked set, drawn between the packed sets that "
        "it overlaps. Both loops and a walk from a1 to a3 make a dumbbell: four sets that can "
        "replace the three, if no two of the four share an element.",
        walks.bundles(table.instance),
    )
    story.say(
        "walks",
        f"Any c followed by any d is a walk, so there are {len(table.walks)}. Each further edge "
        "would multiply that number. A search would have to remember them all, because each uses "
        "other elements, and those decide what can still be added.",
        walks.walk_grid(table, None),
        question="How many walks lead from a1 to a3?",
    )
    story.say(
        "elements",
        f"The sets are made of these {len(table.instance.elements)} elements. There are so many "
        "different walks because there are so many elements to tell apart.",
        walks.all_elements(table.instance, palette),
    )


def _colors(story: Story, table: WalkTable, palette: Palette) -> None:
    instance, coloring = table.instance, table.coloring
    story.say(
        "colors",
        f"So give each element one of {COLORS} colors, at random. From now on the search looks "
        "only at colors. To it, elements of one color are all the same.",
        walks.elements_by_color(instance, palette),
    )

    def first_alike(walk: Walk) -> tuple[object, object] | None:
        return repeated_color((one for name in walk for one in instance.sets[name]), coloring)

    # In each of the last two, the sets' own elements are the only ones with the same color.
    own = {walk: tuple(instance.sets[name][-1] for name in walk) for walk in table.walks}
    apart = next(walk for walk in table.walks if walk in table.colorful)
    shared = next(walk for walk in table.walks if instance.shared(*walk))
    alarm = next(walk for walk in table.walks if first_alike(walk) == own[walk])
    rows = [
        ("All colors differ: no overlap, for certain", apart),
        ("A color in both: they do overlap", shared),
        ("A color in both: a false alarm", alarm),
    ]
    story.say(
        "disjoint",
        f"{listed(apart)} have no color in common. An element has only one color, so they can "
        "have no element in common either. Different colors prove that sets are disjoint.",
        compared_sets(instance, palette, rows, shown=1),
    )
    story.say(
        "shared",
        f"{listed(shared)} both hold element {own[shared][0]}, so both show its color "
        f"{SYMBOLS[coloring[own[shared][0]]]}. The search refuses to combine them. A real overlap "
        "never gets by.",
        compared_sets(instance, palette, rows, shown=2),
        question="Can two sets that share an element have no color in common?",
    )
    story.say(
        "false-alarm",
        f"{listed(alarm)} are disjoint, but elements {listed(own[alarm])} both drew "
        f"{SYMBOLS[coloring[own[alarm][0]]]}. The search cannot tell, and refuses them too. So it "
        "may miss an improvement, but it never makes a wrong one.",
        compared_sets(instance, palette, rows, shown=3),
        question="If two sets have a color in common, must they overlap?",
    )


def _table(story: Story, example: ManyWalks, palette: Palette) -> None:
    table, larger = example.table, example.larger
    entry, fullest = next(iter(table.entries.items()))
    story.say(
        "colorful",
        "Here are the walks again, with each set shown by its three colors. A walk is colorful "
        f"if its {len(entry)} colors all differ. The search keeps those {len(table.colorful)}, "
        "and drops the hollow ones.",
        walks.walk_grid(table, palette),
    )
    story.say(
        "alike",
        f"The {len(fullest)} ringed walks use different sets, but the very same {len(entry)} "
        "colors. Whatever fits one of them by its colors fits them all.",
        walks.walk_grid(table, palette, lit=fullest),
    )
    story.shortcut("The table")
    story.say(
        "one-entry",
        f"So one entry in a table will do for all {len(fullest)}: “some walk leads from a1 to a3 "
        "with these colors”. The entry does not say which walk.",
        walks.walks_in_entries(table, palette, 1),
    )
    story.say(
        "table",
        f"All {len(table.colorful)} colorful walks fall into {len(table.entries)} entries. The "
        "search never lists the walks: it makes these entries from the entries for one edge, and "
        "longer ones in the same way.",
        walks.walks_in_entries(table, palette, len(table.entries)),
    )
    common = len(larger.common)
    own, others = len(entry) - common, COLORS - common
    story.say(
        "larger",
        f"With {GROWTH} times the edges there are {len(larger.walks):,} walks, and "
        f"{len(larger.colorful):,} are colorful. Yet there are only {len(larger.entries)} entries: "
        f"all share {common} colors, and there are just {math.comb(others, own)} ways to pick "
        f"{own} of the other {others}. The colors limit the table, however many walks there are.",
        walks.counted_entries(larger, palette),
        question=f"With {GROWTH} times the edges, how much larger is the table?",
    )


def _join(story: Story, example: ManyWalks, palette: Palette) -> None:
    table, step = example.table, example.pair.step
    colors, fitting = next(
        (colors, members)
        for colors, members in table.entries.items()
        if any(set(walk) <= set(step.add) for walk in members)
    )
    first, last = (tuple(table.colors_of(name)) for name in LOOPS)
    pieces = {
        f"the loop {LOOPS[0]} at a1": TableEntry("a1", "a1", 1, first),
        "some walk from a1 to a3": walks.entry_of(table, colors),
        f"the loop {LOOPS[1]} at a3": TableEntry("a3", "a3", 1, last),
    }
    story.say(
        "join",
        "Back in the small instance, the search looks for an entry that has no color in common "
        f"with the two loops. This one fits: each of the {COLORS} colors occurs once. So a "
        "dumbbell exists, though the table does not say which.",
        joined_entries("Joining three entries", pieces, palette, step.remove, walks.ROOM),
    )
    story.say(
        "sets",
        f"Only now does it look for sets with the entry’s colors. Any of its {len(fitting)} walks "
        f"would do. {listed(step.add)} replace {listed(step.remove)}, and the packing grows from "
        f"{len(step.remove)} to {len(step.add)}.",
        walks.bundles(table.instance, step.add),
    )


def _trials(story: Story, example: ManyWalks) -> None:
    failure, (one, other), hits = example.pair.failure, example.pair.culprits, example.hits
    assert failure is not None
    row = f"Trial {failure.number}: a false alarm", (one.set, other.set)
    story.say(
        "unlucky",
        f"That took luck. Each try with fresh colors is called a trial. In trial "
        f"{failure.number}, elements {one.element} and {other.element} both drew "
        f"{SYMBOLS[failure.coloring[one.element]]}. No dumbbell was colorful, and the search "
        "found nothing.",
        compared_sets(example.instance, Palette(COLORS, failure.coloring), [row], shown=1),
    )
    story.say(
        "trials",
        f"So it tries again and again. Of these {len(example.trials)} trials {len(hits)} succeed, "
        f"and the one you watched was trial {hits[0].number}. One success is enough. More colors "
        "would make luck more common, and the table larger.",
        walks.trial_dots(example.trials),
        question=f"How many of {len(example.trials)} random colorings show a dumbbell?",
    )
