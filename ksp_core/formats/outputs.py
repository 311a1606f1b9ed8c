"""The formats that an instance can be written in."""

from collections.abc import Callable
from typing import NamedTuple

from ksp_core.formats.hif import write_hif
from ksp_core.formats.lp import write_lp
from ksp_core.formats.native import write_json
from ksp_core.formats.text.writer import write_text
from ksp_core.model import limits
from ksp_core.model.instance import Instance
from ksp_core.model.prose import listed
from ksp_core.model.values.names import as_element

_SAMPLED_MEMBERS = 2_000


class Output(NamedTuple):
    title: str
    extension: str
    media_type: str
    write: Callable[[Instance], str]


OUTPUTS = {
    "json": Output("Native JSON", ".json", "application/json", write_json),
    "text": Output("Text", ".txt", "text/plain", write_text),
    "hif": Output("HIF", ".hif.json", "application/json", write_hif),
    "lp": Output("LP, for a solver", ".lp", "text/plain", write_lp),
}


def losses(instance: Instance, output: str) -> str:
    """A sentence on what this format cannot carry of this instance, or "" if it carries all."""
    if output not in ("text", "lp"):
        return ""
    had = {
        "the name": instance.name,
        "the description": instance.description or instance.watch_for,
        "the start packing": instance.start is not None,
        "the reference packing": instance.reference is not None,
        "the settings": instance.settings,
        "the world for the pictures": instance.world is not None,
        "the difference between 1 and “1”": output == "text"
        and any(as_element(str(element)) != element for element in instance.elements),
    }
    lost = [what for what, present in had.items() if present]
    title = "Text" if output == "text" else "LP"
    return f"{title} holds the sets only, and leaves out {listed(lost)}." if lost else ""


def too_large_to_read(content: bytes) -> str:
    """A sentence if our own readers would refuse a file of this size, or else ""."""
    if len(content) <= limits.FILE_BYTES.most:
        return ""
    return (
        f"The file is too large for ksp and the app to read back: it has {len(content):,} bytes, "
        f"and their limit is {limits.FILE_BYTES.most:,}."
    )


def likely_too_large(instance: Instance, output: str) -> str:
    """The same warning without writing the whole file, judged from a sample of the sets."""
    members = sum(map(len, instance.sets.values()))
    if members < _SAMPLED_MEMBERS:
        return ""
    chosen = list(instance.sets.items())[:: members // _SAMPLED_MEMBERS]
    sample = Instance({name: of_set[:_SAMPLED_MEMBERS] for name, of_set in chosen})
    share = sum(map(len, sample.sets.values())) / members
    size = len(OUTPUTS[output].write(sample).encode()) / share
    if size < 0.9 * limits.FILE_BYTES.most:
        return ""
    return (
        f"At about {size / 1e6:.0f} MB, this file may be too large to open here again: "
        f"the limit is {limits.FILE_BYTES.most / 1e6:.0f} MB."
    )
