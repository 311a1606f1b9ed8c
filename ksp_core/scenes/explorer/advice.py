"""What the explorer draws of the user's own pick, beyond what the player can draw by itself."""

from collections.abc import Sequence
from dataclasses import replace

from ksp_core.analysis.optimum import Optimum
from ksp_core.analysis.review import Inspection
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.figures import figures_along
from ksp_core.scenes.picking import position_of
from ksp_core.scenes.pictures.closeup import closeup_of
from ksp_core.scenes.pictures.packing import PackingFigures, world_of_run
from ksp_core.scenes.scene import Position, Storyboard
from ksp_core.scenes.story import Story


def tell_pick(
    instance: Instance, position: Position, gain: Improvement | None, moved: Position | None
) -> Storyboard:
    """One scene: the close-up of a pick that gains, and the position if the pick has moved it."""
    story = Story("", instance, in_sight=(moved or position).sets)
    story.say("pick", "", *([closeup_of(instance, gain)] if gain else []), position=moved)
    return story.storyboard()


def position_around(
    trace: Trace, optimum: Optimum, inspection: Inspection, picked: tuple[str, ...]
) -> Position:
    """All pictures anew, for a pick that names sets out of sight."""
    (figures,) = figures_along(trace, [inspection], optimum, world_of_run(trace))
    pictures = figures.position(picked).pictures.values()
    return position_of(figures.graph, (*picked, *figures.shown), pictures)


def with_world_around(
    position: Position, graph: ConflictGraph, picked: Sequence[str]
) -> Position | None:
    """The world has room for fewer sets than the graphs. None if it has the picked ones."""
    world = position.pictures["world"]
    if {node.key for node in world.nodes}.union(one.key for one in world.regions) >= {*picked}:
        return None
    world = PackingFigures(graph, tuple(position.sets)).world_to_pick_in(picked)
    return replace(position, pictures={**position.pictures, "world": world})
