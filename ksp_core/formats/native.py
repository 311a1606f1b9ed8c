"""Our own JSON form of an instance, as `Instance.to_dict` writes it."""

from dataclasses import replace
from typing import Any

from ksp_core.formats.json_text import json_text
from ksp_core.formats.world import world_from_json
from ksp_core.model import limits
from ksp_core.model.instance import Instance
from ksp_core.model.notes import Note
from ksp_core.model.prose import listed
from ksp_core.model.settings import Settings
from ksp_core.model.values.json_values import (
    expect,
    optional,
    set_names,
    sets_from_json,
    shown,
)
from ksp_core.model.values.names import printable_prose, quoted

_OWNER = "The instance"


def instance_from_json(document: object, *, universes: bool = False) -> Instance:
    """Only `sets` is required, and a bare list of lists stands for it."""
    fields = {"sets": document} if isinstance(document, list) else expect(document, dict, _OWNER)
    return with_details(Instance(**sets_from_json(fields, universes=universes)._asdict()), fields)


def holds_run(document: dict[Any, Any]) -> bool:
    """Whether an instance has another program's run, or at least its claim, beside the sets."""
    is_told = any(isinstance(document.get(key), list | tuple) for key in ("steps", "packings"))
    return "sets" in document and (is_told or isinstance(document.get("stop"), str))


def with_details(instance: Instance, fields: dict[str, Any]) -> Instance:
    """Add all that a file can say beside its sets: texts, packings, settings and its world."""
    details: dict[str, Any] = {
        key: _prose(fields, key) for key in ("name", "description", "watch_for")
    }
    limits.NAME_LENGTH.check(len(details["name"]), _OWNER)
    for key in ("start", "reference"):
        if fields.get(key) is not None:
            details[key] = set_names(fields, key, _OWNER)
    world = fields.get("world")
    if isinstance(world, dict):
        details["world"] = world_from_json(world)
    written = optional(fields, "settings", dict, _OWNER) or {}
    known = {key: value for key, value in written.items() if key in Settings.__dataclass_fields__}
    Settings.from_dict(known)  # a bad setting is refused now, and not when a run starts
    notes = instance.notes
    if unknown := [quoted(key) for key in written if key not in known]:
        notes += (Note("unknown-settings", f"Unknown settings were ignored: {listed(unknown)}."),)
    if world is not None and not isinstance(world, dict):
        ignored = f"“world” was ignored: it must be an object, not {shown(world)}."
        notes += (Note("world", ignored),)
    return replace(instance, **details, settings=known, notes=notes)


def _prose(fields: dict[str, Any], key: str) -> str:
    text = optional(fields, key, str, _OWNER) or ""
    limits.DESCRIPTION_LENGTH.check(len(text), _OWNER)
    return printable_prose(text)


def write_json(instance: Instance) -> str:
    return json_text(instance.to_dict())
