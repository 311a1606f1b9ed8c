"""The Compare page: the algorithms side by side, their known ratios, and a finder of examples."""

import streamlit as st

from ksp_core.analysis.compare_tables import theorem_rows
from ksp_core.scenes.charts import known_ratios
from ksp_core.ui import fields, widgets
from ksp_core.ui.compare_page import controls
from ksp_core.ui.compare_page.examples import show_example_finder
from ksp_core.ui.compare_page.runs import show_runs
from ksp_core.ui.compare_page.sweep import show_sweep
from ksp_core.ui.compare_page.worst_cases import show_stored_finds
from ksp_core.ui.player import show_chart
from ksp_core.ui.shell import open_page
from ksp_core.ui.workspace import Workspace


def _show_known_ratios(workspace: Workspace) -> None:
    st.markdown(
        "The worst case of each method, for k ≥ 3; lower is better. The ratios k/2 and (k+1)/3 "
        "are limits, approached as the improvements grow. A run at small sizes earns a weaker one."
    )
    chart, finds = st.columns(2, gap="medium")
    with chart:
        show_chart(known_ratios(), "known ratios")
    with finds:
        show_stored_finds(workspace)
    controls.show_table(theorem_rows())


_TABS = {
    "This instance": show_runs,
    "Many instances": show_sweep,
    "Known ratios": _show_known_ratios,
    "Find me an example": show_example_finder,
}


def show() -> None:
    with open_page("Compare") as workspace:
        widgets.introduction(
            "What does each new idea gain, and what does it cost?",
            "All these algorithms improve a packing until they are stuck. They differ in which "
            "improvements they can see.",
        )
        title, tab = fields.tabs(workspace, "compare_tab", _TABS)
        with tab, st.container(gap="xsmall"):
            _TABS[title](workspace)
