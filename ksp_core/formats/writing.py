"""Instances and traces as text that the readers give back unchanged."""

import json

from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace

_inline = json.JSONEncoder(ensure_ascii=False).encode


def write_json(instance: Instance) -> str:
    return json_text(instance.to_dict())


def write_trace(trace: Trace) -> str:
    return json_text(trace.to_dict())


def json_text(document: object) -> str:
    """JSON with a line for each set or step, so that people can read and edit it."""
    return _laid_out(document, indent="") + "\n"


def _laid_out(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and any(isinstance(item, dict | list) for item in value.values()):
        lines = [f"{inner}{_inline(key)}: {_laid_out(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _inline(item) for item in value) + f"\n{indent}]"
    return _inline(value)
