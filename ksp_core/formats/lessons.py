"""The lessons in sample_instances/, whose files are named NN-slug.json."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from ksp_core.formats.reading import load
from ksp_core.locations import LESSON_FOLDER
from ksp_core.model.instance import Instance

#: What a first visit opens: it needs no word of the paper's.
FIRST_LESSON = "sliding-pieces"
#: A small run with both a swap and a pattern, for whatever needs an example of one.
DEFAULT_LESSON = "tail-change"

#: Files keep their numbers, so the order in which to learn is here. Any others come last.
_LEARNING_ORDER = (
    *(FIRST_LESSON, "first-swap", "hurkens-schrijver"),
    *("figure-eight", "dumbbell", "theta", "false-binocular", "augmenting-paths"),
    *("tail-change", "binoculars-stuck", "path", "lollipop", "cycle", "tour", "karate-club"),
    *("rung-maximal", "rung-swaps", "rung-binoculars", "tails-at-work", "rung-tails", "too-long"),
)


@cache
def lessons() -> Mapping[str, Instance]:
    """Each lesson by its slug, without the notes on how its file was read."""
    paths = sorted(LESSON_FOLDER.glob("*.json"))
    return {path.stem.partition("-")[2]: replace(load(path), notes=()) for path in paths}


def in_learning_order() -> dict[int, Instance]:
    """Each lesson by its number, with none before those that it builds on."""
    numbers = {slug: number for number, slug in enumerate(lessons(), 1)}
    slugs = dict.fromkeys(slug for slug in (*_LEARNING_ORDER, *numbers) if slug in numbers)
    return {numbers[slug]: lessons()[slug] for slug in slugs}
