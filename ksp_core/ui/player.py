"""The player as a Streamlit component. Stepping stays in the browser, which only reports back."""

import hashlib
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.prose import shortened
from ksp_core.render.exports import picture_file
from ksp_core.render.html import player_script, player_style
from ksp_core.render.player.wire import storyboard_json
from ksp_core.render.scripts import linked
from ksp_core.scenes.scene import Picture, Storyboard
from ksp_core.scenes.story import Story
from ksp_core.ui.cache import cached
from ksp_core.ui.widgets import download, slug

#: Hears of the index of a scene, and the sets picked there.
Listener = Callable[[int, tuple[str, ...]], None]

#: Holds the key of the player that brings the script for all. Each run of a page forgets it.
FIRST_PLAYER = "first player"

_ANNOUNCE = 'export default () => { dispatchEvent(new Event("ksp-player-ready")); };'
_MOUNT = linked("ui/player.js")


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


class PlayerHooks(NamedTuple):
    """What a page hears from its player. All but `advise` run before the page does."""

    advise: Callable[[int, tuple[str, ...]], Advice] | None = None
    on_change: Listener | None = None
    on_check: Listener | None = None
    on_apply: Listener | None = None
    #: Hears the key of each item that is clicked.
    on_click: Callable[[str], None] | None = None
    #: More buttons beside "Your move": their text, and what to call with the scene's index.
    buttons: Mapping[str, Callable[[int], None]] = {}
    #: What to call when the user steps off the storyboard's start, at −1, and off its end, at 1.
    turns: Mapping[int, Callable[[], None]] = {}
    #: What opens the lesson before this one, at −1, and the one after it, at 1.
    lessons: Mapping[int, Callable[[], None]] = {}


NO_HOOKS = PlayerHooks()


class _PlayerEvents:
    """What the component of this key has reported since the storyboard was loaded for a visit."""

    def __init__(self, hooks: PlayerHooks, key: str, visit: int, scene_count: int) -> None:
        self._hooks, self._key, self._visit, self._scene_count = hooks, key, visit, scene_count
        self._listeners: dict[str, Listener | None] = {
            "pick": hooks.on_change,
            "check": hooks.on_check,
            "apply": hooks.on_apply,
            "press": self._press,
            "turn": partial(_go, hooks.turns),
            "lesson": partial(_go, hooks.lessons),
        }

    @property
    def heard(self) -> list[str]:
        """The events worth reporting."""
        wanted = [event for event, listener in self._listeners.items() if listener]
        if self._hooks.advise:
            wanted.append("pick")
        if self._hooks.on_click:
            wanted.append("click")
        return wanted

    @property
    def callbacks(self) -> dict[str, Any]:
        return {f"on_{event}_change": partial(self._deliver, event) for event in self._listeners}

    def advice(self) -> dict[str, Any] | None:
        """On the latest pick."""
        if not (self._hooks.advise and (pick := self._latest("pick"))):
            return None
        advice = self._hooks.advise(*pick)
        view = _pack(advice.view).text if advice.view else ""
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
        for text in self._hooks.buttons.keys() & texts:
            self._hooks.buttons[text](index)


def _go(ways: Mapping[int, Callable[[], None]], _index: int, directions: tuple[str, ...]) -> None:
    for direction, go in ways.items():
        if str(direction) in directions:
            go()


class _Packed(NamedTuple):
    text: str
    digest: str


def show_player(
    board: Storyboard,
    key: str,
    *,
    scene: int = 0,
    story: object = None,
    hooks: PlayerHooks = NO_HOOKS,
) -> int:
    """Show a storyboard, and return the index of the scene that the user is at.

    The player opens at `scene` when it first appears and whenever the storyboard or `story`
    changes. It fills the rest of the window.
    """
    packed = _pack(board)
    memory: dict[str, Any] = st.session_state.setdefault(f"{key} memory", {})
    if key not in st.session_state or memory.get("shown") != (packed.digest, story):
        # The browser's later position is never echoed, or it would race with the user's keys.
        opening = max(0, min(scene, len(board.scenes) - 1))
        memory.update(
            shown=(packed.digest, story), opening=opening, visit=memory.get("visit", 0) + 1
        )

    def deliver_clicks() -> None:
        # Clicks can outrun reruns, so the browser reports its recent ones, each with its time.
        for time, item in st.session_state[key].get("clicks") or ():
            if hooks.on_click and time > memory.get("last click", 0):
                memory["last click"] = time
                hooks.on_click(item)

    events = _PlayerEvents(hooks, key, memory["visit"], len(board.scenes))
    # Registering is cheap, and a registry belongs to one running server.
    library = st.components.v2.component("ksp_library", js=player_script() + _ANNOUNCE)
    player = st.components.v2.component("ksp_player", js=_MOUNT, css=player_style())
    with st.container(gap=None):
        if st.session_state.setdefault(FIRST_PLAYER, key) == key:
            library(key=f"library-of-{key}")
        state = player(
            key=key,
            data={
                "board": packed.text,
                "visit": memory["visit"],
                "opening": memory["opening"],
                "hears": events.heard,
                "buttons": list(hooks.buttons),
                "lessons": list(hooks.lessons),
                "advice": events.advice(),
                "turns": list(hooks.turns),
            },
            on_position_change=lambda: None,
            on_clicks_change=deliver_clicks,
            **events.callbacks,
        )
    visit, index = state.get("position") or (None, 0)
    reported = visit == memory["visit"] and index in range(len(board.scenes))
    return int(index if reported else memory["opening"])


def show_chart(picture: Picture, key: str) -> None:
    """A picture alone, as high as it was made, with nothing to play, and a button that saves it."""
    story = Story(picture.title)
    story.say("chart", "", picture, plain=True)
    board = story.storyboard()
    make = partial(picture_file, board, 0, board.scenes[0].focus, "svg", bare=True)
    with st.container(gap=None):
        show_player(board, key)
        download(
            "Save the chart (SVG)", make, f"{slug(key)}.svg", key=f"save {key}", type="tertiary"
        )


def prepare(board: Storyboard) -> None:
    """Do now what showing this storyboard would have to."""
    _pack(board)


@cached
def _pack(board: Storyboard) -> _Packed:
    text = storyboard_json(board)
    return _Packed(text, hashlib.sha256(text.encode()).hexdigest())
