"""Fields that a reload or a link brings back. Only what differs from its default is kept."""

import json
from collections.abc import Iterable
from typing import Any, TypeVar

import streamlit as st

from ksp_core.ui.digests import digest_of
from ksp_core.ui.workspace import Workspace

T = TypeVar("T")

#: A longer value would crowd the instance out of the link.
MOST_CHARACTERS = 20_000

_FIELDS = "fields"
#: A browser counts exactly up to here.
_GREATEST_NUMBER = 2**53 - 1


def recall(workspace: Workspace, key: str) -> object:
    """What was kept, or None. It may come from a link, so the caller checks it."""
    kept = workspace.extras.get(_FIELDS)
    return kept.get(key) if isinstance(kept, dict) else None


def keep(workspace: Workspace, key: str, value: object, default: object = None) -> None:
    kept = workspace.extras.pop(_FIELDS, None)
    kept = kept if isinstance(kept, dict) else {}
    if value in (None, default) or len(json.dumps(value, ensure_ascii=False)) > MOST_CHARACTERS:
        kept.pop(key, None)
    else:
        kept[key] = value
    if kept:
        workspace.extras[_FIELDS] = kept


def digest(task: object) -> str:
    """A short stand-in for a seeded task, by which a page knows to work it out again."""
    return digest_of(task)[:8]


def choice(
    workspace: Workspace,
    key: str,
    label: str,
    options: Iterable[T],
    default: T | None = None,
    **look: Any,
) -> T:
    choices = list(options)
    first = choices[0] if default is None else default
    kept = recall(workspace, key)
    index = next((at for at, one in enumerate(choices) if one == kept), choices.index(first))
    chosen: T = st.selectbox(label, choices, index, key=key, **look)
    keep(workspace, key, chosen, first)
    return chosen


def whole_number(
    workspace: Workspace, key: str, label: str, default: int | None, **look: Any
) -> int | None:
    """With no default, the field may be left empty. The caller checks the range."""
    kept = recall(workspace, key)
    if key not in st.session_state and type(kept) is int and abs(kept) <= _GREATEST_NUMBER:
        st.session_state[key] = kept
    elif default is not None:
        st.session_state.setdefault(key, default)
    # A field that is given a value can no longer be emptied, so the value goes by its state.
    number: int | None = st.number_input(
        label, value=None if default is None else "min", step=1, key=key, **look
    )
    keep(workspace, key, number, default)
    return number


def text(workspace: Workspace, key: str, label: str, default: str = "", **look: Any) -> str:
    kept = recall(workspace, key)
    first = kept if isinstance(kept, str) and len(kept) <= MOST_CHARACTERS else default
    typed: str = st.text_area(label, first, key=key, persist_state="session", **look)
    keep(workspace, key, typed, default)
    return typed
