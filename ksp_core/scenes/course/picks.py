"""Figures in which sets are picked: by the chapter, to show a search by hand, or by the reader."""

from dataclasses import replace

from ksp_core.analysis.practice.tasks import FindImprovement, FindLayer, FindTailChange, Task
from ksp_core.model.errors import InputError
from ksp_core.scenes.course.script import Script, one_of
from ksp_core.scenes.course.subject import Subject
from ksp_core.scenes.highlight import set_tips
from ksp_core.scenes.layout.plane import HALF
from ksp_core.scenes.pictures.cards import CardsFigure
from ksp_core.scenes.pictures.neighborhood import sets_to_show
from ksp_core.scenes.practice import Stage, highlight_for, wording
from ksp_core.scenes.scene import Scene, Storyboard
from ksp_core.scenes.world.figure import WorldFigure
from ksp_core.scenes.world.kinds import world_of


def task_of(kind: str, script: Script, subject: Subject) -> Task:
    instance, graph = subject.instance, subject.graph()
    packing = subject.trace.start
    if kind == "layer":
        return FindLayer.of(replace(instance, start=packing), script.number("layer", least=1) - 1)
    if kind == "improvement":
        return FindImprovement(instance, packing, subject.settings.sizes(instance))
    owner, at = script.need("for"), script.need("at")
    with owner.blamed():
        if graph.degree(one_of("outside set", owner.text, graph.outside)) < 3:
            raise InputError(f"{owner.text} meets fewer than three packed sets, so needs no tail.")
    with at.blamed():
        one_of(f"neighbor of {owner.text}", at.text, graph.neighbors(owner.text))
    return FindTailChange(instance, packing, owner.text, at.text, ())


class Picks:
    def __init__(self, task: Task, untangled: bool = False) -> None:
        self.task = task
        self.stage = Stage(task, sets_to_show(task.graph, ()), HALF, untangled)
        # Bare points show no more than the cards do, and are slow to lay out.
        is_bare = world_of(task.instance).kind == "points"
        self._world = None if is_bare else WorldFigure(task.instance, task.graph.packing)

    def scene(self, picked: tuple[str, ...]) -> Scene:
        task, stage = self.task, self.stage
        for name in picked:
            one_of("set to pick", name, task.choices)
        fault = task.clash_among(picked)
        if picked and isinstance(task, FindTailChange):
            verdict = task.grade(picked)
            fault = verdict if verdict.clash or verdict.blamed else None
        highlight = highlight_for(task, picked, fault)
        pictures = {
            "conflicts": stage.conflicts(highlight),
            "sets": CardsFigure(task.graph, stage.shown, HALF).show(highlight),
            "auxiliary": stage.auxiliary.show(highlight),
        }
        if self._world:
            pictures["world"] = self._world.at(task.graph, highlight, stage.shown)
        return Scene(0, " ".join(picked), "", pictures, focus="conflicts")

    def board(self, scene: Scene) -> Storyboard:
        tips = set_tips(self.task.instance, self.stage.shown)
        legend = wording(self.task)
        if isinstance(self.task, FindLayer):
            legend |= {"node:entering": "picked", "node:leaving": "its partner"}
        return Storyboard(self.task.instance.name, (scene,), (), tips=tips, legend=legend)
