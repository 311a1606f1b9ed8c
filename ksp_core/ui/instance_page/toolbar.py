"""The row above the editor: name, undo, downloads, and the way to the explorer."""

from functools import partial

import streamlit as st

from ksp_core.formats.registry import OUTPUTS
from ksp_core.formats.saving import likely_too_large
from ksp_core.model import limits
from ksp_core.model.document import Open
from ksp_core.model.instance import Instance
from ksp_core.model.values.names import printable
from ksp_core.ui.instance_page.editor import Editor
from ksp_core.ui.shell import go_to_explorer
from ksp_core.ui.widgets import plain, slug

_LONGEST_NAME = limits.NAME_LENGTH.most // 10


def toolbar(editor: Editor) -> None:
    workspace = editor.workspace
    instance, key = workspace.instance, f"instance name {workspace.revision}"
    st.text_input(
        "Name",
        instance.name,
        max_chars=max(_LONGEST_NAME, len(instance.name)),
        placeholder="Name this instance",
        label_visibility="collapsed",
        width=290,
        key=key,
        on_change=lambda: editor.rename(printable(st.session_state[key])),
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
        st.download_button(
            output.title,
            partial(output.write, instance),
            file_name=stem + output.ending,
            mime=output.media_type,
            on_click="ignore",
            width=280,
        )
        for warning in filter(None, (output.losses(instance), likely_too_large(instance, output))):
            st.caption(plain(warning), width=280)
