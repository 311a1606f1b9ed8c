"""The tab that finds an example: of a shape, of one algorithm beating another, or a bad case."""

from dataclasses import replace

import streamlit as st

from ksp_core.analysis.examples import Beats, Finding, Goal, K, ShowsShape, find_example
from ksp_core.generators.parameters import SEED
from ksp_core.model.algorithms import ALGORITHMS, title_of
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.shapes import SHAPES
from ksp_core.ui import fields, widgets
from ksp_core.ui.compare_page import controls, worst_cases
from ksp_core.ui.generate import parameter_field
from ksp_core.ui.jobs import job
from ksp_core.ui.widgets import plain
from ksp_core.ui.workspace import Workspace

_SHAPE, _BAD_CASE = "a shape", "how bad it can get"
_EXERCISE = (
    "Make a new exercise: try seeded random instances until one shows what you ask for, then "
    "drop sets for as long as it still does."
)
_KINDS = {
    _SHAPE: _EXERCISE,
    "one algorithm beating another": _EXERCISE,
    _BAD_CASE: "Look for a packing at which the search is stuck at your sizes, and whose optimum "
    "is as many times larger as can be.",
}
_SECONDS = (5, 15, 60)

_find_example = job("Working", kept=True)(find_example)


def show_example_finder(workspace: Workspace) -> None:
    introduction, row = st.empty(), st.container(horizontal=True, vertical_alignment="bottom")
    with widgets.row():
        asked = st.button("Find an example", type="primary")
        controls.choose_settings(workspace)
    with row:
        kind = fields.choice(workspace, "example-goal", "Show me", _KINDS, width=260)
    introduction.markdown(f"{_KINDS[kind]} Another seed starts another search.")
    if kind == _BAD_CASE:
        with row:
            search = worst_cases.choose_search(workspace)
        worst_cases.show_search(workspace, asked, *search)
        return
    with row:
        goal = _choose_goal(workspace, kind)
        sizes, usual = range(goal.least_k, K.greatest + 1), max(K.default, goal.least_k)
        k = fields.choice(workspace, f"example-k-{sizes[0]}", K.label, sizes, usual, width=110)
        seed = parameter_field(workspace, SEED, "example") or 0
        seconds = fields.choice(
            workspace, "example-seconds", "Seconds, at most", _SECONDS, width=130
        )
    task = (goal, k, replace(controls.shared_settings(workspace), seed=seed), seconds)
    finding = controls.seeded_result(
        workspace,
        "example found",
        task,
        asked,
        search=_find_example,
        repeats=lambda found: found.example is not None,
    )
    if finding and finding.example:
        _show_example(workspace, finding, finding.example)
    elif finding and finding.stopped:
        st.info(f"Stopped with nothing found among {counted(finding.tried, 'instance')}.")
    elif finding:
        st.warning(
            f"Nothing found in {seconds} s, among {counted(finding.tried, 'instance')}. That does "
            "not prove that there is none: try other sizes, another k or more time."
        )


def _choose_goal(workspace: Workspace, kind: str) -> Goal:
    if kind == _SHAPE:
        return ShowsShape(fields.choice(workspace, "example-shape", "Shape", SHAPES, width=180))
    winner = _choose_algorithm(workspace, "Winner", "li")
    return Beats(winner, _choose_algorithm(workspace, "Loser", "halldorsson"))


def _choose_algorithm(workspace: Workspace, label: str, default: str) -> str:
    key = f"example-{label}"
    return fields.choice(
        workspace, key, label, ALGORITHMS, default, format_func=title_of, width=240
    )


def _show_example(workspace: Workspace, finding: Finding, example: Instance) -> None:
    ended = "the search was stopped" if finding.stopped else "the time ran out"
    shrunk = "no set can be dropped" if finding.minimal else f"{ended} while shrinking it"
    st.success(
        plain(
            f"Found after {counted(finding.tried, 'instance')}: it has "
            f"{counted(len(example.sets), 'set')}, and {shrunk}. {example.watch_for}"
        )
    )
    controls.offer_instance(workspace, example)
