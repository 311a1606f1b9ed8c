"""Choosing what to practice on, and the link that gives a class the same."""

import hashlib
from dataclasses import asdict
from typing import Any, NamedTuple

import streamlit as st

from ksp_core.analysis.practice.exercises import KINDS, LEVELS, MOST_SEED, SeededExercise
from ksp_core.analysis.practice.tasks import FindImprovement, Task
from ksp_core.formats.link import encode_link
from ksp_core.model.document import Document
from ksp_core.model.errors import InputError
from ksp_core.search import start_packing
from ksp_core.ui import fields
from ksp_core.ui.address import lesson_document
from ksp_core.ui.sharing import show_link
from ksp_core.ui.text import plain
from ksp_core.ui.workspace import Workspace

#: The kind of task that uses the current instance.
_OWN = "own"
_MENU = {
    **{kind: f"Find {text[0].lower()}{text[1:]}" for kind, text in KINDS.items()},
    _OWN: "Improve the current instance",
}


class Choice(NamedTuple):
    #: None for the workspace's own instance.
    exercise: SeededExercise | None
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
    _refuse_unknown_exercise(workspace)
    first = SeededExercise()
    kind = fields.choice(
        workspace,
        "practice-kind",
        "Task",
        _MENU,
        first.kind,
        format_func=_MENU.__getitem__,
        label_visibility="collapsed",
        width=260,
    )
    level = fields.choice(
        workspace,
        "practice-level",
        "Level",
        LEVELS,
        first.level,
        format_func="Level {}".format,
        label_visibility="collapsed",
        disabled=kind == _OWN,
        width=120,
    )
    seed = fields.number(
        workspace,
        "practice-seed",
        "Exercise number",
        first.seed,
        0,
        MOST_SEED,
        beside=True,
        disabled=kind == _OWN,
        width=150,
    )
    if kind == _OWN:
        state = f"{workspace.instance.fingerprint} {workspace.settings}"
        title = workspace.instance.name or "The current instance"
        return Choice(None, title, hashlib.sha256(state.encode()).hexdigest()[:16])
    exercise = SeededExercise(kind, level, seed)
    return Choice(exercise, exercise.title, f"{kind} {level} {seed}")


def next_exercise(workspace: Workspace, exercise: SeededExercise) -> None:
    fields.keep(workspace, "practice-seed", (exercise.seed + 1) % (MOST_SEED + 1))


def class_link(workspace: Workspace, choice: Choice) -> None:
    """Unlike the address bar, this link leaves out the visitor's own picks and hints."""
    box = st.popover("Link for the class", key="practice-link", on_change="rerun")
    if not box.open:
        return
    source = workspace.document if choice.exercise is None else lesson_document()
    chosen = asdict(choice.exercise) if choice.exercise else {"kind": _OWN}
    extras = {f"practice-{name}": value for name, value in chosen.items()}
    link = encode_link(Document(source.instance, source.settings, fields=extras))
    with box, st.container(width=440):
        if link is None:
            st.write("This instance is too large for a link. Hand out its file instead.")
            return
        st.write(plain(f"This link opens “{choice.title}” afresh, without your picks and hints."))
        show_link(link, "class")


def _refuse_unknown_exercise(workspace: Workspace) -> None:
    """A field would quietly take its default, and a student would solve the wrong exercise."""
    kept = {name: fields.recall(workspace, f"practice-{name}") for name in asdict(SeededExercise())}
    linked: dict[str, Any] = {name: one for name, one in kept.items() if one not in (None, _OWN)}
    try:
        SeededExercise(**linked)
    except InputError as error:
        st.toast(plain(f"The link's exercise does not exist. {error}"), duration="infinite")
        for name in kept:
            fields.keep(workspace, f"practice-{name}", None)
