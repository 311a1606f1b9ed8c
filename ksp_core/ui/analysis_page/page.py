"""The Analysis page: why the ratios hold, for the packing at any step of the current run."""

import streamlit as st

from ksp_core.analysis.layers import DEFAULT_EPSILON
from ksp_core.analysis.moves import BranchPoint
from ksp_core.model.improvement import Improvement
from ksp_core.model.trace import Trace
from ksp_core.scenes.proof.captions import unsettled
from ksp_core.ui import frame
from ksp_core.ui.analysis_page import controls
from ksp_core.ui.analysis_page.study import study_of
from ksp_core.ui.analysis_page.views import VIEWS, view_switch
from ksp_core.ui.export import export_menu
from ksp_core.ui.lesson_menu import lesson_menu
from ksp_core.ui.running import current_optimum, current_trace, solver_seconds
from ksp_core.ui.shell import open_page
from ksp_core.ui.workspace import Workspace

_MORE_TIME = "Choose an earlier A, or raise “HiGHS cap” in the Explorer’s settings."


def show() -> None:
    with open_page("Analysis") as workspace:
        introduction = st.container()
        toolbar = frame.toolbar()
        with toolbar:
            lesson_menu(workspace)
        view_bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        with view_bar.container(key="optional-views", width="content"):
            view = VIEWS[view_switch(workspace)]
        with introduction:
            frame.introduction(view.question, view.answer)
        trace = current_trace(workspace)
        first = toolbar.container(width="content")
        with toolbar:
            reference = controls.reference_menu(workspace, trace)
        with first:
            packing = controls.packing_menu(workspace, trace, len(reference))
        with toolbar:
            epsilon = controls.epsilon_field(workspace) if view.reads_epsilon else DEFAULT_EPSILON
        doubt = _doubt(workspace, trace, packing, reference)
        study = study_of(trace.instance, packing, reference, epsilon, doubt)
        shown = view.show(workspace, study, view_bar)
        with toolbar:
            export_menu(shown.board, shown.scene, "analysis export")
            if shown.improvement:
                st.button(
                    "Apply the improvement",
                    type="primary",
                    help="Make it as your own move. The Explorer keeps the original run too.",
                    on_click=_apply,
                    args=(workspace, trace, len(packing), shown.improvement),
                )


def _doubt(
    workspace: Workspace, trace: Trace, packing: tuple[str, ...], reference: tuple[str, ...]
) -> str:
    optimum = current_optimum(workspace, trace)
    doubt = unsettled(optimum, solver_seconds(workspace), len(packing))
    return f"{doubt} {_MORE_TIME}" if doubt and reference == optimum.packing else ""


def _apply(workspace: Workspace, trace: Trace, size: int, step: Improvement) -> None:
    workspace.branch = BranchPoint(trace, trace.size_by_step.index(size)).branch(step.add)
    workspace.follow(True)
