"""Boxes that open a file or pasted text. A bad one gets its message, and the instance stays."""

from collections.abc import Callable
from pathlib import PurePath
from typing import Any

import streamlit as st

from ksp_core import formats
from ksp_core.api.checking import run_to_play
from ksp_core.formats.alternatives import Options
from ksp_core.formats.options import DELIMITERS, GRAPH_SETS, LAYOUTS
from ksp_core.formats.registry import FORMATS
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace
from ksp_core.model.values.names import printable
from ksp_core.ui import fields
from ksp_core.ui.jobs import job
from ksp_core.ui.readings import Source, open_later, outcome_of, show_outcome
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
    "format": ("Format", {name: f"{name}: {one.title}" for name, one in FORMATS.items()}),
    "delimiter": ("Delimiter", {name: name for name in DELIMITERS}),
    "header": ("Header (the first row)", _YES_OR_NO),
    "names": ("Names (the first column)", _YES_OR_NO),
    "layout": ("Layout (of a table)", {name: f"{name}: {text}" for name, text in LAYOUTS.items()}),
    "graph": ("Graph (its sets)", {name: name for name in GRAPH_SETS}),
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

        def read_with(options: Options) -> Instance | Trace:
            return _run_in(data, name, options) or formats.read_bytes(data, name, **options)

        # A compressed file takes as long to read as one many times its size.
        size = len(data) * (10 if data[:2] in (b"PK", b"\x1f\x8b") else 1)
        source = Source("upload", printable(PurePath(name).stem), size, read_with)
        open_later(source, chosen_options("upload"))

    def read_again() -> None:
        if outcome_of(workspace, "upload"):
            read()

    st.file_uploader(
        "Sets as text, a spreadsheet or JSON; a benchmark, an LP model, a graph, a kidney pool; "
        "or a run of your own program, to be checked",
        key="upload",
        on_change=receive,
    )
    show_outcome(workspace, "upload")
    options_box("upload", list(_MENUS), on_change=read_again)


def paste_box(workspace: Workspace) -> None:
    def read() -> None:
        text = st.session_state["paste"]

        def read_with(options: Options) -> Instance | Trace:
            return _run_in(text, "", options) or formats.read_text(text, **options)

        source = Source("paste", "Pasted sets", len(text), read_with)
        open_later(source, chosen_options("paste"))

    with st.form("paste form", border=False):
        label = "One set per line, or the content of any file"
        fields.text(workspace, "paste", label, placeholder=_EXAMPLE, height=150)
        st.form_submit_button("Open these sets", type="primary", on_click=read)
    if "paste outcome" in st.session_state and not st.session_state["paste outcome"].problem:
        fields.leave_out_of_link(workspace, "paste")  # the link has the instance itself
    show_outcome(workspace, "paste")
    options_box("paste", TEXT_OPTIONS)


@job("Checking the run", kept=True)
def _run_in(data: bytes | str, name: str, options: Options) -> Trace | None:
    return run_to_play(data, name, **options)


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
