"""The frame around every page: its title, the navigation, and the visitor's workspace."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files

import streamlit as st

from ksp_core.locations import APP_FOLDER
from ksp_core.model.errors import InputError
from ksp_core.ui import address
from ksp_core.ui.text import show_error
from ksp_core.ui.workspace import Workspace

PAGES = {
    "Explorer": "app.py",
    "Instance": "pages/1_Instance.py",
    "Analysis": "pages/2_Analysis.py",
    "Lower bound": "pages/3_Lower_bound.py",
    "Color coding": "pages/4_Color_coding.py",
    "Compare": "pages/5_Compare.py",
    "Practice": "pages/6_Practice.py",
    "Guide": "pages/7_Guide.py",
}

_STYLE = files(__package__).joinpath("shell.css").read_text("utf-8")


@contextmanager
def open_page(title: str) -> Iterator[Workspace]:
    """Wrap a whole page. An `InputError` inside becomes a message, and the work is kept."""
    st.set_page_config(page_title=f"{title} · k-set packing", layout="wide")
    with st.container(horizontal=True, vertical_alignment="center", gap=None, key="navigation"):
        current = f'.st-key-navigation [href$="{_path(title)}"]' if _path(title) else _HOME
        st.html(f"<style>{_STYLE}{current} {{ {_CURRENT} }}</style>")
        for name, script in PAGES.items():
            if (APP_FOLDER / script).exists():
                st.page_link(script, label=name)
        st.space("stretch")
        share = st.popover("Share", type="tertiary", key="share", on_change="rerun")
    notices = st.empty()
    if "workspace" not in st.session_state:
        try:
            st.session_state["workspace"] = address.workspace_from_address()
        except InputError as error:
            st.session_state["workspace"] = address.lesson_workspace()
            with notices:
                show_error(f"{error} The first lesson is shown instead.")
    workspace: Workspace = st.session_state["workspace"]
    try:
        yield workspace
    except InputError as error:
        show_error(error)
    address.write_address(workspace)
    if share.open:
        with share:
            address.share_box(workspace)


def go_to(title: str) -> None:
    """Switch to another page; the workspace comes along."""
    st.switch_page(PAGES[title])


_HOME = '.st-key-navigation [href=""]'
_CURRENT = "box-shadow: inset 0 -2px currentColor; border-radius: 0;"


def _path(title: str) -> str:
    return "" if title == "Explorer" else title.replace(" ", "_")
