"""All that a page shows, as a word for the address bar: a version, a dot, and packed JSON."""

import base64
import json
import re
import zlib
from dataclasses import dataclass, field, replace
from typing import Any

from ksp_core.formats.branches import branch_in
from ksp_core.formats.json_values import check_version, expect, optional, parse_json, required
from ksp_core.formats.native import instance_from_json
from ksp_core.formats.runs import run_on
from ksp_core.formats.traces import trace_from_json
from ksp_core.model import limits
from ksp_core.model.branch import Branch
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.runs import WrittenRun
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.model.world import World

LINK_VERSION = 1

_OWNER = "The link"
_DAMAGED = "The link is damaged or was cut short. Copy the whole address, or open the file."


@dataclass(frozen=True)
class LinkState:
    instance: Instance
    settings: Settings
    step: int = 0
    #: What else a page wants back, as JSON values. Anyone can write a link: check them on use.
    extras: dict[str, Any] = field(default_factory=dict)
    #: A run of `instance` that searching again would not repeat, such as one read from a file.
    trace: Trace | None = None
    #: A decoded link has this in place of a `trace` with a verdict, for it to be checked again.
    run: WrittenRun | None = None
    #: The visitor's own moves.
    branch: Branch | None = None


def encode_link(state: LinkState) -> str | None:
    """Text that needs no escaping in an address, or None if the state is too large for one.

    The instance's world only adds to a picture, so it gives way: first its details, then all of it.
    """
    instance = state.instance
    link = _packed(state, instance)
    if link is None and instance.world is not None:
        bare = _packed(state, replace(instance, world=None))
        return bare and (
            _packed(state, replace(instance, world=World(instance.world.kind))) or bare
        )
    return link


def _packed(state: LinkState, instance: Instance) -> str | None:
    fields = {
        "instance": instance.to_dict(),
        "settings": state.settings.to_dict(),
        "step": state.step,
        "extras": state.extras,
    }
    if state.trace is not None and state.trace.verdict:
        fields["run"] = state.trace.verdict.run.to_dict()
    elif state.trace is not None:
        fields["trace"] = {**state.trace.to_dict(), "instance": None}
    if state.branch is not None:
        fields["branch"] = state.branch.to_dict()
    unpacked = json.dumps(fields, separators=(",", ":")).encode()
    if len(unpacked) > limits.LINK_BYTES.most:
        return None
    packed = base64.urlsafe_b64encode(zlib.compress(unpacked)).decode().rstrip("=")
    text = f"{LINK_VERSION}.{packed}"
    return text if len(text) <= limits.LINK_CHARACTERS.most else None


def decode_link(text: str) -> LinkState:
    """The state in a link, checked as strictly as a file."""
    fields = expect(parse_json(_unpack(text)), dict, _OWNER)
    written = required(fields, "instance", dict, _OWNER)
    trace = optional(fields, "trace", dict, _OWNER)
    run = optional(fields, "run", dict, _OWNER)
    instance = replace(instance_from_json(written), notes=())
    return LinkState(
        instance,
        Settings.from_dict(optional(fields, "settings", dict, _OWNER) or {}),
        max(optional(fields, "step", int, _OWNER) or 0, 0),
        optional(fields, "extras", dict, _OWNER) or {},
        None if trace is None else trace_from_json({**trace, "instance": written}),
        None if run is None else run_on(instance, run),
        branch_in(fields, instance, _OWNER),
    )


def _unpack(text: str) -> str:
    limits.LINK_CHARACTERS.check(len(text))
    parts = re.fullmatch(r"([0-9]{1,6})\.(.*)", text.strip())
    if parts is None:
        raise InputError(_DAMAGED)
    check_version(int(parts[1]), LINK_VERSION, _OWNER)
    inflater = zlib.decompressobj()
    try:
        packed = base64.urlsafe_b64decode(parts[2] + "==")
        unpacked = inflater.decompress(packed, limits.LINK_BYTES.most + 1)
    except (ValueError, zlib.error) as error:
        raise InputError(_DAMAGED) from error
    limits.LINK_BYTES.check(len(unpacked))
    if not inflater.eof:
        raise InputError(_DAMAGED)
    return unpacked.decode(errors="replace")
