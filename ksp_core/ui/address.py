"""Keeping the workspace in the address bar, so that a reload or a link brings it back."""

import copy
import secrets
import threading
from collections import OrderedDict
from dataclasses import replace
from urllib.parse import urlsplit

import streamlit as st

from ksp_core.formats import write_json, write_trace
from ksp_core.formats.lessons import DEFAULT_LESSON, lessons
from ksp_core.formats.link import LinkState, decode_link, encode_link
from ksp_core.model.errors import InputError
from ksp_core.model.settings import Settings
from ksp_core.ui.workspace import Workspace

#: How many workspaces that are too large for a link the server keeps for their visitors.
MOST_KEPT = 32

_kept: OrderedDict[str, LinkState] = OrderedDict()
_kept_lock = threading.Lock()


def lesson_workspace(slug: str = DEFAULT_LESSON) -> Workspace:
    if slug not in lessons():
        raise InputError(f"There is no lesson called {slug[:60]}.")
    return Workspace(lessons()[slug], Settings.for_instance(lessons()[slug]))


def workspace_from_address() -> Workspace:
    if "state" in st.query_params:
        state = decode_link(st.query_params["state"])
    elif "kept" in st.query_params:
        state = _recall(st.query_params["kept"])
    else:
        return lesson_workspace(st.query_params.get("lesson", DEFAULT_LESSON))
    extras = copy.deepcopy(state.extras)
    return Workspace(state.instance, state.settings, state.step, extras, state.trace)


def write_address(workspace: Workspace) -> None:
    """Called at the end of every page. A fragment that changes the workspace calls it too."""
    state = LinkState(
        workspace.instance, workspace.settings, workspace.step, workspace.extras, workspace.trace
    )
    # Packing a large instance again at every step, only to fail again, would be slow.
    too_large = st.session_state.get("too large for a link") == workspace.revision
    link = None if too_large else encode_link(state)
    # A long draft among the extras can be too much as well, but it may be gone at the next rerun.
    if link is None and not too_large and encode_link(replace(state, extras={})) is None:
        st.session_state["too large for a link"] = workspace.revision
    wanted = {"state": link} if link else {"kept": _keep(state)}
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)


def share_box(workspace: Workspace) -> None:
    """The link to what is on screen, or the file when a link cannot hold it."""
    if "state" in st.query_params:
        st.write("This link opens this page with the same instance, settings and step.")
        show_link(st.query_params["state"])
        return
    st.write("This is too large for a link. Share the file instead: the explorer opens it.")
    instance, trace = workspace.instance, workspace.trace
    st.download_button(
        "Download the file",
        lambda: write_trace(trace) if trace else write_json(instance),
        file_name="trace.json" if trace else "instance.json",
        mime="application/json",
        on_click="ignore",
    )


def show_link(link: str) -> None:
    """A link from `encode_link` as this page's address, ready to copy."""
    st.code(f"{st.context.url}?state={link}", language=None)
    if urlsplit(st.context.url or "").hostname in ("127.0.0.1", "localhost", "::1"):
        st.caption(
            "It holds everything itself, so it works for anyone who runs the app on their own "
            "computer, on the same port. To serve a class from this one, start it with "
            "`ksp app --address 0.0.0.0` and open it by this computer's name."
        )


def _keep(state: LinkState) -> str:
    token: str = st.session_state.setdefault("kept token", secrets.token_urlsafe(24))
    with _kept_lock:
        _kept[token] = state
        _kept.move_to_end(token)
        while len(_kept) > MOST_KEPT:
            _kept.popitem(last=False)
    return token


def _recall(token: str) -> LinkState:
    with _kept_lock:
        if token in _kept:
            return _kept[token]
    raise InputError(
        "That instance was too large for a link, and the app no longer has it. Open its file again."
    )
