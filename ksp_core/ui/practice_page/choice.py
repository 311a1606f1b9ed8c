"""Choosing what to practice on, and the link that gives a class the same."""

import hashlib
from dataclasses import asdict
from typing import NamedTuple

import streamlit as st

from ksp_core.analysis.practice.exercises import KINDS, LEVELS, MOST_SEED, Exercise
from ksp_core.analysis.practice.improving import FindImprovement
from ksp_core.analysis.practice.task import Task
from ksp_core.formats.link import LinkState, encode_link
from ksp_core.model.errors import InputError
from ksp_core.search import start_packing
from ksp_core.ui.address import lesson_workspace, show_link
from ksp_core.ui.text import plain
from ksp_core.ui.workspace import Workspace

#: In `Workspace.extras`: the fields of an `Exercise`, or this for the current instance.
_OWN = "own"
_MENU = {
    **{kind: f"Find {text[0].lower()}{text[1:]}" for kind, text in KINDS.items()},
    _OWN: "Improve the current instance",
}


class Choice(NamedTuple):
    #: None for the workspace's own instance.
    exercise: Exercise | None
    title: str
    #: Differs whenever the task does.
    name: str

    def task(self, workspace: Workspace) -> Task:
        if self.exercise is not None:
            return self.exercise.task()
        instance, settings = workspace.instance, workspace.settings
        packing = start_packing(instance, settings)
        return FindImprovement(instance, packing, settings.sizes(instance), settings.budget)


def choose(workspace: Workspace) -> Choice:
    if "practice-kind" not in st.session_state:
        _restore(workspace.extras.get("practice"))
    kind = st.selectbox(
        "Task",
        list(_MENU),
        format_func=_MENU.__getitem__,
        key="practice-kind",
        label_visibility="collapsed",
        width=260,
    )
    level = st.selectbox(
        "Level",
        LEVELS,
        format_func="Level {}".format,
        key="practice-level",
        label_visibility="collapsed",
        disabled=kind == _OWN,
        width=120,
    )
    st.markdown("Exercise", width="content")
    seed = st.number_input(
        "Exercise number",
        0,
        MOST_SEED,
        key="practice-seed",
        label_visibility="collapsed",
        disabled=kind == _OWN,
        width=150,
    )
    if kind == _OWN:
        workspace.extras["practice"] = _OWN
        state = f"{workspace.instance.fingerprint} {workspace.settings}"
        title = workspace.instance.name or "The current instance"
        return Choice(None, title, hashlib.sha256(state.encode()).hexdigest()[:16])
    exercise = Exercise(kind, level, seed)
    workspace.extras["practice"] = asdict(exercise)
    return Choice(exercise, exercise.title, f"{kind} {level} {seed}")


def next_exercise() -> None:
    st.session_state["practice-seed"] = (st.session_state["practice-seed"] + 1) % (MOST_SEED + 1)


def class_link(workspace: Workspace, choice: Choice) -> None:
    """Unlike the address bar, this link leaves out the visitor's own picks and hints."""
    box = st.popover("Link for the class", key="practice-link", on_change="rerun")
    if not box.open:
        return
    source = workspace if choice.exercise is None else lesson_workspace()
    extras = {"practice": workspace.extras["practice"]}
    link = encode_link(LinkState(source.instance, source.settings, extras=extras))
    with box, st.container(width=440):
        if link is None:
            st.write("This instance is too large for a link. Hand out its file instead.")
            return
        st.write(plain(f"This link opens “{choice.title}” afresh, without your picks and hints."))
        show_link(link)


def _restore(linked: object) -> None:
    exercise = Exercise()
    if isinstance(linked, dict):
        try:
            exercise = Exercise(
                **{name: linked[name] for name in asdict(exercise) if name in linked}
            )
        except InputError as error:
            st.toast(plain(f"The link's exercise does not exist. {error}"), duration="infinite")
    st.session_state["practice-kind"] = _OWN if linked == _OWN else exercise.kind
    st.session_state["practice-level"] = exercise.level
    st.session_state["practice-seed"] = exercise.seed
