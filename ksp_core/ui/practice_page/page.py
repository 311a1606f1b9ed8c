"""The Practice page: pick sets in the picture, and have the answer checked."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from ksp_core.analysis.practice.attempt import ANSWER, Attempt
from ksp_core.analysis.practice.problems import Problem
from ksp_core.scenes.practice import Stage, practice_storyboard, stage_for
from ksp_core.ui import fields, frame
from ksp_core.ui.export import Handout, export_menu
from ksp_core.ui.player import show_player
from ksp_core.ui.practice_page.choice import Choice, choose, class_link, next_exercise
from ksp_core.ui.shell import open_page
from ksp_core.ui.workspace import Workspace

_HINT_LABELS = ("Hint", "Hint: one set", "Show the answer", "Answer shown")
#: The field with the moves made so far, under the name of their exercise.
_MOVES = "practice_moves"


@dataclass
class _Desk:
    """The exercise that a visitor has open."""

    choice: Choice
    attempt: Attempt
    stage: Stage | None = None
    #: Goes before the caption until the next move.
    notice: str = ""
    #: Counts the moves made outside the list of picked sets, which is then shown afresh.
    edition: int = 0

    def move(self, make: Callable[[], None]) -> None:
        self.notice, self.edition = "", self.edition + 1
        make()

    def toggle(self, name: str) -> None:
        self.move(partial(self.attempt.pick, set(self.attempt.picked) ^ {name}))
        if name in self.attempt.task.graph.packed and not self.attempt.solved:
            self.notice = f"{name} is packed, so pick among the others."

    def check(self) -> None:
        self.attempt.check()
        if not self.attempt.picked:
            self.notice = "Nothing is picked yet."


def show() -> None:
    with open_page("Practice") as workspace:
        top = frame.toolbar()
        with top:
            choice = choose(workspace)
        desk = _desk(workspace, choice)
        attempt = desk.attempt
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="answer"):
            _picked_list(desk)
            _buttons(workspace, desk)
        desk.stage = stage_for(attempt, desk.stage)
        board = practice_storyboard(attempt, desk.stage, choice.title, desk.notice)
        show_player(board, "practice", on_pick=desk.toggle)
        with top:
            st.space("stretch")
            score = f"Solved: **{len(attempt.credits)}** · With credit: **{sum(attempt.credits)}**"
            st.markdown(score, width="content")
            class_link(workspace, choice)
            export_menu(board, 0, "practice", handout=_handout(desk))
        fields.keep(workspace, _MOVES, {choice.name: list(attempt.moves)}, {choice.name: []})


def _desk(workspace: Workspace, choice: Choice) -> _Desk:
    """Coming back to an exercise finds it as it was left, so a shown answer stays shown."""
    desk: _Desk | None = st.session_state.get("practice desk")
    if desk is not None and desk.choice == choice:
        return desk
    linked = fields.recall(workspace, _MOVES)
    moves = st.session_state.setdefault(
        "practice moves", linked if isinstance(linked, dict) else {}
    )
    if desk is not None:
        moves[desk.choice.name] = desk.attempt.moves
    attempt = Attempt.replay(choice.task(workspace), moves.get(choice.name))
    desk = st.session_state["practice desk"] = _Desk(choice, attempt)
    return desk


def _handout(desk: _Desk) -> Handout | None:
    if desk.choice.exercise is None:
        return None
    task = desk.attempt.first
    return Handout(
        lambda: [Problem(task, task.solution.sets, desk.choice.title)], on_key=desk.attempt.see_key
    )


def _picked_list(desk: _Desk) -> None:
    edition = desk.edition
    key = f"optional picked {desk.choice.name} {edition}"

    def pick() -> None:
        # During quick clicks in the picture, the browser still reports lists that are outdated.
        if edition == desk.edition:
            desk.notice = ""
            desk.attempt.pick(st.session_state[key])

    st.multiselect(
        "Picked sets",
        desk.attempt.task.choices,
        desk.attempt.picked,
        key=key,
        on_change=pick,
        select_all=False,
        placeholder="Click sets in the picture, or type their names",
        disabled=desk.attempt.solved,
        label_visibility="collapsed",
    )


def _buttons(workspace: Workspace, desk: _Desk) -> None:
    attempt, solved = desk.attempt, desk.attempt.solved
    # One button in three guises, so that the keyboard's focus stays on it.
    main = partial(st.button, key="practice-main", type="primary", shortcut="G")
    checking = not solved and main("Check")
    if attempt.following:
        main("Go on", on_click=desk.move, args=(attempt.go_on,))
    elif solved:
        exercise = desk.choice.exercise
        go_on = partial(next_exercise, workspace, exercise) if exercise else None
        main("Next exercise", on_click=go_on, disabled=go_on is None)
    clear = partial(desk.move, partial(attempt.pick, ()))
    st.button("Clear", key="optional clear", on_click=clear, disabled=solved)
    hinting = st.button(
        _HINT_LABELS[attempt.hints],
        key="practice-hint",
        shortcut="H",
        help="First the shape, then one set, then the answer. A shown answer earns no credit.",
        disabled=solved or attempt.hints == ANSWER,
    )
    claiming = attempt.task.claim and st.button(attempt.task.claim, disabled=solved)
    st.button("Start over", key="optional restart", on_click=desk.move, args=(attempt.restart,))
    # Not as callbacks: these may take a while, and must come after the last click has arrived.
    if checking or hinting or claiming:
        with st.spinner("Searching…"):
            desk.move(desk.check if checking else attempt.hint if hinting else attempt.claim)
        st.rerun()
