"""The Color coding page: one search of CITC at a step of the current run, and its odds."""

import streamlit as st

from ksp_core.formats.lessons import DEFAULT_LESSON, lessons
from ksp_core.model.settings import ALGORITHMS
from ksp_core.model.trace import Trace
from ksp_core.scenes.coloring import coloring_storyboard
from ksp_core.scenes.coloring.story import Story
from ksp_core.scenes.scene import Storyboard
from ksp_core.search.coloring.experiments import Experiment
from ksp_core.ui import fields, frame
from ksp_core.ui.cache import cached
from ksp_core.ui.coloring_page import controls
from ksp_core.ui.coloring_page.chart import show_hit_rates
from ksp_core.ui.coloring_page.counts import show_counts
from ksp_core.ui.export import export_menu
from ksp_core.ui.lesson_menu import lesson_menu
from ksp_core.ui.places import play
from ksp_core.ui.running import current_trace
from ksp_core.ui.shell import open_page
from ksp_core.ui.workspace import Workspace

_INTRODUCTION = (
    "Remembering which sets it has used takes too long. Color coding gives each element a random "
    "color and remembers only the colors, which is fast, but misses a pattern in which a color "
    "repeats. Watch one trial of this search, the paper's CITC, fail and another succeed, then "
    "scroll down for the odds."
)


def show() -> None:
    with open_page("Color coding") as workspace:
        frame.introduction("How can a search find a long pattern quickly?", _INTRODUCTION)
        toolbar = frame.toolbar()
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
        story = _story(trace, number, seed, None)
        with beside_step:
            colors = controls.colors_field(workspace, story.colors)
        if colors != story.colors:
            story = _story(trace, number, seed, colors)
        board = _storyboard(story)
        search = fields.digest((trace.instance.fingerprint, number, story.step.add, colors, seed))
        index = play(workspace, board, "coloring", search)
        with toolbar:
            export_menu(board, index, "coloring export")
        left, right = st.columns(2, gap="large")
        with right:
            show_counts(workspace, trace, story)
        with left:
            show_hit_rates(story)


@cached("Running trials…")
def _story(trace: Trace, number: int, seed: int, colors: int | None) -> Story:
    """With no colors given, it takes as many as can be played."""
    experiment = Experiment(trace, number, seed)
    if colors is None:
        return Story.playable(experiment, trace.settings.colors)
    return Story.of(experiment, colors)


@cached("Drawing the trials…")
def _storyboard(story: Story) -> Storyboard:
    return coloring_storyboard(story)


def _offer_a_lesson(workspace: Workspace, trace: Trace) -> None:
    settings = trace.settings
    why = "plain swaps did all the work, if there was any"
    if trace.stop == "budget":
        why = "it was cut short before it found one"
    if settings.record.colors_at_random or trace.stop == "colors":
        why = "either there is none, or no coloring showed one"
    if not settings.sizes(trace.instance).pattern_size:
        why = f"with these settings, {ALGORITHMS[settings.algorithm]} does not look for any"
    st.info(
        f"Color coding searches for patterns, and this run has no step with one: {why}. "
        "In the Explorer, LI with a smaller swap size or another start often meets one."
    )
    lesson = lessons()[DEFAULT_LESSON]
    st.button(
        f"Open the lesson “{lesson.name}”", type="primary", on_click=workspace.open, args=(lesson,)
    )
