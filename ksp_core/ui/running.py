"""The current run. The search has a thread of its own, so it outlives reruns and page switches."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

import ksp_core
from ksp_core.analysis.moves import going_on
from ksp_core.analysis.optimum import Optimum, find_optimum
from ksp_core.model.branch import Branch
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import Settings
from ksp_core.model.stopping import stopping_when
from ksp_core.model.trace import Trace
from ksp_core.search import Progress
from ksp_core.ui.cache import cached, key_of
from ksp_core.ui.stopping import press
from ksp_core.ui.workspace import Workspace

#: The default, least and greatest time cap for HiGHS, in seconds.
SOLVER_SECONDS = (2.0, 0.1, 120.0)

_QUIET_SECONDS = 0.5
_POLL_SECONDS = 0.25
#: A search that nobody has watched for this long stops, keeping its steps.
_ABANDONED_SECONDS = 120


class _Search:
    def __init__(self, task: str, instance: Instance, settings: Settings) -> None:
        self.task, self.budget = task, settings.budget
        self.result: Future[Trace] = Future()
        self.progress: Progress | None = None
        self.watched = time.monotonic()
        self._stopped = False
        threading.Thread(target=self._run, args=(instance, settings), daemon=True).start()

    def stop(self) -> None:
        self._stopped = True

    def _run(self, instance: Instance, settings: Settings) -> None:
        try:
            with stopping_when(self._is_unwanted):
                self.result.set_result(ksp_core.run(instance, settings, self._note))
        except Exception as error:  # raised again in the page that waits for it
            self.result.set_exception(error)

    def _note(self, progress: Progress) -> None:
        self.progress = progress

    def _is_unwanted(self) -> bool:
        if time.monotonic() - self.watched > _ABANDONED_SECONDS:
            self.stop()
        return self._stopped


def current_trace(workspace: Workspace) -> Trace:
    """The run that the visitor follows. A long search shows its progress and can be stopped."""
    # One place for either, or the player below it would be made anew and leave full screen.
    place = st.empty()
    if workspace.branch and workspace.on_branch:
        return branch_trace(workspace, workspace.branch, place)
    return original_trace(workspace, place)


def original_trace(workspace: Workspace, place: DeltaGenerator) -> Trace:
    """The run of the workspace's settings, with no move of the visitor's."""
    if workspace.trace is not None and workspace.trace.branch is None:
        return workspace.trace
    task = key_of(workspace.instance, workspace.settings)
    trace = _searched("search", task, lambda: (workspace.instance, workspace.settings), place)
    if trace.limit in ("interrupt", "time") and workspace.trace is None:
        workspace.trace = trace
        del st.session_state["search"]
    return trace


def branch_trace(workspace: Workspace, branch: Branch, place: DeltaGenerator) -> Trace:
    """The run that goes on from the branch's last move."""
    instance, settings, trace = workspace.instance, workspace.settings, workspace.trace
    branch = replace(branch, original_size=len(original_trace(workspace, place).packing))
    if trace is None or trace.branch != branch:
        task = key_of(instance, settings, branch)
        trace = _searched(
            "branch search", task, partial(going_on, branch, instance, settings), place
        )
    return replace(trace, instance=instance, settings=settings, branch=branch)


def _searched(
    name: str, task: str, order: Callable[[], tuple[Instance, Settings]], place: DeltaGenerator
) -> Trace:
    """The result of the session's search of this name, which starts anew for another task."""
    search: _Search | None = st.session_state.get(name)
    if search is None or search.task != task:
        if search is not None:
            search.stop()
        search = st.session_state[name] = _Search(task, *order())
    if not wait([search.result], _QUIET_SECONDS).done:
        with place.container(horizontal=True, vertical_alignment="center"):
            _watch(search, name)
        place.empty()
    return search.result.result()


def solver_seconds(workspace: Workspace) -> float:
    return workspace.number("solver_seconds", *SOLVER_SECONDS)


def current_optimum(workspace: Workspace, trace: Trace) -> Optimum:
    """The optimum or its bounds. It is the same on every page, so that they agree on B."""
    optimum = _optimum(trace.instance, solver_seconds(workspace))
    if len(trace.packing) > optimum.lower:
        size = len(trace.packing)
        return replace(optimum, packing=trace.packing, lower=size, proved=size == optimum.upper)
    return optimum


@cached("HiGHS is looking for the optimum…", stoppable=True)
def _optimum(instance: Instance, seconds: float) -> Optimum:
    return find_optimum(instance, seconds)


def _watch(search: _Search, name: str) -> None:
    def stop() -> None:
        search.stop()
        press()  # HiGHS would come next

    bar = st.progress(0.0, "Searching…")
    st.button("Stop, and keep the steps so far", key=f"stop {name}", on_click=stop)
    while not wait([search.result], _POLL_SECONDS).done:
        search.watched = time.monotonic()
        share, text = 0.0, "Searching…"
        if progress := search.progress:
            share = min(1.0, progress.work / search.budget)
            found = counted(len(progress.steps), "improvement")
            text = f"Searching: {found} so far, size {progress.size:,}, {share:.0%} of the budget"
        bar.progress(share, text)
