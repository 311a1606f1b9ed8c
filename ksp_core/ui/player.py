"""The player as a Streamlit component. Stepping stays in the browser, which only reports back."""

import hashlib
from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from ksp_core.render.html import player_script, player_style
from ksp_core.render.player.wire import storyboard_json
from ksp_core.render.scripts import linked
from ksp_core.scenes.scene import Picture, Storyboard
from ksp_core.scenes.story import Story
from ksp_core.ui.cache import cached
from ksp_core.ui.player_host import NO_HOST, Host, Reports

_ANNOUNCE = 'export default () => { dispatchEvent(new Event("ksp-player-ready")); };'
_MOUNT = linked("ui/player.js")


class _Packed(NamedTuple):
    text: str
    digest: str


def show_player(
    board: Storyboard,
    key: str,
    *,
    scene: int = 0,
    story: object = None,
    on_pick: Callable[[str], None] | None = None,
    on_turn: Callable[[int], None] | None = None,
    turns: tuple[int, ...] = (),
    host: Host = NO_HOST,
) -> int:
    """Show a storyboard, and return the index of the scene that the user is at.

    The player opens at `scene` when it first appears and whenever the storyboard or `story`
    changes. It fills the rest of the window. Before the page runs again, `on_pick` gets the key of
    each item clicked, and `on_turn` the direction, one of `turns`, in which the user stepped off
    the storyboard's end.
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
            if on_pick and time > memory.get("last click", 0):
                memory["last click"] = time
                on_pick(item)

    def deliver_turn() -> None:
        if on_turn and (direction := st.session_state[key].get("turn")) in turns:
            on_turn(direction)

    reports = Reports(host, key, memory["visit"], len(board.scenes))
    # Registering is cheap, and a registry belongs to one running server.
    library = st.components.v2.component("ksp_library", js=player_script() + _ANNOUNCE)
    player = st.components.v2.component("ksp_player", js=_MOUNT, css=player_style())
    with st.container(gap=None):
        library(key=f"library-of-{key}")
        state = player(
            key=key,
            data={
                "board": packed.text,
                "visit": memory["visit"],
                "opening": memory["opening"],
                "hears": reports.heard + ["click"] * bool(on_pick),
                "buttons": list(host.buttons),
                "lessons": list(host.lessons),
                "advice": reports.advice(lambda view: _pack(view).text),
                "turns": list(turns),
            },
            on_position_change=lambda: None,
            on_clicks_change=deliver_clicks,
            on_turn_change=deliver_turn,
            **reports.callbacks,
        )
    visit, index = state.get("position") or (None, 0)
    reported = visit == memory["visit"] and index in range(len(board.scenes))
    return int(index if reported else memory["opening"])


def show_chart(picture: Picture, key: str) -> None:
    """A picture alone, as high as it was made, with nothing to play."""
    story = Story(picture.title)
    story.say("chart", "", picture, plain=True)
    show_player(story.storyboard(), key)


def prepare(board: Storyboard) -> None:
    """Do now what showing this storyboard would have to."""
    _pack(board)


@cached
def _pack(board: Storyboard) -> _Packed:
    text = storyboard_json(board)
    return _Packed(text, hashlib.sha256(text.encode()).hexdigest())
