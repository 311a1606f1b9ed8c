"""The Stop button. It shows while a page waits, and ends every search and solver of that page.

A click starts a new run of the page beside the old one. The old one hears of it, winds up, and
leaves what it has found here for the new one.
"""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.runtime.scriptrunner import get_script_run_ctx

#: A new run of a page waits this long for the job of the old one to wind up.
_SECONDS_FOR_A_JOB = 5
KEEPS_FINDS = "keeps what has been found"


class Dropped(Exception):
    """Stop has ended a drawing, which is no use when half done."""


@dataclass
class Brake:
    """One for each tab. It holds plain values, since an old run may not touch the session."""

    #: Set from the click until a page has been drawn to its end.
    pressed: threading.Event = field(default_factory=threading.Event)
    #: By cache key, the results that a stop has cut short. No other visitor may get them.
    partial: dict[str, tuple[Any]] = field(default_factory=dict)
    #: The keys of those that the page now shows. The others are dropped at its end.
    in_use: set[str] = field(default_factory=set)
    #: The cache keys that a run of this tab is computing.
    computing: set[str] = field(default_factory=set)
    #: The last `pressed` that dropped a drawing. While it is in force, no other is begun.
    dropped_by: threading.Event | None = None
    #: Counts each time that work was cut short, or built on such work.
    cuts: int = 0
    #: Held by a job outside the cache until it has put down its result.
    job: threading.RLock = field(default_factory=threading.RLock)

    def condition(self) -> Callable[[], bool]:
        """For `stopping_when`. It hears of the next click, or of one that is still in force."""
        pressed = self.pressed

        def is_pressed() -> bool:
            self.cuts += pressed.is_set()
            return pressed.is_set()

        return is_pressed


def brake() -> Brake:
    if get_script_run_ctx(suppress_warning=True) is None:  # a download, made outside any page
        return Brake()
    found: Brake = st.session_state.setdefault("brake", Brake())
    return found


def press() -> None:
    brake().pressed.set()


def offering_stop(waiting: str, promise: str = KEEPS_FINDS) -> str:
    """A spinner's text. By its italics, shell.css knows that it should show the button."""
    return f"{waiting} *Stop {promise}.*"


def stop_button() -> DeltaGenerator:
    """At the top of each page; hidden until a spinner offers it. Returns a place for `release`."""
    own = brake()
    own.in_use.clear()
    if own.job.acquire(timeout=_SECONDS_FOR_A_JOB):
        own.job.release()
    st.button("Stop", key="stop-waiting", on_click=press, type="primary")
    return st.empty()


def offer_drawing() -> None:
    """In place of a drawing that was `Dropped`. Any new run of the page makes it."""
    st.info("Stopped before the picture was ready. What the search and HiGHS have found is kept.")
    st.button("Draw it", type="primary")


def release(place: DeltaGenerator) -> None:
    """At the end of each page. If it shows work that was cut short, offer to finish that."""
    own = brake()
    if own.pressed.is_set():
        own.pressed = threading.Event()
    for key in own.partial.keys() - own.in_use:
        del own.partial[key]
    if own.partial:
        place.button(
            "Stopped early. Finish",
            key="finish-stopped",
            on_click=own.partial.clear,
            help="This page shows what had been found when you pressed Stop. Compute the rest.",
        )
