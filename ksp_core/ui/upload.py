"""Opening a file or pasted text: the boxes, how it was read, its other readings, and any doubt.

A bad one gets its message, and the instance stays.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Any, NamedTuple

import streamlit as st

from ksp_core import formats
from ksp_core.api.checking import run_to_play
from ksp_core.formats import instance_of
from ksp_core.formats.alternatives import Alternative, Options, alternatives, doubts_of, first_sets
from ksp_core.formats.options import DELIMITERS, GRAPH_SETS, LAYOUTS
from ksp_core.formats.registry import FORMATS
from ksp_core.model.document import DOUBTS, Open
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.notes import fixes_in
from ksp_core.model.trace import Trace
from ksp_core.model.values.names import printable
from ksp_core.ui import fields, widgets
from ksp_core.ui.jobs import job
from ksp_core.ui.widgets import plain, show_error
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

_SETS_SHOWN, _MOST_DOUBTS = 3, 4
_WAITING = "source to open"
#: Past this many bytes, trying each other reading in advance would keep the visitor waiting.
_QUICK_TO_READ = 200_000


class Source(NamedTuple):
    """A file's bytes or a pasted text, which can be read again with other options."""

    data: bytes | str
    filename: str = ""

    @property
    def box(self) -> str:
        return "paste" if isinstance(self.data, str) else "upload"

    @property
    def is_quick(self) -> bool:
        """A compressed file takes as long to read as one many times its size."""
        is_compressed = isinstance(self.data, bytes) and self.data[:2] in (b"PK", b"\x1f\x8b")
        return len(self.data) * (10 if is_compressed else 1) <= _QUICK_TO_READ

    def read(self, options: Options) -> Instance | Trace:
        if run := _run_in(self.data, self.filename, options):
            return run
        if isinstance(self.data, str):
            return formats.read_text(self.data, **options)
        return formats.read_bytes(self.data, self.filename, **options)


@dataclass
class Outcome:
    source: Source
    #: The edit that opens what was read, or None if there is a `problem`.
    opening: Open | None
    others: list[Alternative]
    problem: str = ""
    #: The workspace's revision once the source was opened, or refused.
    revision: int | None = None


def upload_box(workspace: Workspace) -> None:
    """The file opens as it arrives, and again when a reading option changes."""

    def receive() -> None:
        st.session_state.pop("upload outcome", None)
        if (file := st.session_state["upload"]) is not None:
            _open_later(Source(file.getvalue(), file.name), chosen_options("upload"))

    def read_again() -> None:
        # Not from the widget, which forgets its file when it is hidden.
        if outcome := _outcome_of(workspace, "upload"):
            _open_later(outcome.source, chosen_options("upload"))

    st.file_uploader(
        "Sets as text, a spreadsheet or JSON; a benchmark, an LP model, a graph, a kidney pool; "
        "or a run of your own program, to be checked",
        key="upload",
        on_change=receive,
    )
    _show_outcome(workspace, "upload")
    options_box("upload", list(_MENUS), on_change=read_again)


def paste_box(workspace: Workspace) -> None:
    def read() -> None:
        _open_later(Source(fields.entry("paste")), chosen_options("paste"))

    with st.form("paste form", border=False):
        label = "One set per line, or the content of any file"
        fields.text(workspace, "paste", label, placeholder=_EXAMPLE, height=150)
        st.form_submit_button("Open these sets", type="primary", on_click=read)
    if "paste outcome" in st.session_state and not st.session_state["paste outcome"].problem:
        fields.leave_out_of_link(workspace, "paste")  # the link has the instance itself
    _show_outcome(workspace, "paste")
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


def _open_later(source: Source, options: Options) -> None:
    """For callbacks. They run before the page has its Stop button, and checking a run is slow."""
    st.session_state[_WAITING] = (source, options, st.session_state["workspace"].openings)


def open_waiting(workspace: Workspace) -> None:
    """Make it the workspace's instance. If it cannot be read, the present one stays.

    After Stop the file is still waiting, and the next run of the page cuts its check short.
    """
    if not (waiting := st.session_state.get(_WAITING)):
        return
    source, options, openings = waiting
    if openings != workspace.openings:  # a lesson was chosen meanwhile
        del st.session_state[_WAITING]
        return
    try:
        outcome = _tried(source, options)
    except Exception:  # which Stop is not
        del st.session_state[_WAITING]
        raise
    # A run that a click has replaced ends at its next use of the session. So the edits come last.
    st.session_state[f"{source.box} outcome"] = outcome
    if outcome.opening:
        st.session_state["opened from"] = outcome
    del st.session_state[_WAITING]
    if outcome.opening:
        workspace.apply(outcome.opening)
        keep_doubts(workspace, outcome.opening.instance)
    outcome.revision = workspace.revision


