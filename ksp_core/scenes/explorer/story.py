"""The explorer's story: the start, each improvement beat by beat, and why the run stopped."""

from ksp_core.analysis.checking import verdict_sentence
from ksp_core.analysis.review import Inspection, Review, ends_as_usual
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.construction import tell_shrinking
from ksp_core.scenes.explorer.ending import tell_ending
from ksp_core.scenes.explorer.figures import InspectedFigures, figures_along
from ksp_core.scenes.explorer.improvement import tell_improvement
from ksp_core.scenes.explorer.opening import tell_move, tell_start
from ksp_core.scenes.explorer.run_story import RunStory
from ksp_core.scenes.explorer.stop_captions import guarantee_line
from ksp_core.scenes.explorer.verdict import tell_verdict
from ksp_core.scenes.pictures.packing import world_of_run
from ksp_core.scenes.scene import Storyboard


def tell_run(review: Review) -> Storyboard:
    trace, optimum, verdict = review.trace, review.optimum, review.trace.verdict
    world = world_of_run(trace)
    figures: dict[Inspection, InspectedFigures] = {}
    for stretch in review.stretches:
        figures.update(zip(stretch, figures_along(trace, stretch, optimum, world), strict=True))

    story = RunStory(trace, optimum)
    if review.start:
        story.go_to(0, figures[review.start])
        if trace.branch:
            tell_move(story, trace.branch)
        else:
            tell_start(story)
            tell_shrinking(story)
    for number, (before, after) in zip(review.part, review.steps, strict=True):
        tell_improvement(story, number, figures[before], figures[after])
    if review.end:
        story.go_to(len(trace.steps) + 1, figures[review.end])
        if review.leftover:
            tell_ending(story, review.leftover)
        elif verdict:
            tell_verdict(story, verdict)

    if verdict and not ends_as_usual(verdict):
        story.footer = verdict_sentence(trace, verdict)
        story.legend = {"edge:entering": "part of the step"}  # not always an improvement
    else:
        story.footer = _against_original(trace) + guarantee_line(trace, optimum, review.leftover)
    return story.storyboard()


def _against_original(trace: Trace) -> str:
    """For a run that goes on from the user's own move."""
    if (branch := trace.branch) is None:
        return ""
    moves = "move" if branch.move_count == 1 else f"{branch.move_count} moves"
    return (
        f"With your {moves} it ends at size {len(trace.packing):,}; "
        f"the original run ends at {branch.original_size:,}. "
    )
