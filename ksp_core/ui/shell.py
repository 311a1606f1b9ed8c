"""The frame around every page: its title, the navigation, and the visitor's workspace."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files

import streamlit as st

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
_SCRIPT = files(__package__).joinpath("shell.js").read_text("utf-8")


@contextmanager
def open_page(title: str) -> Iterator[Workspace]:
    """Wrap a whole page. An `InputError` inside becomes a message, and the work is kept."""
    # With an About entry, the corner menu appears, and with it the choice of theme.
    about = "A visual explorer of Fürer and Yu's local search for k-set packing (arXiv 1307.2262)."
    st.set_page_config(f"{title} · k-set packing", layout="wide", menu_items={"About": about})
    with st.container(horizontal=True, vertical_alignment="center", gap=None, key="navigation"):
        st.html(_head(title), width="content", unsafe_allow_javascript=True)
        for name, script in PAGES.items():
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
                show_error(f"{error} A lesson is shown instead.")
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


def _head(title: str) -> str:
    path = "" if title == "Explorer" else title.replace(" ", "_")
    underline = f'.st-key-navigation [href="{path}"] {{ box-shadow: inset 0 -2px #2f7fc4; }}'
    brand = '<b class="brand">k-set packing</b>'
    return f"{brand}<style>{_STYLE}{underline}</style><script>{_SCRIPT}</script>"
