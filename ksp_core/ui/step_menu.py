"""A menu of steps of the current run, for any page's toolbar."""

from collections.abc import Callable, Sequence

import streamlit as st

from ksp_core.model.document import GoTo
from ksp_core.ui.workspace import Workspace


def step_menu(
    workspace: Workspace,
    label: str,
    steps: Sequence[int],
    current: int,
    describe: Callable[[int], str],
    width: int = 210,
    on_choose: Callable[[int], None] = lambda step: None,
) -> None:
    """Choosing a step other than `current` moves the visitor there."""
    # The browser keeps its choice as text. If that is no longer on offer, Streamlit returns it raw.
    key = f"{label} {workspace.revision} {current} {describe(current)}"

    def choose() -> None:
        # Streamlit can call this on a page switch too, when nothing was chosen.
        if st.session_state[key] != current:
            workspace.apply(GoTo(st.session_state[key]))
            on_choose(workspace.step)

    st.selectbox(
        label,
        steps,
        steps.index(current),
        describe,
        key,
        on_change=choose,
        label_visibility="collapsed",
        width=width,
    )
