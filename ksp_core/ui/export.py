"""The Export menu. A file is made only when its button is clicked."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from ksp_core.formats import write_trace
from ksp_core.model.prose import counted
from ksp_core.model.trace import Trace
from ksp_core.render import exports
from ksp_core.render.html import standalone_html
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui.text import plain

_PICTURE_BUTTONS = {"svg": "SVG", "png": "PNG", "tikz": "TikZ"}
_MEDIA_TYPES = {
    "svg": "image/svg+xml",
    "png": "image/png",
    "tex": "application/x-tex",
    "pdf": "application/pdf",
    "html": "text/html",
    "json": "application/json",
}

#: Shows a button, given its label, the end of its file's name, and what makes the file.
_Offer = Callable[[str, str, Callable[[], str | bytes]], None]


def export_menu(board: Storyboard, scene_index: int, key: str, trace: Trace | None = None) -> None:
    """Downloads of the scene's pictures and of the storyboard, and with a `trace` of the run."""
    menu = st.popover("Export", key=f"{key}-export", on_change="rerun")
    if not menu.open:
        return
    stem = re.sub(r"\W+", "-", board.title.lower())[:40].strip("-") or "ksp"

    def offer(label: str, ending: str, make: Callable[[], str | bytes]) -> None:
        media_type = _MEDIA_TYPES[ending.rpartition(".")[2]]
        st.download_button(
            label, make, stem + ending, media_type, key=f"{key}-export{ending}", on_click="ignore"
        )

    with menu, st.container(width=440, gap="xsmall"):
        _pictures(board, scene_index, offer)
        _whole(board, scene_index, offer)
        if trace is not None:
            offer("Trace (JSON)", "-trace.json", partial(write_trace, trace))


def _pictures(board: Storyboard, index: int, offer: _Offer) -> None:
    scene = board.scenes[index]
    st.markdown("**One picture, as it is now**")
    moment = re.sub(r"\W+", "-", f"-{scene.step}-{scene.beat}")
    for slot, name in exports.picture_names(board, index).items():
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(plain(name), width="stretch")
            for kind, ending in exports.PICTURE_FORMATS.items():
                make = partial(exports.picture_file, board, index, slot, kind)
                offer(_PICTURE_BUTTONS[kind], f"{moment}-{slot}{ending}", make)


def _whole(board: Storyboard, index: int, offer: _Offer) -> None:
    st.markdown("**From start to end**")
    slides = exports.slide_scenes(board, index)
    with st.container(horizontal=True, gap="xsmall"):
        offer("Offline player (HTML)", ".html", partial(standalone_html, board))
        make = partial(exports.slides_file, board, slides)
        offer(f"{counted(len(slides), 'slide')} (PDF)", "-slides.pdf", make)
