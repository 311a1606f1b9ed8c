"""The tab that finds a smallest example of a shape, or of one algorithm beating another."""

from dataclasses import replace

import streamlit as st

from ksp_core.analysis.examples import Finding, K, find_example
from ksp_core.analysis.examples_goals import Beats, Goal, ShowsShape
from ksp_core.formats import write_json
from ksp_core.generators.parameters import SEED
from ksp_core.model.instance import Instance
from ksp_core.model.prose import braced, counted
from ksp_core.model.settings import ALGORITHMS
from ksp_core.model.shapes import SHAPES
from ksp_core.ui.compare_page import controls
from ksp_core.ui.generate import parameter_field
from ksp_core.ui.shell import go_to
from ksp_core.ui.text import plain
from ksp_core.ui.workspace import Workspace

_SECONDS = (5, 15, 60)


def show_example_finder(workspace: Workspace) -> None:
    st.markdown(
        "Make a new exercise: try seeded random instances until one shows what you ask for, then "
        "drop sets for as long as it still does. Another seed starts another search."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        goal = _choose_goal()
        sizes = range(goal.least_k, K.greatest + 1)
        k = st.selectbox(K.label, sizes, max(0, K.default - goal.least_k), width=110)
        seed = parameter_field(SEED, "example") or 0
        seconds = st.selectbox("Seconds, at most", _SECONDS, width=130)
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button("Find an example", type="primary")
        controls.choose_settings(workspace)
    task = (goal, k, replace(controls.shared_settings(workspace), seed=seed), seconds)
    if asked:
        with controls.progress_bar() as report:
            st.session_state["finding"] = {task: find_example(*task, report)}
    finding: Finding | None = st.session_state.get("finding", {}).get(task)
    if finding and finding.example:
        _show_example(workspace, finding, finding.example)
    elif finding:
        st.warning(
            f"Nothing found in {seconds} s, among {counted(finding.tried, 'instance')}. That does "
            "not prove that there is none: try other sizes, another k or more time."
        )


def _choose_goal() -> Goal:
    kinds = ("a shape", "one algorithm beating another")
    kind = st.selectbox("Show me", kinds, width=260, key="example-goal", persist_state="session")
    if kind == kinds[0]:
        return ShowsShape(
            st.selectbox("Shape", SHAPES, width=180, key="example-shape", persist_state="session")
        )
    return Beats(_choose_algorithm("Winner", "li"), _choose_algorithm("Loser", "halldorsson"))


def _choose_algorithm(label: str, default: str) -> str:
    return st.selectbox(
        label,
        ALGORITHMS,
        list(ALGORITHMS).index(default),
        ALGORITHMS.__getitem__,
        key=f"example-{label}",
        width=240,
        persist_state="session",
    )


def _show_example(workspace: Workspace, finding: Finding, example: Instance) -> None:
    shrunk = "no set can be dropped" if finding.minimal else "the time ran out while shrinking it"
    st.success(
        plain(
            f"Found after {counted(finding.tried, 'instance')}: it has "
            f"{counted(len(example.sets), 'set')}, and {shrunk}. {example.watch_for}"
        )
    )
    with st.container(horizontal=True):
        if st.button("Open in the explorer", type="primary"):
            workspace.open(example)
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
