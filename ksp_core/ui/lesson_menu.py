"""The menu of lessons, for any page's toolbar."""

import streamlit as st

from ksp_core.formats.lessons import lessons
from ksp_core.ui.workspace import Workspace


def lesson_menu(workspace: Workspace) -> None:
    by_title = {f"{at}. {one.name}": one for at, one in enumerate(lessons().values(), 1)}
    titles = list(by_title)
    instance = workspace.instance
    current = [at for at, title in enumerate(titles) if by_title[title] == instance]
    key = f"lesson {workspace.revision}"

    def choose() -> None:
        title = st.session_state[key]
        if title and by_title[title] != workspace.instance:
            workspace.open(by_title[title])

    st.selectbox(
        "Lesson",
        titles,
        current[0] if current else None,
        key=key,
        on_change=choose,
        placeholder=instance.name or "Your instance",
        label_visibility="collapsed",
        width=290,
    )
