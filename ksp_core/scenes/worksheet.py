"""A problem's page in a worksheet, and its page in the answer key."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from ksp_core.analysis.practice.problems import AnswerKey, RightAnswer
from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, Task
from ksp_core.model.instance import Element, Instance
from ksp_core.model.prose import braced
from ksp_core.scenes.pictures.closeup import closeup_of
from ksp_core.scenes.practice import TaskFigures, highlight_for, wording
from ksp_core.scenes.scene import Picture

#: A set with more members than this is not listed whole.
_MOST_MEMBERS = 30
_ROOM = complex(860, 250)
_ABOUT_SHAPES = (
    "Mark your sets in the multigraph, and name the shape that they make, or write “plain swap”. "
    "A set that meets three or more packed sets is not drawn there. If a tail change frees all "
    "but two of them, draw it in as an edge between those two."
)


class WorksheetPage(NamedTuple):
    heading: str
    text: str
    pictures: tuple[Picture, ...]
    legend: Mapping[str, str]
    #: Short entries, to be set in columns.
    entries: tuple[str, ...]
    #: Things to fill in, each followed by a blank line.
    blanks: tuple[str, ...] = ()
    #: A paragraph under the pictures.
    remark: str = ""


class Worksheet(NamedTuple):
    title: str
    pages: Sequence[WorksheetPage]


def question_page(task: Task, number: int) -> WorksheetPage:
    figures = TaskFigures(task, tuple(task.instance.sets), _ROOM)
    blanks: tuple[str, ...] = ("V", "U")
    pictures, remark = [figures.picture("conflicts", highlight_for(task))], ""
    if isinstance(task, FindImprovement):
        blanks, multigraph = ("Sets in", "Sets out"), figures.multigraph.light()
        # Nobody can be asked for a shape in a multigraph that is too dense to draw whole.
        if len(multigraph.edges) == sum(task.graph.degree(c) in (1, 2) for c in task.choices):
            blanks, remark = (*blanks, "Shape"), _ABOUT_SHAPES
            pictures.append(multigraph)
    elif isinstance(task, FindLayer):
        blanks = (task.symbol, task.partner_symbol)
    text = f"{task.question} If there is none, say why." if task.claim else task.question
    listing = _listing(task.instance)
    if task.instance.k > _MOST_MEMBERS:
        text += " Of a large set, only enough members are listed to show which sets it meets."
    heading = f"Problem {number}"
    return WorksheetPage(heading, text, (*pictures,), wording(task), listing, blanks, remark)


def _listing(instance: Instance) -> tuple[str, ...]:
    """Two sets that meet have a common element in the list, even if both are cut short."""
    telling: set[Element] = set()
    pairs_shown: set[tuple[str, str]] = set()
    alike = {tuple(names): element for element, names in reversed([*instance.holders.items()])}
    for names, element in alike.items():
        if not pairs_shown.issuperset(combinations(names, 2)):
            pairs_shown.update(combinations(names, 2))
            telling.add(element)

    def written(members: tuple[Element, ...]) -> str:
        if len(members) <= _MOST_MEMBERS:
            return braced(members, len(members))
        shown = [element for element in members if element in telling]
        return braced([*shown, *(one for one in members if one not in telling)], len(shown) or 1)

    return tuple(f"{name} = {written(members)}" for name, members in instance.sets.items())


def answer_page(key: AnswerKey, number: int) -> WorksheetPage:
    problem, verdict, task = key.problem, key.verdict, key.problem.task
    figures = TaskFigures(task, tuple(task.instance.sets), _ROOM)
    pictures = [figures.picture("conflicts", highlight_for(task, problem.answer, verdict))]
    if verdict and verdict.step:
        pictures.append(closeup_of(task.instance, verdict.step))
    if isinstance(task, FindLayer):
        text = verdict.text if verdict else task.solution.outline
    elif verdict:
        text = f"One right answer is drawn. {verdict.text}"
    else:
        text = "There is none: it is proved that no packing of these sets is larger."
    renamed = tuple(f"{new} was {old}" for new, old in problem.old_names.items())
    text += f" ({problem.origin}{', with the sets renamed as below' if renamed else ''}.)"
    heading, remark = f"Answer {number}", _other_answers(key)
    return WorksheetPage(heading, text, (*pictures,), wording(task), renamed, remark=remark)


def _other_answers(key: AnswerKey) -> str:
    if key.verdict is None or isinstance(key.problem.task, FindLayer):
        return ""
    if not key.answers:
        return "Accept any other answer that meets the definition in the question."
    drawn, *others = key.answers
    words = [
        "Accept any sets that share no element and outnumber the packed sets they meet.",
        f"For the sets drawn, accept as the shape: {_shapes(drawn)}.",
    ]
    if lines := [f"{', '.join(other.add)} ({_shapes(other)})" for other in others]:
        words.append(f"Also right: {'; '.join(lines)}.")
    if key.is_complete:
        words.append("Every right answer contains one of those named here.")
    else:
        words.append("There may be more.")
    return " ".join(words)


def _shapes(answer: RightAnswer) -> str:
    return " or ".join(("plain swap", *answer.shapes) if answer.is_plain_swap else answer.shapes)
