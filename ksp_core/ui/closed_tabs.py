"""Letting go of the sessions of closed tabs.

Streamlit keeps a session after its connection ends, in case a phone wakes or the network returns.
It bounds their number and not their size, and looks at their age only when another tab comes or
goes. A visitor whose session is gone gets their workspace back from the address.
"""

import asyncio
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ksp_core.ui.memory import MEGABYTE, Shelf, bytes_in, give_back

#: A larger session ends with its connection.
_MOST_BYTES_EACH = 16 * MEGABYTE
#: Tidying up pauses the server for a moment, which a lesson's session is not worth.
_TIDY_FROM_BYTES = 4 * MEGABYTE
#: For what Streamlit itself holds of a session, with the storyboard on its page.
_OVERHEAD_BYTES = MEGABYTE

_resting: Shelf[str] = Shelf(96 * MEGABYTE)


@dataclass
class _Tab:
    session_id: str
    state: dict[Any, Any] = field(default_factory=dict)


def watch_tab() -> None:
    """Called as each page starts and ends, to know what the session holds if it is the last."""
    if context := get_script_run_ctx():
        _resting.remove(context.session_id)
        _tab(context.session_id).state = st.session_state.to_dict()


def _disconnected(tab: _Tab) -> None:
    # Streamlit is in the middle of putting the session away. Without a loop, it is shutting down.
    with suppress(RuntimeError):
        asyncio.get_running_loop().call_soon(_rest, tab)


def _rest(tab: _Tab) -> None:
    size = bytes_in(tab.state, _MOST_BYTES_EACH) + _OVERHEAD_BYTES
    tab.state = {}
    large = size > _MOST_BYTES_EACH
    ending = [tab.session_id] if large else _resting.put(tab.session_id, tab.session_id, size)
    server = runtime.get_instance()
    for session_id in ending:
        if not server.is_active_session(session_id):
            server.close_session(session_id)
    if size > _TIDY_FROM_BYTES:
        give_back()


# Streamlit releases a resource of this scope when the session's connection ends.
@st.cache_resource(scope="session", on_release=_disconnected, show_spinner=False)
def _tab(session_id: str) -> _Tab:
    return _Tab(session_id)
