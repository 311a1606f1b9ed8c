"""The one way for a page to do long work: in a thread, with its progress and a Stop button.

The page waits for the job. A click starts a new run of the page, which asks for the same job and
so waits for it in turn. A finished result is cached for all visitors. One that Stop has cut short
stays with this visitor, for as long as their page shows it.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ksp_core.model.stopping import reporting_to, stopping_when, unless_stopped
from ksp_core.ui import cache
from ksp_core.ui.stopping import Dropped, press
from ksp_core.ui.text import plain

P = ParamSpec("P")
T = TypeVar("T")

#: A job that is done by then shows no progress.
_QUIET_SECONDS = 0.5
_POLL_SECONDS = 0.25
#: A job that nobody has waited for in this long stops.
_ABANDONED_SECONDS = 120


class _Job:
    def __init__(self, key: str, work: Callable[[], Any], stop: threading.Event) -> None:
        self.key = key
        self.result: Future[Any] = Future()
        #: The share that is done, and a few words on it.
        self.progress = (0.0, "")
        self.wanted_until = time.monotonic() + _ABANDONED_SECONDS
        self.was_cut = False
        threading.Thread(target=self._run, args=(work, stop), daemon=True).start()

    def _run(self, work: Callable[[], Any], stop: threading.Event) -> None:
        def should_stop() -> bool:
            self.was_cut |= stop.is_set() or time.monotonic() > self.wanted_until
            return self.was_cut

        def note(share: float, text: str) -> None:
            self.progress = share, text

        try:
            with stopping_when(should_stop), reporting_to(note):
                self.result.set_result(cache.remembered(self.key, work))
        except Exception as error:  # raised again in the page that waits for it
            self.result.set_exception(error)


@dataclass
class Jobs:
    """Those of one browser tab."""

    #: Set from a click on Stop until a page has been drawn to its end.
    stop: threading.Event = field(default_factory=threading.Event)
    #: The unfinished job of each function. Asking it for another result cancels that one.
    running: dict[str, _Job] = field(default_factory=dict)
    #: By key, the results that Stop has cut short, and which of them this run of the page shows.
    cut_short: dict[str, Any] = field(default_factory=dict)
    shown: set[str] = field(default_factory=set)
    #: Where this run of the page shows progress. Callbacks and fragments have no such place.
    place: DeltaGenerator | None = None


def job(doing: str, *, whole: bool = False) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Make a function a job. It is keyed as by `cache.cached`, and may not call Streamlit.

    It tells of its progress by `stopping.report`, and on Stop returns what it has found. Work that
    is no use unless it is `whole`, such as a drawing, raises `Dropped` instead.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        name = f"{function.__module__}.{function.__qualname__}"

        @wraps(function)
        def result(*arguments: P.args, **named: P.kwargs) -> T:
            key, work = cache.key_of(name, arguments, named), partial(function, *arguments, **named)
            found: T = _result(name, key, partial(_whole, work) if whole else work, doing)
            return found

        return result

    return decorate


def begin_page() -> None:
    jobs = _jobs()
    jobs.shown.clear()
    jobs.place = st.container(key="job").empty()


def end_page(place: DeltaGenerator) -> None:
    """If the page shows work that was cut short, offer in this place to finish it."""
    jobs = _jobs()
    jobs.place = None
    if jobs.stop.is_set():
        jobs.stop = threading.Event()
    jobs.cut_short = {key: one for key, one in jobs.cut_short.items() if key in jobs.shown}
    if jobs.cut_short:
        place.button(
            "Stopped early. Finish",
            key="finish-jobs",
            on_click=jobs.cut_short.clear,
            help="This page shows what had been found when you pressed Stop. Compute the rest.",
        )


def _jobs() -> Jobs:
    """In a run of the page that a newer one has replaced, this raises and so ends it."""
    jobs: Jobs = st.session_state.setdefault("jobs", Jobs())
    return jobs


def _whole(work: Callable[[], T]) -> T:
    if found := unless_stopped(lambda: (work(),)):
        return found[0]
    raise Dropped


def _result(name: str, key: str, work: Callable[[], Any], doing: str) -> Any:
    if get_script_run_ctx(suppress_warning=True) is None:  # within another job, or a download
        return cache.remembered(key, work)
    jobs = _jobs()
    if found := cache.find(key):
        return found[0]
    if key not in jobs.cut_short:
        current = jobs.running.get(name)
        if current is None or current.key != key:
            if current:
                current.wanted_until = 0
            current = jobs.running[name] = _Job(key, work, jobs.stop)
        _wait_for(current, doing, jobs)
        _jobs().running.pop(name, None)
        if not current.was_cut:
            return current.result.result()
        jobs.cut_short[key] = current.result.result()
    jobs.shown.add(key)
    return jobs.cut_short[key]


def _wait_for(current: _Job, doing: str, jobs: Jobs) -> None:
    def stop() -> None:
        jobs.stop.set()
        press()

    place, bar, seconds = jobs.place, None, _QUIET_SECONDS
    while not wait([current.result], seconds).done:
        current.wanted_until, seconds = time.monotonic() + _ABANDONED_SECONDS, _POLL_SECONDS
        if place and not bar:
            row = place.container(horizontal=True, vertical_alignment="center")
            bar = row.empty()
            row.button("Stop", key=f"stop {current.key}", on_click=stop, type="primary")
        if bar:
            share, text = current.progress
            bar.progress(min(share, 1.0), plain(text or doing))
    if place and bar:
        place.empty()
