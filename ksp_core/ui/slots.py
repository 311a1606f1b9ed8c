"""Slots on the server, which an address can name: for large workspaces, and for short links."""

import pickle
import secrets
import zlib
from dataclasses import dataclass, replace

from ksp_core.model.document import Document
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace
from ksp_core.ui.digests import digest_of
from ksp_core.ui.memory import MEGABYTE, Shelf, bytes_in

#: A packed instance with its trace, and the rest of the document. Packed, 100,000 sets take about
#: a megabyte and not fifty.
_slots: Shelf[tuple[bytes, Document]] = Shelf(128 * MEGABYTE)
_links: Shelf[str] = Shelf(8 * MEGABYTE)


def shorten(link: str) -> str:
    """A token for the link. Any number of visitors can open it, and none can change it."""
    token = digest_of(link)[:16]
    _links.put(token, link, bytes_in(link))
    return token


def lengthen(token: str) -> str:
    if (link := _links.get(token)) is None:
        raise InputError(
            "The app does not know this short link. It may be mistyped, or the app was started "
            "again since. Ask for a new one."
        )
    return link


@dataclass
class Claim:
    """One tab's hold on a slot. A reload takes the slot over, and needs no new one."""

    token: str = ""
    #: Taken over, and so perhaps still in use by the tab that this one was copied from.
    _borrowed: bool = False
    _packed: bytes = b""
    _content: tuple[Instance | None, Trace | None] = (None, None)

    def recall(self, token: str) -> Document:
        slot = _slots.get(token)
        if slot is None:
            raise InputError(
                "That instance was too large for a link, and the app no longer has it. "
                "Open its file again."
            )
        self._packed, rest = slot
        instance, trace = self._content = pickle.loads(zlib.decompress(self._packed))
        self.token, self._borrowed = token, True
        return replace(rest, instance=instance, trace=trace)

    def keep(self, document: Document) -> str:
        """Returns the slot's token. No tab overwrites an instance that another tab put there."""
        instance, trace, slot = document.instance, document.trace, _slots.get(self.token)
        changed = self._content[0] is not instance or self._content[1] is not trace
        taken = slot is not None and slot[0] is not self._packed
        if not self.token or taken or (changed and self._borrowed):
            self.token, self._borrowed = secrets.token_urlsafe(24), False
        if changed:
            self._content, self._packed = (instance, trace), _pack(instance, trace)
        slot = self._packed, replace(document, instance=Instance({}), trace=None, replaced_run=None)
        _slots.put(self.token, slot, bytes_in(slot))
        return self.token


def _pack(instance: Instance, trace: Trace | None) -> bytes:
    # A copy leaves behind the indexes, which are larger than the sets.
    instance = replace(instance)
    trace = trace and replace(trace, instance=instance)
    return zlib.compress(pickle.dumps((instance, trace)), level=1)
