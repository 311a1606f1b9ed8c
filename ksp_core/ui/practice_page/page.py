"""The Practice page: pick sets in the picture, and have the answer checked."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from ksp_core.analysis.practice.attempt import ANSWER, Attempt
from ksp_core.analysis.practice.problems import Problem
from ksp_core.analysis.practice.tasks import Solution, Task
from ksp_core.scenes.practice import TaskFigures, figures_for, practice_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui import fields, frame
from ksp_core.ui.export import Handout, export_menu
from ksp_core.ui.jobs import job
from ksp_core.ui.player import show_player
from ksp_core.ui.player_host import Advice, Host, objection_to
from ksp_core.ui.practice_page.choice import Choice, choose, class_link, next_exercise
from ksp_core.ui.shell import open_page
from ksp_core.ui.workspace import Workspace

_HINT_LABELS = ("Hint", "Hint: one set", "Show the answer", "Answer shown")
#: The field with the moves made so far, under the name of their exercise.
_MOVES = "practice_moves"
_PLAYER = "practice"


@dataclass
class _Desk:
    """The exercise that a visitor has open."""

    choice: Choice
    attempt: Attempt
    figures: TaskFigures | None = None
    #: What the player has. It draws picks itself, so only other moves make a new one.
    board: Storyboard | None = None
    edition: int = 0
    #: A move that was asked for and needs the task's solution, which may take a while.
    waiting: Callable[[], None] | None = None

    def move(self, make: Callable[[], None]) -> None:
        self.board, self.edition, self.waiting = None, self.edition + 1, None
        make()

    def ask(self, make: Callable[[], None]) -> None:
        self.waiting = make

    def make_waiting_move(self) -> None:
        """Not in the button's callback: it has no Stop, and may come before the last pick."""
        if make := self.waiting:
            self.attempt.task.keep_solution(_solution(self.attempt.task))
            self.move(make)

    def pick(self, _: int, names: tuple[str, ...]) -> None:
        self.attempt.pick(names)

    def check(self, _: int, names: tuple[str, ...]) -> None:
        """The player has told its verdict. A right answer is credited here, and its shape named."""
        self.attempt.pick(names)
        self.attempt.check()
        if self.attempt.solved:
            self.board = None

    def advise(self, _: int, names: tuple[str, ...]) -> Advice:
        """In a large instance, the picture moves to a set that was picked by its name."""
        if objection := objection_to(names, self.attempt.task.graph):
            return Advice(objection)
        position = self.board.scenes[0].position if self.board else None
        if position is None or position.sets.keys() >= set(names):
            return Advice()
        return Advice(view=self.drawn())

    def drawn(self) -> Storyboard:
        self.figures = figures_for(self.attempt, self.figures)
        return practice_storyboard(self.attempt, self.figures, self.choice.title)


def show() -> None:
    with open_page("Practice") as workspace:
        top = frame.toolbar()
        with top:
            choice = choose(workspace)
        desk = _desk(workspace, choice)
        desk.make_waiting_move()
        attempt = desk.attempt
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="answer"):
            _buttons(workspace, desk)
        board = desk.drawn()
        if desk.board is None or _PLAYER not in st.session_state:
            desk.board = board
        host = Host(desk.advise, desk.pick, desk.check)
        show_player(desk.board, _PLAYER, story=(choice.name, desk.edition), host=host)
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


def _buttons(workspace: Workspace, desk: _Desk) -> None:
    attempt, solved = desk.attempt, desk.attempt.solved
    # The player's Check has the same key, so G leads through a whole exercise.
    main = partial(st.button, key="practice-main", type="primary", shortcut="G")
    if attempt.following:
        main("Go on", on_click=desk.move, args=(attempt.go_on,))
    elif solved:
        exercise = desk.choice.exercise
        go_on = partial(next_exercise, workspace, exercise) if exercise else None
        main("Next exercise", on_click=go_on, disabled=go_on is None)
    if not solved:
        st.button(
            _HINT_LABELS[attempt.hints],
            key="practice-hint",
            shortcut="H",
            help="First the shape, then one set, then the answer. A shown answer earns no credit.",
            disabled=attempt.hints == ANSWER,
            on_click=desk.ask,
            args=(attempt.hint,),
        )
    if not solved and attempt.task.claim:
        st.button(attempt.task.claim, on_click=desk.ask, args=(attempt.claim,))
    st.button("Start over", key="optional restart", on_click=desk.move, args=(attempt.restart,))


@job("Searching", kept=True)
def _solution(task: Task) -> Solution:
    return task.solve()
