"""The exercises of the course. Each is checked here, and judged in the browser."""

from collections.abc import Callable
from dataclasses import replace

from ksp_core.analysis.ladder import RUNGS
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.scenes.course.figures import figure_of, pared, sets_drawn
from ksp_core.scenes.course.parts import Budget, Exercise, Figure, Option
from ksp_core.scenes.course.picks import Picks, task_of
from ksp_core.scenes.course.prose import Writer, plain_text
from ksp_core.scenes.course.reels import reel_of
from ksp_core.scenes.course.script import Beat, Script, one_of
from ksp_core.scenes.course.subject import Facts, named, subject_of
from ksp_core.scenes.practice import pick_task
from ksp_core.scenes.puzzles import move_storyboard, puzzle_storyboard
from ksp_core.scenes.scene import Storyboard

Built = tuple[Exercise, Figure | None]

_HOW_TO_PICK = "Tap the sets that you choose, then press Check."
_MOST_IN_A_COUNT = 40


def exercise_of(kind: str, script: Script) -> Built:
    with script.heading.blamed():
        return _KINDS[one_of("kind of exercise", kind, _KINDS)](kind, script)


def _asked(script: Script, writer: Writer) -> Exercise:
    return Exercise(writer.inline(script.need("ask")), writer.inline(script.need("why")))


def _picking(kind: str, script: Script) -> Built:
    subject = subject_of(script)
    picks, line = Picks(task_of(kind, script, subject)), script.need("answer")
    with line.blamed():
        answer = subject.sets_named(line.text)
        solved = picks.scene(answer)
    if not (verdict := picks.task.grade(answer)).right:
        raise line.fault(f"This is no answer. {verdict.text}")

    position, shown = picks.stage.position(), script.get("pictures")
    with (shown or line).blamed():
        names = shown.text.split() if shown and shown.text else ["conflicts"]
        focus, *beside = (one_of("picture", name, position.pictures) for name in names)
    task = pick_task(picks.task)._replace(answer=answer)
    scene = replace(
        picks.scene(()), caption=_HOW_TO_PICK, focus=focus, position=position, task=task
    )
    board = pared(picks.board(scene), [scene], beside)
    writer = Writer({**subject.facts, "answer": lambda: named(answer)}, sets_drawn(board))
    solution = pared(board, [replace(solved, focus=focus)])
    return replace(_asked(script, writer), solution=solution), Figure(board, subject.visit)


def _puzzle(_: str, script: Script) -> Built:
    subject = subject_of(script)
    instance, goal, best = subject.instance, subject.best(), subject.optimum.packing
    board = puzzle_storyboard(instance, goal, "Tap the board to place a piece.", best)
    solved = move_storyboard(ConflictGraph(instance, best), "")
    exercise = _asked(script, Writer(subject.facts, sets_drawn(board)))
    solution = pared(solved, [replace(solved.scenes[0], position=None, task=None)])
    return replace(exercise, solution=solution), Figure(pared(board, board.scenes), subject.visit)


def _choice(_: str, script: Script) -> Built:
    """Each option is “right: text | reply” or “wrong: …”, and “| beat” draws it."""
    kind = script.get("figure")
    reel = kind and reel_of(kind.text, script)
    writer = Writer(reel.facts if reel else {})

    def drawn(beat: Beat) -> Storyboard:
        if not reel:
            raise beat.caption.fault("To draw a beat, this exercise needs a line “figure: …”.")
        board = figure_of(reel, [beat], lambda line: plain_text(writer.inline(line))).board
        return replace(board, scenes=(replace(board.scenes[0], position=None),))

    if reel and len(script.beats) != 1:
        raise script.heading.fault("The figure of an exercise has exactly one “- beat: caption”.")
    board = drawn(script.beats[0]) if script.beats else None
    writer.sets = sets_drawn(board) if board else ()
    options = []
    for verdict, line in script.all("right", "wrong"):
        text, *rest = (part.strip() for part in line.text.split("|"))
        if len(rest) not in (1, 2):
            raise line.fault("Write an option as “text | reply”, or “text | reply | beat”.")
        words, reply = (writer.inline(line._replace(text=part)) for part in (text, rest[0]))
        name, _, slot = rest[-1].partition(" in ")
        chosen = line._replace(text=f"You chose: {text}")
        picture = drawn(Beat(name, slot, chosen)) if rest[1:] else None
        options.append(Option(words, verdict == "right", reply, picture))
    right = [option for option in options if option.right]
    if len(right) != 1 or len(options) < 2:
        raise script.heading.fault("A choice needs one line “right: …” and some “wrong: …”.")
    question = writer.inline(script.need("ask"))
    exercise = Exercise(question, right[0].reply, tuple(options), solution=right[0].board)
    return exercise, Figure(board, reel.visit) if board and reel else None


def _tokens(_: str, script: Script) -> Built:
    """With a rung and k, it asks for the most rivals. With a price and rivals, for the supply."""
    packed = script.number("packed", least=1, most=_MOST_IN_A_COUNT)
    facts: Facts = {}
    if line := script.get("rung"):
        with line.blamed():
            rung = RUNGS[one_of("rung", line.text, RUNGS)]
        k = script.number("k", least=2, most=9)
        supply = k + rung.spare
        budget = Budget(packed, supply, packed * supply // rung.price, rung.price, "rivals")
        facts["k"] = lambda: k
    else:
        price = script.number("price", least=1, most=9)
        rivals = script.number("rivals", least=1, most=_MOST_IN_A_COUNT)
        budget = Budget(packed, -(-rivals * price // packed), rivals, price, "supply")
    facts |= {
        "a": lambda: budget.packed,
        "b": lambda: budget.rivals,
        "supply": lambda: budget.supply,
        "price": lambda: budget.price,
        "tokens": lambda: budget.packed * budget.supply,
        "slots": lambda: budget.rivals * budget.price,
    }
    return replace(_asked(script, Writer(facts)), budget=budget), None


_KINDS: dict[str, Callable[[str, Script], Built]] = {
    "improvement": _picking,
    "tail": _picking,
    "layer": _picking,
    "puzzle": _puzzle,
    "choice": _choice,
    "tokens": _tokens,
}
