"""Figures of one scene in which the reader picks sets. The player judges them with no server."""

from collections.abc import Sequence

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.scenes.highlight import set_tips
from ksp_core.scenes.labels import with_distinct_labels
from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.layout.rows import plan_rows
from ksp_core.scenes.picking import position_of
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.pictures.neighborhood import sets_to_show
from ksp_core.scenes.scene import Panel, PickTask, Row, Scene, Storyboard
from ksp_core.scenes.world.figure import WorldFigure

#: A board can offer many more sets than a graph can show, as it draws only the picked ones.
_MOST_PIECES = 300
_FREE_MOVE = PickTask("move")


def move_storyboard(
    graph: ConflictGraph,
    caption: str,
    slots: Sequence[str] = ("world",),
    task: PickTask = _FREE_MOVE,
) -> Storyboard:
    """A packing to pick at, in any of the pictures "world", "conflicts" and "sets"."""
    instance = graph.instance
    offers_all = tuple(slots) == ("world",) and len(instance.sets) <= _MOST_PIECES
    shown = tuple(instance.sets) if offers_all else sets_to_show(graph, task.answer)
    drawings = {
        "world": lambda: WorldFigure(instance, graph.packing).at(
            graph, shown=shown, to_pick_in=True
        ),
        "conflicts": lambda: ConflictsFigure(graph, plan_rows(graph, shown, size=HALF)[0]).light(),
        "sets": lambda: CardsFigure(graph, shown, HALF).light(),
    }
    pictures = {slot: drawings[slot]() for slot in slots}
    position = position_of(graph, shown)
    scene = Scene(0, task.kind, caption, pictures, focus=slots[0], position=position, task=task)
    row = Row(tuple(Panel({slot: picture.title}) for slot, picture in pictures.items()))
    tips = set_tips(instance, position.sets)
    legend = {"node:entering": "placed"} if task.kind == "packing" else {}
    return with_distinct_labels(
        Storyboard(instance.name, (scene,), (row,), tips=tips, legend=legend)
    )


def puzzle_storyboard(
    instance: Instance, goal: int, caption: str, answer: tuple[str, ...] = ()
) -> Storyboard:
    """Nothing is packed, and the reader places sets until `goal` of them lie side by side."""
    task = PickTask("packing", goal=goal, answer=answer)
    return move_storyboard(ConflictGraph(instance, ()), caption, task=task)
