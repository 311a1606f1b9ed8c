"""Figures in which sets are picked: by the chapter, to show a search by hand, or by the reader."""

from dataclasses import replace
from typing import Any

from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, FindTailChange, Task
from ksp_core.course.block import Block, one_of
from ksp_core.course.given_sets import GivenSets
from ksp_core.model.errors import InputError
from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.pictures.neighborhood import sets_to_show
from ksp_core.scenes.practice import TaskFigures, highlight_for, wording
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.story import Story
from ksp_core.scenes.world.kinds import world_of


def task_of(kind: str, block: Block, sets: GivenSets) -> Task:
    instance, graph = sets.instance, sets.graph()
    packing = sets.trace.start
    if kind == "layer":
        return FindLayer.of(replace(instance, start=packing), block.number("layer", least=1) - 1)
    if kind == "improvement":
        return FindImprovement(instance, packing, sets.settings.sizes(instance))
    owner, at = block.need("for"), block.need("at")
    with owner.blamed():
        if graph.degree(one_of("outside set", owner.text, graph.outside)) < 3:
            raise InputError(f"{owner.text} meets fewer than three packed sets, so needs no tail.")
    with at.blamed():
        one_of(f"neighbor of {owner.text}", at.text, graph.neighbors(owner.text))
    return FindTailChange(instance, packing, owner.text, at.text, ())


class Picks:
    def __init__(self, task: Task, untangled: bool = False) -> None:
        self.task = task
        self.figures = TaskFigures(task, sets_to_show(task.graph, ()), HALF, untangled)
        # Bare points show no more than the cards do, and are slow to lay out.
        self._slots = ["conflicts", "sets", "auxiliary"]
        if world_of(task.instance).kind != "points":
            self._slots.append("world")

    def storyboard(self, picked: tuple[str, ...], caption: str = "", **fields: Any) -> Storyboard:
        """One scene, with these `fields`."""
        task = self.task
        for name in picked:
            one_of("set to pick", name, task.choices)
        fault = task.clash_among(picked)
        if picked and isinstance(task, FindTailChange):
            verdict = task.grade(picked)
            fault = verdict if verdict.clash or verdict.blamed else None
        pictures = self.figures.show(self._slots, highlight_for(task, picked, fault))
        story = Story(task.instance.name, task.instance, legend=wording(task))
        if isinstance(task, FindLayer):
            story.legend = {
                **story.legend,
                "node:entering": "picked",
                "node:leaving": "its partner",
            }
        story.say(" ".join(picked), caption, *pictures, **fields)
        return story.storyboard()