def _tried(source: Source, options: Options) -> Outcome:
    def try_out(chosen: Options) -> Instance:
        return instance_of(source.read(chosen))

    read = try_out if source.is_quick else None
    try:
        content = source.read(options)
    except InputError as error:
        return Outcome(source, None, alternatives(error.fixes, options, read), str(error))
    title = "Pasted sets" if source.box == "paste" else printable(PurePath(source.filename).stem)
    instance = replace(instance_of(content), name=instance_of(content).name or title)
    opening = Open(instance)
    if isinstance(content, Trace):
        opening = Open.run(replace(content, instance=instance))
    # The readings that a doubt names come first.
    fixes = fixes_in([*doubts_of(instance), *instance.notes])
    return Outcome(source, opening, alternatives(fixes, options, read, instance))


def _outcome_of(workspace: Workspace, box: str) -> Outcome | None:
    """What came of the box's last file, unless the workspace has changed since."""
    outcome: Outcome | None = st.session_state.get(f"{box} outcome")
    return outcome if outcome and outcome.revision == workspace.revision else None


def _show_outcome(workspace: Workspace, box: str) -> None:
    outcome = _outcome_of(workspace, box)
    with st.container():  # always there, so that the options below keep their place and state
        if outcome is None:
            return
        if outcome.problem:
            show_error(f"{outcome.problem}\nThe current instance stays.")
        else:
            _show_notes(workspace.instance)
        for number, other in enumerate(outcome.others):
            with widgets.row():
                _offer(outcome.source, other, f"{box} other {number}")
                st.caption(plain(other.preview), width="stretch")


def _show_notes(instance: Instance) -> None:
    """How the instance's file was understood, with its first sets."""
    if instance.notes:
        summary, *others = instance.notes
        more = ["…"] if len(instance.sets) > _SETS_SHOWN else []
        lines = [f"{summary}.", *first_sets(instance, _SETS_SHOWN), *more]
        is_doubted = any(note.is_doubt for note in others)
        show = st.warning if is_doubted else st.info if others else st.success
        notes = [note.text for note in others if note.text]
        show("\n\n".join(plain("\n".join(part)) for part in (lines, notes) if part))


def keep_doubts(workspace: Workspace, instance: Instance) -> None:
    """They stay, in the link too, until they are dismissed or another instance is opened."""
    fields.keep(workspace, DOUBTS, [str(doubt) for doubt in doubts_of(instance)], [])


def kept_doubts(workspace: Workspace) -> list[str]:
    kept = fields.recall(workspace, DOUBTS)
    return [one for one in kept if isinstance(one, str)] if isinstance(kept, list) else []


def show_doubts(workspace: Workspace) -> None:
    """The strip above a page's result."""
    doubts = kept_doubts(workspace)[:_MOST_DOUBTS]
    outcome: Outcome | None = st.session_state.get("opened from")
    read = outcome.opening.instance if outcome and outcome.opening else None
    if read and read.sets != workspace.instance.sets:
        outcome = read = None  # edited since, or from a link: there is no file to read again
    # What is kept is only the wording. The fixes are with the notes of the file that was read.
    notes = read.notes if read else ()
    fixes = fixes_in(note for note in notes if note in doubts)
    others = [one for one in outcome.others if one.follows(fixes)] if outcome else []
    texts: dict[str, str] = {note: note.text for note in notes} if others else {}
    sentences = [texts.get(doubt, doubt) for doubt in doubts]
    if first := first_sets(workspace.instance, 2):
        sentences.append(f"The sets begin with {' and '.join(first)}.")
    if outcome is None:
        sentences.append("Reading options are where you open a file or type the sets.")
    with widgets.row(gap="xsmall", key="doubts"):
        st.warning(f"**This may be misread.** {plain(' '.join(sentences))}", width="stretch")
        for number, other in enumerate(others):
            if outcome:
                _offer(outcome.source, other, f"doubt other {number}", other.preview)
        st.button("Keep as read", on_click=fields.keep, args=(workspace, DOUBTS, None))


def _offer(source: Source, other: Alternative, key: str, hint: str = "") -> None:
    """The option is for this file alone: left in the menus, it would misread the next one."""
    arguments = (source, other.options)
    st.button(plain(other.title), key, plain(hint) or None, on_click=_open_later, args=arguments)
