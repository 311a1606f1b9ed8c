"""The Analysis page: why the ratios hold, for the packing at any step of the current run."""

from typing import Any

import streamlit as st

from ksp_core.analysis.moves import BranchPoint
from ksp_core.analysis.study import Study
from ksp_core.model.document import Move
from ksp_core.model.trace import Trace
from ksp_core.ui import fields, widgets
from ksp_core.ui.analysis_page.ledger import LEDGER, show_ledger
from ksp_core.ui.analysis_page.lemma import show_lemma
from ksp_core.ui.analysis_page.tabs import Tab, shared, show_ladder, show_views
from ksp_core.ui.export import export_menu
from ksp_core.ui.menus import lesson_menu, step_menu
from ksp_core.ui.running import current_optimum, current_trace, solver_seconds
from ksp_core.ui.shell import open_page
from ksp_core.ui.workspace import Workspace
from ksp_core.views.registry import LADDER, LEMMA, VIEWS, Topic

#: The topics that have controls of their own.
_OWN_CONTROLS = {LADDER: show_ladder, LEMMA: show_lemma, LEDGER: show_ledger}
_MORE_TIME = "Choose an earlier A, or raise “HiGHS cap” in the Explorer’s settings."

#: The field that says that the visitor asked for the end of this run, by a digest of the run.
_AT_END = "analysis_at_end"


def show() -> None:
    with open_page("Analysis") as workspace:
        introduction = st.container()
        toolbar = widgets.toolbar()
        with toolbar:
            lesson_menu(workspace)
        view_bar = widgets.row(gap="xsmall")
        with view_bar.container(key="optional-views", width="content"):
            topic = _topic_switch(workspace)
        with introduction:
            widgets.introduction(topic.question, topic.answer)
        trace = current_trace(workspace)
        first = toolbar.container(width="content")
        with toolbar:
            reference = _reference_menu(workspace, trace)
        with first:
            packing = _packing_menu(workspace, trace, len(reference))
        doubt = _doubt(workspace, trace, packing, reference)
        sizes = workspace.settings.sizes(workspace.instance)
        reach = max(sizes.swap_size, sizes.pattern_size)
        study = shared(Study(trace.instance, packing, reference, reach=reach, doubt=doubt))
        shown = _OWN_CONTROLS.get(topic, show_views)(
            Tab(workspace, topic, study, toolbar, view_bar)
        )
        with toolbar:
            export_menu(shown.board, shown.scene, "analysis export")
            if shown.offers:
                st.button(
                    "Apply the improvement",
                    type="primary",
                    help="Make it as your own move. The Explorer keeps the original run too.",
                    on_click=_apply,
                    args=(workspace, trace, len(packing), shown.offers),
                )


def _topic_switch(workspace: Workspace) -> Topic:
    known = (*(view.topic for view in VIEWS.values()), LEDGER)
    topics = {topic.name: topic for topic in known if topic.page == "Analysis"}
    look: dict[str, Any] = {"format_func": lambda name: topics[name].title, "wrap": True}
    return topics[fields.choice(workspace, "analysis_view", "View", topics, buttons=True, **look)]


def _doubt(
    workspace: Workspace, trace: Trace, packing: tuple[str, ...], reference: tuple[str, ...]
) -> str:
    optimum = current_optimum(workspace, trace)
    doubt = optimum.doubt(solver_seconds(workspace), len(packing))
    return f"{doubt} {_MORE_TIME}" if doubt and reference == optimum.packing else ""


def _apply(workspace: Workspace, trace: Trace, size: int, add: tuple[str, ...]) -> None:
    workspace.apply(Move(BranchPoint(trace, trace.size_by_step.index(size)).branch(add)))


def _packing_menu(workspace: Workspace, trace: Trace, rival_size: int) -> tuple[str, ...]:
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


def _reference_menu(workspace: Workspace, trace: Trace) -> tuple[str, ...]:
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
