"""The lessons in sample_instances/, whose files are named NN-slug.json in teaching order."""

import json
from functools import cache

from ksp_core.locations import LESSON_FOLDER
from ksp_core.model.instance import Instance

DEFAULT_LESSON = "tail-change"


@cache
def lessons() -> dict[str, Instance]:
    found = {}
    for path in sorted(LESSON_FOLDER.glob("*.json")):
        data = json.loads(path.read_text(encoding="utf-8"))
        found[path.stem.partition("-")[2]] = Instance(
            {name: tuple(members) for name, members in data["sets"].items()},
            **{
                key: data[key]
                for key in ("name", "description", "watch_for", "settings")
                if key in data
            },
            **{key: tuple(data[key]) for key in ("start", "reference") if key in data},
        )
    return found
