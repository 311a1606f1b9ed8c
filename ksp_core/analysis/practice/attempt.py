"""One student's way through an exercise: picks, hints, verdicts and credit."""

from collections.abc import Iterable

from ksp_core.analysis.practice.tasks import Grade, Task
from ksp_core.model.prose import listed

#: The hints in order. The last one is the answer.
OUTLINE, ONE_SET, ANSWER = 1, 2, 3

#: The name of a method of `Attempt`, or for a pick the names picked.
Move = str | list[str]

#: The moves whose effect a later pick does not undo.
_LASTING = ("hint", "see_key", "go_on", "restart")
_MOST_REPLAYED = 1000


class Attempt:
    """An answer that was shown earns no credit, whatever is cleared or restarted afterwards."""

    def __init__(self, task: Task) -> None:
        self.first = self.task = task
        self.picked: tuple[str, ...] = ()
        self.verdict: Grade | None = None
        #: For each right answer so far, whether it earned credit.
        self.credits: list[bool] = []
        #: What `replay` needs to come back here.
        self.moves: list[Move] = []
        self._hints: dict[tuple[str, ...], int] = {}
        self._spoiled: set[tuple[str, ...]] = set()
        self._shown: list[set[str]] = []

    @classmethod
    def replay(cls, task: Task, moves: object) -> "Attempt":
        """Make these moves again. They come from a link, so what is no move is skipped."""
        attempt = cls(task)
        for move in moves[:_MOST_REPLAYED] if isinstance(moves, list) else ():
            if isinstance(move, list):
                attempt.pick(name for name in move if isinstance(name, str))
            elif move in ("check", "claim", *_LASTING):
                getattr(attempt, move)()
        return attempt

    @property
    def solved(self) -> bool:
        return self.verdict is not None and self.verdict.right is True

    @property
    def following(self) -> Task | None:
        return self.task.after(self.picked) if self.solved and self.picked else None

    @property
    def hints(self) -> int:
        return self._hints.get(self.task.position, 0)

    @property
    def hinted(self) -> tuple[str, ...]:
        """The sets that the hints have named."""
        sets = self.task.solution.sets if self.hints >= ONE_SET else ()
        return sets if self.hints == ANSWER else sets[:1] if len(sets) > 1 else ()

    @property
    def hint_text(self) -> str:
        if not self.hints:
            return ""
        sets, outline, *_ = self.task.solution
        if self.hints == OUTLINE or not sets:
            return outline
        if self.hints == ANSWER:
            return f"{outline} The answer is {listed(sets, 12)}."
        if self.hinted:
            return f"{outline} One of the sets is {sets[0]}."
        # Naming the only set would give the answer.
        return f"{outline} It holds element {self.task.instance.sets[sets[0]][0]}."

    def pick(self, names: Iterable[str]) -> None:
        picked = self.task.instance.in_order(set(names).intersection(self.task.choices))
        if self.solved or picked == self.picked:
            return
        self.picked, self.verdict = picked, None
        # A pick supersedes the pick before it, and any wrong answer since.
        while self.moves and self.moves[-1] not in _LASTING:
            self.moves.pop()
        self.moves.append(list(picked))

    def check(self) -> None:
        if self.picked and not self.solved:
            self._record("check", self.task.grade(self.picked))

    def claim(self) -> None:
        """Say that no answer is left."""
        if self.solved or not self.task.claim or self._search_was_stopped():
            return
        self.pick(())
        sets, outline, decided, _ = self.task.solution
        right = Grade(True if decided else None, outline)
        self._record("claim", Grade(False, self.task.refutation) if sets else right)

    def hint(self) -> None:
        if self.solved or self.hints == ANSWER or self._search_was_stopped():
            return
        sets, _, decided, _ = self.task.solution
        # That there is no answer is itself the answer.
        self._hints[self.task.position] = self.hints + 1 if sets else ANSWER
        if self.hints == ANSWER and decided:
            self._spoil(self.task)
            self.pick(sets)
        self._record("hint", None)

    def see_key(self) -> None:
        """The answer key of the exercise's worksheet shows the first answer."""
        self._spoil(self.first)
        self.moves.append("see_key")

    def go_on(self) -> None:
        if following := self.following:
            self.task, self.picked = following, ()
            self._record("go_on", None)

    def restart(self) -> None:
        self.task, self.picked, self.credits = self.first, (), []
        self._record("restart", None)

    def _search_was_stopped(self) -> bool:
        """Then the student is told so, no move is made, and asking again searches again."""
        solution = self.task.solution
        if not solution.stopped:
            return False
        self.task.forget_solution()
        self.verdict = Grade(None, solution.outline)
        return True

    def _spoil(self, task: Task) -> None:
        self._spoiled.add(task.position)
        if task.solution.sets:
            self._shown.append(set(task.solution.sets))

    def _record(self, move: str, verdict: Grade | None) -> None:
        self.verdict = verdict
        if move == "hint" or self.moves[-1:] != [move]:
            self.moves.append(move)
        if self.solved:
            copied = any(answer <= set(self.picked) for answer in self._shown)
            self.credits.append(self.task.position not in self._spoiled and not copied)
