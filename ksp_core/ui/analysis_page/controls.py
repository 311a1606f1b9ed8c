"""The Analysis page's toolbar. Each control keeps its value in the workspace, and so in a link."""

from typing import Any

import streamlit as st

from ksp_core.analysis.layers import DEFAULT_EPSILON
from ksp_core.model.trace import Trace
from ksp_core.ui import fields
from ksp_core.ui.running import current_optimum
from ksp_core.ui.step_menu import step_menu
from ksp_core.ui.workspace import Workspace

#: The field that says that the visitor asked for the end of this run, by a digest of the run.
_AT_END = "analysis_at_end"
#: The proof bounds nothing from 1/2 on.
_EPSILON_RANGE = (0.001, 0.49)


def packing_menu(workspace: Workspace, trace: Trace, rival_size: int) -> tuple[str, ...]:
    """The end of a run that caught up with B has nothing to prove, so it must be asked for."""
    last = len(trace.steps)
    shown, run = min(workspace.step, last), fields.digest((trace.instance.fingerprint, last))
    if shown == last and fields.recall(workspace, _AT_END) != run:
        behind = (step for step, size in enumerate(trace.size_by_step) if size < rival_size)
        shown = max(behind, default=last)

    def chosen(step: int) -> None:
        fields.keep(workspace, _AT_END, run if step == last else None)

    def describe(step: int) -> str:
        start = "after your move" if trace.branch else "the start"
        moment = f"after step {step:,}" if step else start
        return f"A: {moment} ({trace.size_by_step[step]:,})"

    step_menu(workspace, "The packing A", range(last + 1), shown, describe, on_choose=chosen)
    return trace.packing_after(shown)


def reference_menu(workspace: Workspace, trace: Trace) -> tuple[str, ...]:
    optimum = current_optimum(workspace, trace)
    found = f"an optimum ({optimum.text})"
    if not optimum.proved:
        found = f"best found ({optimum.lower:,})"
    reference = trace.instance.reference
    look: dict[str, Any] = {"label_visibility": "collapsed", "width": 230}
    if reference is None:
        st.selectbox("The rival B", [f"B: {found}"], **look)
        return optimum.packing
    labels = {False: f"B: the file's reference ({len(reference):,})", True: f"B: {found}"}
    is_optimum = fields.choice(
        workspace, "analysis_optimum", "The rival B", labels, format_func=labels.get, **look
    )
    return optimum.packing if is_optimum else reference


def epsilon_field(workspace: Workspace) -> float:
    look: dict[str, Any] = {"beside": True, "step": 0.05, "format": "%g", "width": 130}
    return fields.number(
        workspace, "analysis_epsilon", "ε", DEFAULT_EPSILON, *_EPSILON_RANGE, **look
    )
