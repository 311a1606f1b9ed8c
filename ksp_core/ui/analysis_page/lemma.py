"""The view of Lemma 2: a ring to add edges to, the same played, and the visitor's packing."""

import random

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ksp_core.analysis.epsilon.binoculars import (
    MOST_CHORDS,
    VERTICES,
    Chord,
    ring_with,
    with_random_chord,
)
from ksp_core.analysis.study import Study
from ksp_core.scenes.epsilon.lemma import ring_storyboard
from ksp_core.ui import fields
from ksp_core.ui.analysis_page.tabs import Shown, Tab
from ksp_core.ui.cache import cached
from ksp_core.ui.jobs import job
from ksp_core.ui.player import PlayerHooks, show_player
from ksp_core.ui.workspace import Workspace
from ksp_core.views.registry import VIEWS

_TRY = "Try it"
_CHORDS, _HELD = "lemma edges", "lemma held"
_VERTICES = range(1, VERTICES + 1)

_ring = cached(ring_storyboard)


def show_lemma(tab: Tab) -> Shown:
    is_too_long = _shortest_length(tab.study) > tab.study.reach
    label = tab.choose([_TRY, *tab.views], VIEWS["shortest"].label if is_too_long else _TRY)
    return _try_it(tab.workspace, tab.bar) if label == _TRY else tab.play(tab.views[label])


@job("Looking for the shortest binocular", whole=True)
def _shortest_length(study: Study) -> int:
    found = study.binocular
    return len(found.edges) if found and found.is_shortest else 0


def _try_it(workspace: Workspace, bar: DeltaGenerator) -> Shown:
    chords = _chords(workspace)
    with bar.container(horizontal=True, gap="xsmall", width="content"):
        full = len(chords) == MOST_CHORDS
        st.button("Random edge", on_click=_add_at_random, args=(workspace,), disabled=full)
        st.button("Undo", on_click=_undo, args=(workspace,), disabled=not chords)
        st.button("Start over", on_click=_keep, args=(workspace, ()), disabled=not chords)
    board = _ring(ring_with(chords), _held(workspace))
    show_player(board, "lemma ring", hooks=PlayerHooks(on_click=lambda key: _tap(workspace, key)))
    return Shown(board)


def _chords(workspace: Workspace) -> tuple[Chord, ...]:
    kept = fields.recall(workspace, _CHORDS)
    chords = []
    for entry in kept[:MOST_CHORDS] if isinstance(kept, list) else ():
        match entry:
            case [int(one), int(other)] if one in _VERTICES and other in _VERTICES:
                chords.append((int(one), int(other)))
    return tuple(chords)


def _held(workspace: Workspace) -> int | None:
    kept = fields.recall(workspace, _HELD)
    return next((vertex for vertex in _VERTICES if vertex == kept), None)


def _keep(workspace: Workspace, chords: tuple[Chord, ...], held: int | None = None) -> None:
    fields.keep(workspace, _CHORDS, [list(chord) for chord in chords], [])
    fields.keep(workspace, _HELD, held)


def _tap(workspace: Workspace, key: str) -> None:
    chords, held = _chords(workspace), _held(workspace)
    if key not in map(str, _VERTICES) or len(chords) == MOST_CHORDS:
        return
    if held is None:
        _keep(workspace, chords, int(key))
    else:
        _keep(workspace, (*chords, (held, int(key))))


def _add_at_random(workspace: Workspace) -> None:
    _keep(workspace, with_random_chord(_chords(workspace), random.getrandbits(32)))


def _undo(workspace: Workspace) -> None:
    """A half-made edge goes first."""
    chords = _chords(workspace)
    _keep(workspace, chords if _held(workspace) else chords[:-1])
