"""The menu of lessons, for any page's toolbar."""

import streamlit as st

from ksp_core.formats.lessons import lessons
from ksp_core.ui.workspace import Workspace

_KEY = "lesson"


def lesson_menu(workspace: Workspace) -> None:
    by_title = {f"{at}. {one.name}": one for at, one in enumerate(lessons().values(), 1)}
    instance = workspace.instance

    def choose() -> None:
        title = st.session_state[_KEY]
        if title and by_title[title] != workspace.instance:
            workspace.open(by_title[title])

    current = next((title for title, lesson in by_title.items() if lesson == instance), None)
    # Setting it at every rerun would wipe what the visitor is typing.
    if st.session_state.get(_KEY) != current:
        st.session_state[_KEY] = current
    st.selectbox(
        "Lesson",
        by_title,
        None,
        key=_KEY,
        on_change=choose,
        placeholder=instance.name or "Your instance",
        label_visibility="collapsed",
        width=290,
    )
