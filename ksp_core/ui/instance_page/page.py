"""The Instance page: edit, build, generate or open an instance, and watch its picture follow."""

from collections.abc import Callable

import streamlit as st

from ksp_core.model.values.names import quoted
from ksp_core.scenes.instance_preview import preview_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.search.start import marked_packing
from ksp_core.ui import fields, widgets
from ksp_core.ui.generate import generator_form
from ksp_core.ui.instance_page.conflicts_view import conflicts_view
from ksp_core.ui.instance_page.editor import Editor
from ksp_core.ui.instance_page.table_view import table_view
from ksp_core.ui.instance_page.text_view import text_view
from ksp_core.ui.instance_page.toolbar import toolbar
from ksp_core.ui.player import PlayerHooks, show_player
from ksp_core.ui.shell import open_page
from ksp_core.ui.upload import upload_box
from ksp_core.ui.widgets import plain

_VIEWS: dict[str, Callable[[Editor], None]] = {
    "Table": table_view,
    "Text": text_view,
    "Conflict graph": lambda editor: conflicts_view(editor.workspace),
    "Generate": lambda editor: generator_form(editor.workspace, "instance generator"),
    "Open a file": lambda editor: upload_box(editor.workspace),
}


def show() -> None:
    with open_page("Instance") as workspace:
        editor: Editor = st.session_state.setdefault("editor", Editor(workspace))
        editor.workspace = workspace
        top = widgets.toolbar()
        left, right = st.columns((2, 3))
        with left:
            _views(editor)
        with top:
            toolbar(editor)
            board = _preview(editor)
        with right:
            show_player(board, "instance picture", hooks=PlayerHooks(on_click=editor.toggle))


def _views(editor: Editor) -> None:
    """Only the open view runs, which matters when the instance is large."""
    title, tab = fields.tabs(editor.workspace, "instance_view", _VIEWS)
    with tab:
        _VIEWS[title](editor)


def _preview(editor: Editor) -> Storyboard:
    """The picture, and a box to move it if it cannot show every set."""
    instance = editor.workspace.instance
    board = preview_storyboard(marked_packing(instance), editor.focus)
    if len(board.tips) == len(instance.sets):
        return board

    def look() -> None:
        if (name := st.session_state["look around"].strip()) in instance.sets:
            editor.point_at((name,))

    st.space("stretch")
    wanted = st.session_state.get("look around", "").strip()
    with st.container(width="content"):
        if wanted and wanted not in instance.sets:
            st.caption(plain(f"No set is called {quoted(wanted)}."))
    st.text_input(
        "Show the sets around",
        placeholder="Show the sets around…",
        label_visibility="collapsed",
        width=200,
        key="look around",
        on_change=look,
    )
    return board
