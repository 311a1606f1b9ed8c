"""The Analysis page: the proof of the ratio, for the packing at any step of the current run."""

from dataclasses import replace

import streamlit as st

from ksp_core.analysis.ledger import Ledger
from ksp_core.model.improvement import Improvement
from ksp_core.model.trace import Trace
from ksp_core.scenes.proof.narration import unsettled
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui.analysis_page import controls
from ksp_core.ui.analysis_page.ledger import show_ledger
from ksp_core.ui.analysis_page.study import study_of
from ksp_core.ui.export import export_menu
from ksp_core.ui.lesson_menu import lesson_menu
from ksp_core.ui.places import play
from ksp_core.ui.running import current_optimum, current_trace, solver_seconds
from ksp_core.ui.shell import open_page
from ksp_core.ui.workspace import Workspace

_INTRODUCTION = (
    "Why is a local optimum never far from the best? The proof sets the packing A against a "
    "rival B, sorts the sets of B by how many sets of A they meet, and counts the conflicts from "
    "both sides. Here it runs on your own instance, and where a premise fails it hands you an "
    "improvement."
)
_MORE_TIME = "Choose an earlier A, or raise “HiGHS cap” in the Explorer’s settings."


def show() -> None:
    with open_page("Analysis") as workspace:
        st.markdown(_INTRODUCTION)
        toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        with toolbar:
            lesson_menu(workspace)
        trace = current_trace(workspace)
        with toolbar:
            packing = controls.packing_menu(workspace, trace)
            reference = controls.reference_menu(workspace, trace)
            epsilon = controls.epsilon_field(workspace)
            view = controls.view_switch(workspace)
        doubt = _doubt(workspace, trace, packing, reference)
        study = study_of(trace.instance, packing, reference, epsilon, doubt)

        if view == controls.LEDGER and study.proof.layering.b:
            index, (board, step) = 0, show_ledger(workspace, study)
        else:
            board = study.board
            # A change of ε keeps the visitor's place, and a change of packing starts over.
            index = play(workspace, board, "analysis", study.digest)
            step = _revealed_at(study.ledger, board, index)
        with toolbar:
            export_menu(board, index, "analysis export")
            if step:
                st.button(
                    "Continue from it",
                    type="primary",
                    help="Make the improvement, and start a new run from there.",
                    on_click=_continue_from,
                    args=(workspace, packing, step),
                )


def _doubt(
    workspace: Workspace, trace: Trace, packing: tuple[str, ...], reference: tuple[str, ...]
) -> str:
    optimum = current_optimum(workspace, trace)
    doubt = unsettled(optimum, solver_seconds(workspace), len(packing))
    return f"{doubt} {_MORE_TIME}" if doubt and reference == optimum.packing else ""


def _revealed_at(ledger: Ledger, board: Storyboard, index: int) -> Improvement | None:
    scene = board.scenes[index]
    return ledger.failures[scene.beat].improvement if "improvement" in scene.front else None


def _continue_from(workspace: Workspace, packing: tuple[str, ...], step: Improvement) -> None:
    instance = workspace.instance
    start = instance.in_order(set(packing).difference(step.remove).union(step.add))
    settings = replace(workspace.settings, start="file")
    workspace.edit(replace(instance, start=start, watch_for=""), settings)
