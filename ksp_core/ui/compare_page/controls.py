"""What the Compare page's tabs share: their controls, their tables, and a progress bar."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib.resources import files
from string import Template
from typing import Any, TypeVar

import streamlit as st
from streamlit.runtime.scriptrunner import RerunException, StopException

from ksp_core.analysis.compare import Report
from ksp_core.formats import write_json
from ksp_core.model.algorithms import ALGORITHMS
from ksp_core.model.document import Change, Open
from ksp_core.model.instance import Instance
from ksp_core.model.prose import braced
from ksp_core.model.settings import STARTS, Settings, Sizes
from ksp_core.model.stopping import stopping_when
from ksp_core.ui import fields
from ksp_core.ui.settings_form import START_LABELS, setting_field
from ksp_core.ui.shell import go_to
from ksp_core.ui.stopping import brake, press
from ksp_core.ui.text import plain
from ksp_core.ui.workspace import Workspace

T = TypeVar("T")

#: The default, least and greatest time limit of one run, in seconds.
_RUN_SECONDS = (2.0, 0.1, 60.0)
_REPORT_SECONDS = 0.15
_TABLE_STYLE = Template(files(__package__).joinpath("table.css").read_text("utf-8"))
_LEAST_COLUMN_PX = 92
_SETTING_ROWS = (Sizes._fields, ("log_factor", "pathwidth", "budget"), ("colors", "trials", "seed"))


def choose_algorithms(workspace: Workspace) -> tuple[str, ...]:
    with st.popover("Algorithms"):
        chosen = tuple(
            name
            for name, algorithm in ALGORITHMS.items()
            if fields.switch(workspace, f"compare-with-{name}", algorithm.title, True, tick=True)
        )
        label = "Seconds for each run, at most"
        fields.number(workspace, "compare_seconds", label, *_RUN_SECONDS, step=1.0)
    return chosen


def choose_settings(workspace: Workspace) -> None:
    """Every algorithm's settings at once, where the explorer offers only those of one."""
    settings, key = workspace.settings, f"compare settings {workspace.revision}"
    with st.popover(sizes_text(settings), key=key), st.form(f"{key} form", border=False, width=560):
        values: dict[str, Any] = {}
        for names in _SETTING_ROWS:
            with st.container(horizontal=True):
                values |= {name: setting_field(settings, name, key) for name in names}
        values["start"] = st.selectbox(
            "Start packing", STARTS, STARTS.index(settings.start), START_LABELS.__getitem__
        )
        if st.form_submit_button("Apply", type="primary"):
            if any(values[name] != getattr(settings, name) for name in Sizes._fields):
                values["epsilon"] = None
            workspace.apply(Change(settings=replace(settings, **values)))
            st.rerun()


def choose_equal_sizes(workspace: Workspace) -> bool:
    explanation = (
        "Two of the algorithms make swaps that grow with the instance, so they often see further "
        "than the others. This holds their swaps to the pattern size."
    )
    return fields.switch(workspace, "compare_equal", "Equal sizes", help=explanation)


def shared_settings(workspace: Workspace) -> Settings:
    """The visitor's settings without those a comparison ignores, so that a result stays valid."""
    seconds = fields.kept_number(workspace, "compare_seconds", *_RUN_SECONDS)
    return replace(workspace.settings, algorithm="li", deepen=False, time_limit=seconds)


def sizes_text(settings: Settings) -> str:
    return (
        f"Swap size {settings.swap_size:,}, tail size {settings.tail_size:,}, "
        f"pattern size {settings.pattern_size:,}"
    )


@contextmanager
def progress_bar() -> Iterator[Report]:
    """Any click tells the job to stop, because Streamlit then runs the page anew.

    From then on the block cannot reach the session. So it must put its result into a list or dict
    that is there already, where the new run finds it.
    """
    own, place = brake(), st.empty()
    with place.container(horizontal=True, vertical_alignment="center"):
        bar = st.progress(0.0, "Starting…")
        st.button("Stop", on_click=press)
    shown, latest = time.monotonic(), (0.0, "Starting…")
    end_of_run: list[BaseException] = []

    def was_clicked() -> bool:
        """Streamlit tells of a click only by raising, when something is drawn."""
        nonlocal shown
        if not end_of_run and time.monotonic() - shown > _REPORT_SECONDS:
            shown = time.monotonic()
            try:
                bar.progress(*latest)
            except (RerunException, StopException) as end:
                end_of_run.append(end)
        return bool(end_of_run)

    def report(share: float, doing: str) -> None:
        nonlocal latest
        latest = share, plain(f"Working: {doing}…")
        was_clicked()

    try:
        with own.job, stopping_when(was_clicked):
            yield report
    finally:
        if end_of_run:
            raise end_of_run[0]
        place.empty()


def seeded_result(
    workspace: Workspace,
    name: str,
    task: object,
    asked: bool,
    search: Callable[[Report], T],
    repeats: Callable[[T], bool],
) -> T | None:
    """What the last search of this name has found, if it was for this task.

    If the seed `repeats` the result, the link notes the task, and a reload searches again.
    """
    digest = fields.digest(task)
    if asked or (name not in st.session_state and fields.recall(workspace, name) == digest):
        results: dict[str, T] = {}
        st.session_state[name] = results
        with progress_bar() as report:
            results[digest] = search(report)
        fields.keep(workspace, name, digest if repeats(results[digest]) else None)
    result: T | None = st.session_state.get(name, {}).get(digest)
    return result


def show_table(rows: list[dict[str, str]]) -> None:
    cells = [{column: plain(cell) for column, cell in row.items()} for row in rows]
    with st.container(key="compare-table", gap=None):
        headings = "".join(
            f'.st-key-compare-table td:nth-child({at}) {{ --heading: "{column}"; }}'
            for at, column in enumerate(rows[0], 1)
        )
        narrow = f"{_LEAST_COLUMN_PX * len(rows[0])}px"
        st.html(f"<style>{_TABLE_STYLE.substitute(headings=headings, narrow=narrow)}</style>")
        st.table(cells, border="horizontal", hide_index=True)


def offer_instance(workspace: Workspace, example: Instance) -> None:
    """A found instance: to open, to download, and to read."""
    with st.container(horizontal=True):
        if st.button("Open in the explorer", type="primary"):
            workspace.apply(Open(example))
            go_to("Explorer")
        st.download_button(
            "Download JSON",
            write_json(example),
            "example.json",
            "application/json",
            on_click="ignore",
        )
    start = example.start or ()
    others = [name for name in example.sets if name not in start]
    packed, outside, _ = st.columns([1, 1, 2])
    for column, title, names in (
        (packed, "The start packing", start),
        (outside, "The other sets", others),
    ):
        lines = (f"{name} = {braced(example.sets[name])}" for name in names)
        column.markdown(f"**{title}**  \n" + plain("\n".join(lines)))
