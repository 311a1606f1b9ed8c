"""The explorer: choose an instance and settings, then step through the run."""

from collections.abc import Callable

import streamlit as st

from ksp_core.analysis.optimum import Optimum
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer import explorer_storyboard, parts_of
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui.address import write_address
from ksp_core.ui.digests import digest_of
from ksp_core.ui.export import export_menu
from ksp_core.ui.generate import generator_form
from ksp_core.ui.lesson_menu import lesson_menu
from ksp_core.ui.player import show_player
from ksp_core.ui.running import current_optimum, current_trace, solver_seconds
from ksp_core.ui.settings_form import settings_form, settings_summary
from ksp_core.ui.shell import open_page
from ksp_core.ui.step_menu import step_menu
from ksp_core.ui.text import plain
from ksp_core.ui.upload import paste_box, upload_box
from ksp_core.ui.workspace import Workspace

#: In `Workspace.extras`: a step, and how many scenes the visitor is past its landing.
_BEAT = "explorer_beat"
_LAST_BEAT = 99


def show() -> None:
    with open_page("Explorer") as workspace:
        toolbar = st.container(horizontal=True, vertical_alignment="center", key="toolbar")
        with toolbar:
            lesson_menu(workspace)
            _open_menu(workspace)
            # A new key closes the menu once its work is done.
            key = f"settings menu {workspace.revision}"
            menu = st.popover(settings_summary(workspace), key=key, on_change="rerun")
            if menu.open:
                with menu, st.container(width=620):
                    settings_form(workspace)
        trace = current_trace(workspace)
        parts = parts_of(trace)
        part = _part_at(workspace.step, parts)
        optimum = current_optimum(workspace, trace)
        board = _storyboard(trace, part, optimum, solver_seconds(workspace))
        _play(workspace, board, parts, part)
        with toolbar:
            export_menu(board, _scene_index(board, workspace), "explorer export", trace)
            if len(parts) > 1:
                _part_menu(workspace, parts, part)
            elif notes := workspace.instance.notes:
                st.caption(plain(notes[0]), help=plain("\n".join(notes[1:])) or None)


@st.fragment
def _play(workspace: Workspace, board: Storyboard, parts: list[range], part: range) -> None:
    """A fragment, so that a whole class can step without the rest of the page running again."""
    if _part_at(workspace.step, parts) != part:
        st.rerun()

    def turn(direction: int) -> None:
        workspace.step = part.stop if direction > 0 else part.start - 1

    index = show_player(
        board,
        "explorer",
        scene=_scene_index(board, workspace),
        story=workspace.revision,
        on_turn=turn,
        turns=(-1,) * (part != parts[0]) + (1,) * (part != parts[-1]),
    )
    workspace.step = board.scenes[index].step
    workspace.extras[_BEAT] = [workspace.step, index - _landing(board, workspace.step)]
    write_address(workspace)


def _part_at(step: int, parts: list[range]) -> range:
    return next((part for part in parts if step < part.stop), parts[-1])


def _open_menu(workspace: Workspace) -> None:
    menu = st.popover("Open or generate", key="open menu", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=620):
        upload, paste, generate = st.tabs(["Upload", "Paste", "Generate"])
        with upload:
            upload_box(workspace)
        with paste:
            paste_box(workspace)
        with generate:
            generator_form(workspace, "explorer generator")


def _part_menu(workspace: Workspace, parts: list[range], part: range) -> None:
    def describe(first: int) -> str:
        return f"Steps {first:,}–{_part_at(first, parts)[-1]:,} of {parts[-1][-1]:,}"

    def to_the_end() -> None:
        workspace.step = parts[-1].stop
        workspace.extras[_BEAT] = [workspace.step, _LAST_BEAT]

    firsts = [one.start for one in parts]
    step_menu(workspace, "Steps on the timeline", firsts, part.start, describe, width=220)
    if part != parts[-1]:  # the last part has this button in the player
        st.button("Why did it stop?", on_click=to_the_end)


def _storyboard(trace: Trace, part: range, optimum: Optimum, seconds: float) -> Storyboard:
    run = (trace.instance.fingerprint, trace.settings, trace.start, trace.steps)
    ending = (trace.stop, trace.limit, trace.proved, trace.upper_bound, trace.replayed)
    digest = digest_of((run, ending, part, optimum, seconds))
    return _cached_storyboard(digest, lambda: explorer_storyboard(trace, part, optimum, seconds))


# Keyed by content, so a class shares one drawing of a lesson and nobody can reach another's.
@st.cache_resource(max_entries=40, show_spinner="Drawing the steps…")
def _cached_storyboard(digest: str, _draw: Callable[[], Storyboard]) -> Storyboard:
    return _draw()


def _landing(board: Storyboard, step: int) -> int:
    landings = [index for index, scene in enumerate(board.scenes) if scene.landing]
    return next((index for index in landings if board.scenes[index].step >= step), landings[-1])


def _scene_index(board: Storyboard, workspace: Workspace) -> int:
    landing = _landing(board, workspace.step)
    match workspace.extras.get(_BEAT):
        case [workspace.step, int(offset)]:
            step = board.scenes[landing].step
            beats = [index for index, scene in enumerate(board.scenes) if scene.step == step]
            return max(beats[0], min(landing + offset, beats[-1]))
    return landing
