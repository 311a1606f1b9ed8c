"""What the Compare page's tabs share: their controls, their tables, and searching on request."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib.resources import files
from string import Template
from typing import Any, Generic, TypeVar

import streamlit as st

from ksp_core.formats import write_json
from ksp_core.model.algorithms import ALGORITHMS
from ksp_core.model.document import Change, Open
from ksp_core.model.instance import Instance
from ksp_core.model.prose import braced
from ksp_core.model.settings import STARTS, Settings, Sizes
from ksp_core.ui import fields, widgets
from ksp_core.ui.settings_form import START_LABELS, setting_field
from ksp_core.ui.shell import go_to_explorer
from ksp_core.ui.widgets import plain
from ksp_core.ui.workspace import Workspace

T = TypeVar("T")

#: The default, least and greatest time limit of one run, in seconds.
_RUN_SECONDS = (2.0, 0.1, 60.0)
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


@dataclass
class Request(Generic[T]):
    """A job that the visitor has asked for, and what it found. The session has the last of each."""

    task: tuple[Any, ...]
    found: T | None = None

    def result(self, search: Callable[..., T]) -> T:
        if self.found is None:
            self.found = search(*self.task)
        return self.found


def seeded_result(
    workspace: Workspace,
    name: str,
    task: tuple[Any, ...],
    asked: bool,
    search: Callable[..., T],
    repeats: Callable[[T], bool],
) -> T | None:
    """What the last search of this name has found, if it was for this task.

    If the seed `repeats` the result, the link notes the task, and a reload searches again.
    """
    digest = fields.digest(task)
    if asked or (name not in st.session_state and fields.recall(workspace, name) == digest):
        st.session_state[name] = Request(task)
    request: Request[T] | None = st.session_state.get(name)
    if request is None or request.task != task:
        return None
    found = request.result(search)
    fields.keep(workspace, name, digest if repeats(found) else None)
    return found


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
            go_to_explorer(workspace, Open(example))
        widgets.download("Download JSON", lambda: write_json(example), "example.json")
    start = example.start or ()
    others = [name for name in example.sets if name not in start]
    packed, outside, _ = st.columns([1, 1, 2])
    for column, title, names in (
        (packed, "The start packing", start),
        (outside, "The other sets", others),
    ):
        lines = (f"{name} = {braced(example.sets[name])}" for name in names)
        column.markdown(f"**{title}**  \n" + plain("\n".join(lines)))
