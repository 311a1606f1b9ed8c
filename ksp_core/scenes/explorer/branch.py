"""The opening and the footer of a run that goes on from the user's own move."""

from ksp_core.model.branch import Branch
from ksp_core.model.improvement import Improvement
from ksp_core.model.prose import counted, listed
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.stage import Stage
from ksp_core.scenes.highlight import highlight_of
from ksp_core.scenes.pictures.pairs import PairsFigure
from ksp_core.scenes.scene import Scene


def move_scene(trace: Trace, branch: Branch, stage: Stage) -> Scene:
    add, remove, _ = branch.exchanges[-1]
    move, size = Improvement("your move", add, remove), len(trace.start)
    gain, count = len(add) - len(remove), branch.move_count
    when = f"after step {branch.fork:,}" if branch.fork else "at the start"
    which = f"Your move, made {when} of the original run" if count == 1 else f"Your move {count}"
    result = (
        f"grew from {size - gain:,} to {size:,}" if gain else f"still has {counted(size, 'set')}"
    )
    caption = (
        f"{which}: you put in {listed(add)} and took out {listed(remove)}, so the packing "
        f"{result}. The algorithm goes on from here, and counts its steps anew."
    )
    counting = PairsFigure(trace.instance, move).show_gain()
    highlight, around = highlight_of(move), (*add, *remove)
    world = stage.world.at(stage.graph, highlight, tuple(stage.rows.places), around)
    fields = {"main": True, "position": stage.position(around)}
    return stage.scene(0, "move", caption, highlight, (), counting, "", {"world": world}, **fields)


def sizes_line(trace: Trace, branch: Branch) -> str:
    """It opens the footer, which stays in sight at every step."""
    moves = "move" if branch.move_count == 1 else f"{branch.move_count} moves"
    return (
        f"With your {moves} it ends at size {len(trace.packing):,}; "
        f"the original run ends at {branch.original_size:,}. "
    )
