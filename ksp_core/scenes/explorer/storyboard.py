"""The explorer's storyboard: the start, each improvement beat by beat, and why the run stopped."""

from dataclasses import replace
from itertools import pairwise

from ksp_core.analysis.optimum import TIME_LIMIT, Optimum, find_optimum
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer import beats, ending, pseudocode
from ksp_core.scenes.explorer.branch import move_scene, sizes_line
from ksp_core.scenes.explorer.construction import shrinking_scenes
from ksp_core.scenes.explorer.hindsight import Hindsight, guarantee_line
from ksp_core.scenes.explorer.stage import CONFLICTS_ROOM, ROWS, Stage, Stagehand
from ksp_core.scenes.explorer.verdict import (
    ends_as_usual,
    sets_at_fault,
    verdict_scenes,
    with_verdict,
)
from ksp_core.scenes.highlight import tips_for
from ksp_core.scenes.labels import with_distinct_labels
from ksp_core.scenes.pictures.neighborhood import fits_whole, neighborhood
from ksp_core.scenes.scene import Scene, Storyboard

STEPS_IN_A_PART = 30
#: Each step peels the layers of the whole instance, so a very large one gets shorter parts.
_STEPS_TIMES_SETS = 450_000


def parts_of(trace: Trace, longest: int = STEPS_IN_A_PART) -> list[range]:
    """A long run's step numbers in pieces, each quick to draw."""
    end = len(trace.steps) + 1
    length = min(longest, 1 + _STEPS_TIMES_SETS // (len(trace.instance.sets) + 1))
    return [range(first, min(first + length, end)) for first in range(1, max(end, 2), length)]


def explorer_storyboard(
    trace: Trace,
    part: range | None = None,
    optimum: Optimum | None = None,
    time_limit: float = TIME_LIMIT,
) -> Storyboard:
    """The whole run, or the improvements numbered `part`. `time_limit` caps each use of HiGHS.

    Step 0 is the start, step i is the i-th improvement, and one more step holds the ending. The
    start comes with the first improvement, and the ending with the last.
    """
    instance, last = trace.instance, len(trace.steps)
    part = range(1, last + 1) if part is None else part
    optimum = optimum or find_optimum(instance, time_limit, known=trace.packing)
    stagehand = Stagehand(trace, optimum, steps_done=part.start - 1)
    pairs, final = _stages(stagehand, len(part))

    scenes: list[Scene] = []
    for number, (before, after) in zip(part, pairs, strict=True):
        scenes += beats.improvement_scenes(trace, number, before, after)
    verdict, hindsight = trace.verdict, None
    if part.stop > last and verdict and not ends_as_usual(verdict):
        final = final or _stage_around(stagehand, sets_at_fault(trace, verdict))
        scenes += verdict_scenes(trace, verdict, final)
    elif part.stop > last:
        # A claim that was searched again is no longer the file's word.
        ended = replace(trace, replayed=False) if verdict else trace
        hindsight = Hindsight(ended, optimum, time_limit)
        focus = [hindsight.step] if hindsight.step else trace.steps[-1:]
        final = final or _stage_around(stagehand, [name for step in focus for name in step.add])
        scenes += ending.ending_scenes(ended, final, optimum, hindsight)
    has_start = not (verdict and verdict.fault and verdict.fault.step == 0)
    if part.start == 1 and has_start and (opening := pairs[0][0] if pairs else final):
        scenes[:0] = _opening_scenes(trace, optimum, opening)

    pictures = [picture for scene in scenes for picture in scene.pictures.values()]
    board = Storyboard(
        instance.name or "Local search",
        tuple(scenes),
        ROWS,
        pseudocode.lines(trace),
        tips_for(instance, pictures),
        (sizes_line(trace, trace.branch) if trace.branch else "")
        + guarantee_line(trace, optimum, hindsight),
        shortcuts={"Why did it stop?": len(scenes) - 1} if hindsight else {},
    )
    return with_distinct_labels(with_verdict(board, trace, verdict) if verdict else board)


def _stage_around(stagehand: Stagehand, focus: list[str]) -> Stage:
    (stage,) = stagehand.stages(neighborhood(stagehand.graph, focus, CONFLICTS_ROOM), 0)
    return stage


def _opening_scenes(trace: Trace, optimum: Optimum, stage: Stage) -> list[Scene]:
    if trace.branch:
        if not stage.is_whole:
            add, remove, _ = trace.branch.exchanges[-1]
            stage = _stage_around(Stagehand(trace, optimum, steps_done=0), [*add, *remove])
        return [move_scene(trace, trace.branch, stage)]
    return [beats.start_scene(trace, stage), *shrinking_scenes(stage)]


def _stages(stagehand: Stagehand, count: int) -> tuple[list[tuple[Stage, Stage]], Stage | None]:
    """The stage before and after each step, and the last one if it shows the whole instance."""
    trace = stagehand.trace
    if fits_whole(ConflictGraph(trace.instance, trace.packing), CONFLICTS_ROOM):
        stages = stagehand.stages(tuple(trace.instance.sets), count)
        return list(pairwise(stages)), stages[-1]
    pairs = []
    for _ in range(count):
        step = trace.steps[stagehand.steps_done]
        before, after = stagehand.stages(neighborhood(stagehand.graph, step.add, CONFLICTS_ROOM), 1)
        pairs.append((before, after))
    return pairs, None
