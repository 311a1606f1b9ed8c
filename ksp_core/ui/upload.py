"""Boxes that open a file or pasted text. A bad one gets its message, and the instance stays."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import streamlit as st

from ksp_core import formats
from ksp_core.formats.names import printable
from ksp_core.formats.options import DELIMITERS, FORMATS
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace
from ksp_core.ui import fields
from ksp_core.ui.text import plain, show_error
from ksp_core.ui.workspace import Workspace

_YES_OR_NO = {True: "yes", False: "no"}
_ENCODINGS = {
    "utf-8": "Unicode",
    "utf-16": "Unicode",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1258": "Vietnamese",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp936": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
    "mac_roman": "older Macs",
}
#: For each reading option: its label, and the label of each choice.
_MENUS: dict[str, tuple[str, dict[Any, str]]] = {
    "format": ("Format", {name: f"{name}: {title}" for name, title in FORMATS.items()}),
    "delimiter": ("Delimiter", {name: name for name in DELIMITERS}),
    "header": ("Header (the first row)", _YES_OR_NO),
    "names": ("Names (the first column)", _YES_OR_NO),
    "encoding": ("Encoding", {code: f"{code}: {region}" for code, region in _ENCODINGS.items()}),
}
TEXT_OPTIONS = [option for option in _MENUS if option != "encoding"]
_EXAMPLE = "1 2 3\n{3, 4, 5}\nmine: 5 6 7"


def upload_box(workspace: Workspace) -> None:
    """The file opens as it arrives, and again when a reading option changes."""

    def receive() -> None:
        st.session_state.pop("upload outcome", None)
        if (file := st.session_state["upload"]) is not None:
            # The widget forgets its file when it is hidden, and the options may be needed later.
            st.session_state["uploaded"] = (file.name, file.getvalue())
            read()

    def read() -> None:
        name, data = st.session_state["uploaded"]
        title, options = printable(PurePath(name).stem), chosen_options("upload")
        _open(workspace, "upload", title, lambda: formats.read_bytes(data, name, **options))

    def read_again() -> None:
        if st.session_state.get("upload outcome", (None,))[0] == workspace.revision:
            read()

    st.file_uploader(
        "JSON, a trace, text, CSV, Excel, HIF, hMETIS, PACE, a graph or a kidney pool",
        key="upload",
        on_change=receive,
    )
    _show_outcome(workspace, "upload")
    options_box("upload", list(_MENUS), on_change=read_again)


def paste_box(workspace: Workspace) -> None:
    def read() -> None:
        text, options = st.session_state["paste"], chosen_options("paste")
        _open(workspace, "paste", "Pasted sets", lambda: formats.read_text(text, **options))

    with st.form("paste form", border=False):
        label = "One set per line, or the content of any file"
        fields.text(workspace, "paste", label, placeholder=_EXAMPLE, height=150)
        st.form_submit_button("Open these sets", type="primary", on_click=read)
    if st.session_state.get("paste outcome", (None, "unread"))[1] is None:
        fields.keep(workspace, "paste", None)  # it was read, and the link has the instance itself
    _show_outcome(workspace, "paste")
    options_box("paste", TEXT_OPTIONS)


def show_notes(instance: Instance) -> None:
    """How the instance's file was understood."""
    if instance.notes:
        summary, *others = instance.notes
        show = st.info if others else st.success
        show(plain("\n".join([f"{summary}.", *others])))


def _open(workspace: Workspace, box: str, title: str, read: Callable[[], Instance | Trace]) -> None:
    try:
        content = read()
    except InputError as error:
        st.session_state[f"{box} outcome"] = (workspace.revision, str(error))
        return
    instance = formats.instance_of(content)
    instance = replace(instance, name=instance.name or title)
    if isinstance(content, Trace):
        workspace.open_trace(replace(content, instance=instance))
    else:
        workspace.open(instance)
    st.session_state[f"{box} outcome"] = (workspace.revision, None)


def _show_outcome(workspace: Workspace, box: str) -> None:
    revision, problem = st.session_state.get(f"{box} outcome", (None, None))
    with st.container():  # always there, so that the options below keep their place and state
        if revision == workspace.revision and problem:
            show_error(f"{problem}\nThe current instance stays.")
        elif revision == workspace.revision:
            show_notes(workspace.instance)


def options_box(box: str, options: list[str], on_change: Callable[[], None] | None = None) -> None:
    with st.expander("Reading options"), st.container(horizontal=True, vertical_alignment="bottom"):
        for option in options:
            label, choices = _MENUS[option]
            st.selectbox(
                label,
                list(choices),
                index=None,
                placeholder="detect",
                format_func=choices.__getitem__,
                width=180,
                key=f"{box}-{option}",
                on_change=on_change,
            )
        if "encoding" in options:  # only a file can be a workbook
            st.text_input(
                "Sheet (of a workbook)", width=180, key=f"{box}-sheet", on_change=on_change
            )
        st.checkbox(
            "Universes: each column has its own, so 1,1,1 is three elements",
            key=f"{box}-universes",
            on_change=on_change,
        )


def chosen_options(box: str) -> dict[str, Any]:
    values = {
        option: st.session_state.get(f"{box}-{option}")
        for option in (*_MENUS, "universes", "sheet")
    }
    return {option: value for option, value in values.items() if value not in (None, "")}
