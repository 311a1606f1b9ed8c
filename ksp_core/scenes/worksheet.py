"""Problems as sheets: one to hand out, and one for the answer key."""

from collections.abc import Collection, Mapping
from itertools import combinations
from typing import NamedTuple

from ksp_core.analysis.layers import Layering
from ksp_core.analysis.practice.problems import Problem, layer_problem, step_problem
from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, Task
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.improvement import SWAP
from ksp_core.model.instance import Element, Instance
from ksp_core.model.prose import braced
from ksp_core.model.trace import Trace
from ksp_core.scenes.pictures.closeup import closeup_of
from ksp_core.scenes.pictures.neighborhood import MOST_SETS, fits_whole, neighborhood
from ksp_core.scenes.practice import TaskFigures, highlight_for, wording
from ksp_core.scenes.scene import Picture
from ksp_core.search.listing import list_improvements
from ksp_core.search.recognition import shapes_of

MOST_PROBLEMS = 12
#: A step that exchanges more sets than this leaves no room on a page for others to hide among.
MOST_EXCHANGED = 24

_MOST_WHOLE = 36
#: A set with more members than this is not listed whole.
_MOST_MEMBERS = 30
_MOST_PADDING_DEGREE = 4
_PICTURE_SIZE = complex(860, 250)
_MOST_OTHERS = 5
_WORK_FOR_SHAPES = 100_000
_ABOUT_SHAPES = (
    "Mark your sets in the multigraph, and name the shape that they make, or write “plain swap”. "
    "A set that meets three or more packed sets is not drawn there. If a tail change frees all "
    "but two of them, draw it in as an edge between those two."
)


class Sheet(NamedTuple):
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


def worksheet_steps(trace: Trace, among: range | None = None) -> list[int]:
    """The steps that make problems. Of a long run: patterns before swaps, large before small.

    Failing those, the packing at which the run stopped makes one, if it fits a page.
    """
    ending = len(trace.steps) + 1
    among = among or range(ending + 1)
    fitting = {
        number: step
        for number, step in enumerate(trace.steps, 1)
        if len(step.add) + len(step.remove) <= MOST_EXCHANGED and number in among
    }
    if not fitting and ending in among and _fits_page(ConflictGraph(trace.instance, trace.packing)):
        return [ending]
    ranked = sorted(fitting, key=lambda at: (fitting[at].kind == SWAP, -len(fitting[at].add)))
    return sorted(ranked[:MOST_PROBLEMS])


def run_problems(trace: Trace, among: range | None = None) -> list[Problem]:
    if not trace.instance.sets:
        raise InputError("The instance has no sets, so there is nothing to put on a worksheet.")
    problems = []
    for number in worksheet_steps(trace, among):
        graph = ConflictGraph(trace.instance, trace.packing_after(number - 1))
        shown = (
            graph.instance.sets
            if _fits_page(graph)
            else _around(graph, trace.steps[number - 1].add)
        )
        problems.append(step_problem(trace, number, graph, shown))
    if not problems:
        raise InputError(
            f"A worksheet needs an improvement that exchanges at most {MOST_EXCHANGED} sets, and "
            "there is none in these steps. A run from a shuffled start may have some."
        )
    return problems


def layer_problems(instance: Instance, layering: Layering) -> list[Problem]:
    if len(layering.A) + layering.b > MOST_SETS:
        raise InputError(f"A worksheet holds {MOST_SETS} sets at most, and A and B have more.")
    count = min(max(len(layering.layers), 1), MOST_PROBLEMS)
    return [layer_problem(instance, layering, number) for number in range(1, count + 1)]


def sheets(problem: Problem, number: int) -> tuple[Sheet, Sheet]:
    """The question, made from the task alone, and its page of the key."""
    figures = TaskFigures(problem.task, tuple(problem.task.instance.sets), _PICTURE_SIZE)
    return _question(figures, number), _answer(figures, number, problem)


def _question(figures: TaskFigures, number: int) -> Sheet:
    task = figures.task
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
    text = task.question + " If there is none, say why." * bool(task.claim)
    listing = _listing(task.instance)
    if task.instance.k > _MOST_MEMBERS:
        text += " Of a large set, only enough members are listed to show which sets it meets."
    return Sheet(f"Problem {number}", text, (*pictures,), wording(task), listing, blanks, remark)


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


def _answer(figures: TaskFigures, number: int, problem: Problem) -> Sheet:
    task = figures.task
    verdict = task.grade(problem.answer) if problem.answer else None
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
    text += f" ({problem.origin}{', with the sets renamed as below' * bool(renamed)}.)"
    remark = _other_answers(task, problem.answer) if verdict else ""
    return Sheet(f"Answer {number}", text, (*pictures,), wording(task), renamed, remark=remark)


def _other_answers(task: Task, answer: tuple[str, ...]) -> str:
    if isinstance(task, FindLayer):
        return ""
    if not isinstance(task, FindImprovement):
        return "Accept any other answer that meets the definition in the question."
    found, complete_up_to = list_improvements(task.graph, _MOST_OTHERS + 1)
    others = [add for add in found if set(add) != set(answer)]
    lines = [f"{', '.join(add)} ({_shapes(task, add)})" for add in others[:_MOST_OTHERS]]
    is_all = complete_up_to is None and len(others) <= _MOST_OTHERS
    words = [
        "Accept any sets that share no element and outnumber the packed sets they meet.",
        f"For the sets drawn, accept as the shape: {_shapes(task, answer)}.",
        f"Also right: {'; '.join(lines)}." * bool(lines),
        "Every right answer contains one of those named here." if is_all else "There may be more.",
    ]
    return " ".join(filter(None, words))


def _shapes(task: FindImprovement, add: tuple[str, ...]) -> str:
    """The same sets can form several shapes, depending on which of them are taken as edges."""
    kinds = {step.kind for step in shapes_of(task.graph, add, _WORK_FOR_SHAPES)} - {SWAP}
    is_plain = not kinds or len(add) <= task.sizes.swap_size
    return " or ".join(["plain swap"] * is_plain + sorted(kinds))


def _fits_page(graph: ConflictGraph) -> bool:
    return 0 < len(graph.instance.sets) <= _MOST_WHOLE and fits_whole(graph)


def _around(graph: ConflictGraph, answer: tuple[str, ...]) -> Collection[str]:
    """Each outside set comes with all its neighbors, so what improves these improves the run."""
    shown = dict.fromkeys((*answer, *graph.neighbors(*answer), *neighborhood(graph, answer)))
    # An answer with few sets around it would stand alone, in plain sight.
    for name in graph.outside:
        if len(shown) >= MOST_EXCHANGED:
            break
        if graph.degree(name) <= _MOST_PADDING_DEGREE:
            shown |= dict.fromkeys((name, *graph.neighbors(name)))
    return shown
