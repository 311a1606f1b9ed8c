"""What a page hears of the user's own move, and what it says back."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.prose import shortened
from ksp_core.scenes.scene import Storyboard

#: Hears of the index of a scene, and the sets picked there.
Listener = Callable[[int, tuple[str, ...]], None]


class Advice(NamedTuple):
    """What only a search can say of a pick. render/player/move.js shows it."""

    text: str = ""
    #: The improvements to choose from: a line for each, with its sets.
    offers: tuple[tuple[str, tuple[str, ...]], ...] = ()
    heading: str = ""
    #: One scene, with a close-up of the pick, or a position that brings its sets into sight.
    view: Storyboard | None = None


def objection_to(picked: tuple[str, ...], graph: ConflictGraph) -> str:
    """Why a typed name cannot be picked, or nothing if all can."""
    for name in picked:
        if name not in graph.instance.sets:
            return f"There is no set called {shortened(name, 40)}."
        if name in graph.packed:
            return f"{name} is packed, so pick among the others."
    return ""


class Host(NamedTuple):
    """The listeners and the buttons' functions run before the page does."""

    advise: Callable[[int, tuple[str, ...]], Advice] | None = None
    on_change: Listener | None = None
    on_check: Listener | None = None
    on_apply: Listener | None = None
    #: More buttons beside "Your move": their text, and what to call with the scene's index.
    buttons: Mapping[str, Callable[[int], None]] = {}
    #: What opens the lesson before this one, at −1, and the one after it, at 1.
    lessons: Mapping[int, Callable[[], None]] = {}


NO_HOST = Host()


class Reports:
    """What the component of this key has reported since the storyboard was loaded for a visit."""

    def __init__(self, host: Host, key: str, visit: int, scene_count: int) -> None:
        self._host, self._key, self._visit, self._scene_count = host, key, visit, scene_count
        self._listeners: dict[str, Listener | None] = {
            "pick": host.on_change,
            "check": host.on_check,
            "apply": host.on_apply,
            "press": self._press,
            "lesson": self._open_lesson,
        }

    @property
    def heard(self) -> list[str]:
        """The events worth reporting."""
        wanted = [event for event, listener in self._listeners.items() if listener]
        return wanted + ["pick"] * bool(self._host.advise)

    @property
    def callbacks(self) -> dict[str, Any]:
        return {f"on_{event}_change": partial(self._deliver, event) for event in self._listeners}

    def advice(self, pack: Callable[[Storyboard], str]) -> dict[str, Any] | None:
        """On the latest pick."""
        if not (self._host.advise and (pick := self._latest("pick"))):
            return None
        advice = self._host.advise(*pick)
        view = pack(advice.view) if advice.view else ""
        return {**advice._asdict(), "view": view, "scene": pick[0], "about": pick[1]}

    def _latest(self, event: str) -> tuple[int, tuple[str, ...]] | None:
        match st.session_state.get(self._key, {}).get(event):
            case [self._visit, int(index), list(words), _] if index in range(self._scene_count):
                return index, tuple(map(str, words))
        return None

    def _deliver(self, event: str) -> None:
        if (listener := self._listeners[event]) and (report := self._latest(event)):
            listener(*report)

    def _press(self, index: int, texts: tuple[str, ...]) -> None:
        for text in self._host.buttons.keys() & texts:
            self._host.buttons[text](index)

    def _open_lesson(self, _index: int, directions: tuple[str, ...]) -> None:
        for direction, open_lesson in self._host.lessons.items():
            if str(direction) in directions:
                open_lesson()
