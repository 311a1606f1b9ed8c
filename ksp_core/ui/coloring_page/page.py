"""The Color coding page: the idea, or one search at a step of the current run with its odds."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ksp_core.analysis.many_walks import many_walks
from ksp_core.analysis.trial_pair import TrialPair
from ksp_core.formats.lessons import DEFAULT_LESSON, lessons
from ksp_core.model.document import Open
from ksp_core.model.errors import InputError
from ksp_core.model.stopping import told_to_stop
from ksp_core.model.trace import Trace
from ksp_core.scenes.coloring.idea import idea_shown_on
from ksp_core.scenes.coloring.story import coloring_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.search.coloring.experiments import Experiment
from ksp_core.ui import fields, frame
from ksp_core.ui.cache import cached
from ksp_core.ui.coloring_page import controls
from ksp_core.ui.coloring_page.chart import show_hit_rates
from ksp_core.ui.coloring_page.counts import show_counts
from ksp_core.ui.coloring_page.views import IDEA, view_switch
from ksp_core.ui.export import export_menu
from ksp_core.ui.jobs import job
from ksp_core.ui.lesson_menu import lesson_menu
from ksp_core.ui.places import play
from ksp_core.ui.running import current_trace
from ksp_core.ui.shell import go_to, open_page
from ksp_core.ui.workspace import Workspace

_INTRODUCTION = (
    "It follows paths of sets, and there are too many to remember each one. So give every element "
    "a random color, and remember only the colors that a path has used. That is fast, but it "
    "takes luck, and so the search tries many colorings."
)


def show() -> None:
    with open_page("Color coding") as workspace:
        frame.introduction("How can a search find a long exchange quickly?", _INTRODUCTION)
        toolbar = frame.toolbar()
        with toolbar:
            view = view_switch(workspace)
        (_show_idea if view == IDEA else _show_own)(workspace, toolbar)


def _show_idea(workspace: Workspace, toolbar: DeltaGenerator) -> None:
    board = _idea()
    index = play(workspace, board, "coloring idea", "idea")
    with toolbar:
        export_menu(board, index, "coloring export")
        if st.button("Open this example in the explorer"):
            workspace.apply(Open(many_walks().instance))
            go_to("Explorer")


def _show_own(workspace: Workspace, toolbar: DeltaGenerator) -> None:
    with toolbar:
        lesson_menu(workspace)
    trace = current_trace(workspace)
    if not any(step.pattern for step in trace.steps):
        _offer_a_lesson(workspace, trace)
        return
    with toolbar:
        number = controls.pattern_menu(workspace, trace)
        beside_step = st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", width="content"
        )
        seed = controls.seed_field(workspace)
    pair = _pair(trace, number, seed, None)
    if pair:
        with beside_step:
            colors = controls.colors_field(workspace, pair.colors)
        if colors != pair.colors:
            pair = _pair(trace, number, seed, colors)
    if pair is None:
        st.info("Stopped before there was a trial to play.")
        return
    board = _storyboard(pair)
    search = fields.digest((trace.instance.fingerprint, number, pair.step.add, colors, seed))
    index = play(workspace, board, "coloring", search)
    with toolbar:
        export_menu(board, index, "coloring export")
    left, right = st.columns(2, gap="large")
    with right:
        show_counts(workspace, trace, pair)
    with left:
        show_hit_rates(pair)


@cached
def _idea() -> Storyboard:
    return idea_shown_on(many_walks())


@job("Running trials")
def _pair(trace: Trace, number: int, seed: int, colors: int | None) -> TrialPair | None:
    """With no colors given, it takes as many as can be played. None if Stop came too soon."""
    experiment = Experiment(trace, number, seed)
    try:
        if colors is None:
            return TrialPair.playable(experiment, trace.settings.colors)
        return TrialPair.of(experiment, colors)
    except InputError:  # it blames the instance's size
        if told_to_stop():
            return None
        raise


@job("Drawing the trials")
def _storyboard(pair: TrialPair) -> Storyboard:
    return coloring_storyboard(pair)


def _offer_a_lesson(workspace: Workspace, trace: Trace) -> None:
    settings = trace.settings
    why = "plain swaps did all the work, if there was any"
    if trace.stop == "budget":
        why = "it was cut short before it found one"
    if settings.record.colors_at_random or trace.stop == "colors":
        why = "either there is none, or no coloring showed one"
    if not settings.sizes(trace.instance).pattern_size:
        why = f"with these settings, {settings.record.title} does not look for any"
    st.info(
        f"Color coding searches for patterns, and this run has no step with one: {why}. "
        "In the Explorer, a smaller swap size or another start often leads to one."
    )
    lesson = lessons()[DEFAULT_LESSON]
    st.button(
        f"Open the lesson “{lesson.name}”",
        type="primary",
        on_click=workspace.apply,
        args=(Open(lesson),),
    )
