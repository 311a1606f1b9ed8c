"""The Instance page: edit, build, generate or open an instance, and watch its picture follow."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from ksp_core.formats.registry import OUTPUTS
from ksp_core.formats.saving import likely_too_large
from ksp_core.model import limits
from ksp_core.model.document import Open
from ksp_core.model.instance import Instance
from ksp_core.model.values.names import quoted
from ksp_core.scenes.instance_preview import preview_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.search.start import marked_packing
from ksp_core.ui import fields, widgets
from ksp_core.ui.generate import generator_form
from ksp_core.ui.instance_page.conflicts_view import conflicts_view
from ksp_core.ui.instance_page.editor import Editor
from ksp_core.ui.instance_page.typing_views import table_view, text_view
from ksp_core.ui.player import PlayerHooks, show_player
from ksp_core.ui.shell import go_to_explorer, open_page
from ksp_core.ui.upload import upload_box
from ksp_core.ui.widgets import plain, slug

_VIEWS: dict[str, Callable[[Editor], None]] = {
    "Table": table_view,
    "Text": text_view,
    "Conflict graph": lambda editor: conflicts_view(editor.workspace),
    "Generate": lambda editor: generator_form(editor.workspace, "instance generator"),
    "Open a file": lambda editor: upload_box(editor.workspace),
}

_LONGEST_NAME = limits.NAME_LENGTH.most // 10


def show() -> None:
    with open_page("Instance") as workspace:
        editor: Editor = st.session_state.setdefault("editor", Editor(workspace))
        top = widgets.toolbar()
        left, right = st.columns((2, 3))
        with left:
            title, tab = fields.tabs(workspace, "instance_view", _VIEWS)
            with tab:
                _VIEWS[title](editor)
        with top:
            _toolbar(editor)
            board = _preview(editor)
        with right:
            show_player(board, "instance picture", hooks=PlayerHooks(on_click=editor.toggle))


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


def _toolbar(editor: Editor) -> None:
    """The name, undo, downloads, and the way to the explorer."""
    workspace, instance = editor.workspace, editor.workspace.instance
    st.text_input(
        "Name",
        instance.name,
        max_chars=max(_LONGEST_NAME, len(instance.name)),
        placeholder="Name this instance",
        label_visibility="collapsed",
        width=290,
        **widgets.showing("instance name", instance.name, editor.rename),
    )
    st.button("Undo", disabled=not workspace.past, on_click=workspace.undo)
    st.button("Redo", disabled=not workspace.future, on_click=workspace.redo)
    st.button("New", on_click=workspace.apply, args=(Open(Instance({})),))
    st.button(
        "Unmark start", disabled=instance.start is None, on_click=editor.mark_start, args=(None,)
    )
    with st.popover("Download"):
        _downloads(instance)
    if st.button("Run in the explorer", type="primary", key="optional run"):
        go_to_explorer(workspace)


def _downloads(instance: Instance) -> None:
    stem = slug(instance.name)[:60].strip("-") or "instance"
    for output in OUTPUTS.values():
        make = partial(output.write, instance)
        widgets.download(output.title, make, stem + output.ending, width=280)
        for warning in filter(None, (output.losses(instance), likely_too_large(instance, output))):
            st.caption(plain(warning), width=280)
