"""Slots on the server, which an address can name: for large workspaces, and for short links."""

import copy
import pickle
import secrets
import zlib
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ksp_core.formats.link import LinkState
from ksp_core.model.branch import Branch
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.ui.digests import digest_of
from ksp_core.ui.memory import MEGABYTE, Shelf, bytes_in


class _Slot(NamedTuple):
    #: The instance and its trace. Packed, 100,000 sets take about a megabyte and not fifty.
    packed: bytes
    settings: Settings
    step: int
    extras: dict[str, Any]
    branch: Branch | None


_slots: Shelf[_Slot] = Shelf(128 * MEGABYTE)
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

    def recall(self, token: str) -> LinkState:
        slot = _slots.get(token)
        if slot is None:
            raise InputError(
                "That instance was too large for a link, and the app no longer has it. "
                "Open its file again."
            )
        instance, trace = self._content = pickle.loads(zlib.decompress(slot.packed))
        self.token, self._borrowed, self._packed = token, True, slot.packed
        extras = copy.deepcopy(slot.extras)
        return LinkState(instance, slot.settings, slot.step, extras, trace, branch=slot.branch)

    def keep(self, state: LinkState) -> str:
        """Returns the slot's token. No tab overwrites an instance that another tab put there."""
        slot = _slots.get(self.token)
        changed = self._content[0] is not state.instance or self._content[1] is not state.trace
        taken = slot is not None and slot.packed is not self._packed
        if not self.token or taken or (changed and self._borrowed):
            self.token, self._borrowed = secrets.token_urlsafe(24), False
        if changed:
            self._content, self._packed = (state.instance, state.trace), _pack(state)
        slot = _Slot(
            self._packed, state.settings, state.step, copy.deepcopy(state.extras), state.branch
        )
        _slots.put(self.token, slot, bytes_in(slot))
        return self.token


def _pack(state: LinkState) -> bytes:
    # A copy leaves behind the indexes, which are larger than the sets.
    instance = replace(state.instance)
    trace = state.trace and replace(state.trace, instance=instance)
    return zlib.compress(pickle.dumps((instance, trace)), level=1)
