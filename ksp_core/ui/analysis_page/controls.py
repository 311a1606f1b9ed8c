"""The Analysis page's toolbar. Each control keeps its value in the workspace, and so in a link."""

import streamlit as st

from ksp_core.analysis.layers import DEFAULT_EPSILON
from ksp_core.model.trace import Trace
from ksp_core.ui.running import current_optimum
from ksp_core.ui.step_menu import step_menu
from ksp_core.ui.workspace import Workspace

WATCH, LEDGER = "Watch", "Ledger"

#: The proof bounds nothing from 1/2 on.
_EPSILON_RANGE = (0.001, 0.49)


def packing_menu(workspace: Workspace, trace: Trace) -> tuple[str, ...]:
    shown = min(workspace.step, len(trace.steps))

    def describe(step: int) -> str:
        moment = f"after step {step:,}" if step else "the start"
        return f"A: {moment} ({trace.size_by_step[step]:,})"

    step_menu(workspace, "The packing A", range(len(trace.steps) + 1), shown, describe)
    return trace.packing_after(shown)


def reference_menu(workspace: Workspace, trace: Trace) -> tuple[str, ...]:
    optimum = current_optimum(workspace, trace)
    found = f"an optimum ({optimum.text})"
    if not optimum.proved:
        found = f"best found ({optimum.lower:,})"
    labels, packings = {"optimum": found}, {"optimum": optimum.packing}
    if (reference := trace.instance.reference) is not None:
        labels = {"reference": f"the file's reference ({len(reference):,})", **labels}
        packings["reference"] = reference
    choices = list(labels)
    choice = st.selectbox(
        "The rival B",
        choices,
        len(choices) - 1 if workspace.extras.get("analysis_optimum") is True else 0,
        lambda choice: f"B: {labels[choice]}",
        f"analysis reference {workspace.revision} {found}",
        label_visibility="collapsed",
        width=230,
    )
    if reference is not None:
        workspace.extras["analysis_optimum"] = choice == "optimum"
    return packings[choice]


def epsilon_field(workspace: Workspace) -> float:
    st.markdown("ε", width="content")
    epsilon = st.number_input(
        "ε",
        *_EPSILON_RANGE,
        float(workspace.number("analysis_epsilon", DEFAULT_EPSILON, *_EPSILON_RANGE)),
        step=0.05,
        format="%g",
        key="analysis epsilon",
        label_visibility="collapsed",
        width=130,
    )
    # Stepping by 0.05 leaves float dust, which the exact stop rule would notice.
    epsilon = workspace.extras["analysis_epsilon"] = round(epsilon, 6)
    return epsilon


def view_switch(workspace: Workspace) -> str:
    view = st.segmented_control(
        "View",
        (WATCH, LEDGER),
        default=LEDGER if workspace.extras.get("analysis_view") == LEDGER else WATCH,
        required=True,
        key="analysis view",
        label_visibility="collapsed",
    )
    workspace.extras["analysis_view"] = view
    return view
