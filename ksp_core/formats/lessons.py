"""The lessons in sample_instances/, whose files are named NN-slug.json in teaching order."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from ksp_core.formats.reading import load
from ksp_core.locations import LESSON_FOLDER
from ksp_core.model.instance import Instance

DEFAULT_LESSON = "tail-change"


@cache
def lessons() -> Mapping[str, Instance]:
    """Each lesson by its slug, without the notes on how its file was read."""
    paths = sorted(LESSON_FOLDER.glob("*.json"))
    return {path.stem.partition("-")[2]: replace(load(path), notes=()) for path in paths}
