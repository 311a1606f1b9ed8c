"""Figures of one scene in which the reader picks sets. The player judges them with no server."""

from collections.abc import Sequence

from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.instance import Instance
from ksp_core.scenes.highlight import NO_HIGHLIGHT
from ksp_core.scenes.picking import position_of
from ksp_core.scenes.pictures.neighborhood import sets_to_show
from ksp_core.scenes.pictures.packing import PackingFigures
from ksp_core.scenes.scene import Panel, PickTask, Row, Storyboard
from ksp_core.scenes.story import Story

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
    figures = PackingFigures(graph, shown)
    pictures = [
        figures.world_to_pick_in() if slot == "world" else figures.picture(slot, NO_HIGHLIGHT)
        for slot in slots
    ]
    side_by_side = Row(tuple(Panel({picture.slot: picture.title}) for picture in pictures))
    story = Story(instance.name, instance, (side_by_side,))
    if task.kind == "packing":
        story.legend = {"node:entering": "placed"}
    story.say(task.kind, caption, *pictures, position=position_of(graph, shown), task=task)
    return story.storyboard()


def puzzle_storyboard(
    instance: Instance, goal: int, caption: str, answer: tuple[str, ...] = ()
) -> Storyboard:
    """Nothing is packed, and the reader places sets until `goal` of them lie side by side."""
    task = PickTask("packing", goal=goal, answer=answer)
    return move_storyboard(ConflictGraph(instance, ()), caption, task=task)
