"""The menu of lessons and of the edits that were set aside, for any page's toolbar."""

import streamlit as st

from ksp_core.formats.lessons import lessons
from ksp_core.ui.workspace import Workspace

_KEY = "lesson"


def lesson_menu(workspace: Workspace) -> None:
    by_title = {f"{at}. {one.name}": one for at, one in enumerate(lessons().values(), 1)}
    instance = workspace.instance
    own = {
        f"Your edits {at}: {one.instance.name or 'no name'}": one
        for at, one in enumerate(workspace.set_aside, 1)
    }

    def choose() -> None:
        title = st.session_state[_KEY]
        if title in own:
            workspace.open(own[title].instance, own[title].settings)
            workspace.trace = own[title].trace
        elif title in by_title and by_title[title] != workspace.instance:
            workspace.open(by_title[title])

    current = next((title for title, lesson in by_title.items() if lesson == instance), None)
    # Setting it at every rerun would wipe what the visitor is typing.
    if st.session_state.get(_KEY) != current:
        st.session_state[_KEY] = current
    st.selectbox(
        "Lesson",
        [*reversed(own), *by_title],
        None,
        key=_KEY,
        on_change=choose,
        placeholder=instance.name or "Your instance",
        label_visibility="collapsed",
        width=290,
    )
