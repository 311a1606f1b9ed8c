"""How the story opens: the start, the user's own move, or someone's very first screen."""

from dataclasses import replace

from ksp_core.analysis.checking import place_of, verdict_sentence
from ksp_core.model.branch import Branch
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted, listed
from ksp_core.model.runs import Verdict
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.run_story import RunLine, RunStory
from ksp_core.scenes.highlight import highlight_of
from ksp_core.scenes.pictures.pairs import PairsFigure
from ksp_core.scenes.scene import Storyboard

PROBLEM = "Set packing means choosing as many sets as possible, no two of which overlap."


def tell_start(story: RunStory) -> None:
    trace, instance = story.trace, story.trace.instance
    counts = (
        f"{counted(len(instance.sets), 'set')} on {counted(len(instance.elements), 'element')}, "
        f"at most k = {instance.k} in each."
    )
    task = "Pack as many as possible, no two sharing an element."
    start = f"The start packs {counted(len(trace.start), 'set')}."
    if trace.verdict:
        words = [_file_opening(trace, trace.verdict)]
    elif not instance.watch_for:
        words = [instance.description or counts, task, start]
    elif trace.settings == Settings.for_instance(instance):
        words = [instance.description, "Watch for this.", instance.watch_for]
    else:  # a lesson poses its own task, but its advice was written for its own settings
        words = [instance.description, counts, start]
    if not (instance.description or trace.verdict):
        words.append("Press Play to follow the search, or step with the arrows.")
    # A description that asks nothing tends to tell how the run ends.
    quiet = instance.description if instance.asks_a_question else f"{counts} {task} {start}"
    caption = " ".join(filter(None, words))
    story.show("start", caption, quiet=quiet, main=True, line=RunLine.START)


def _file_opening(trace: Trace, verdict: Verdict) -> str:
    run = (
        f"A run read from a file: it starts with {counted(len(trace.start), 'set')} of "
        f"{len(trace.instance.sets):,}, and makes {counted(len(verdict.run.steps), 'step')}."
    )
    if verdict.fault is None:
        return f"{run} {verdict_sentence(trace, verdict)}"
    return f"{run} It has a fault {place_of(verdict.fault, verdict)}. Press → to play on."


def tell_move(story: RunStory, branch: Branch) -> None:
    """A run that goes on from the user's own move opens with that move."""
    trace = story.trace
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
    story.show("move", caption, highlight_of(move), counting, main=True)


def with_welcome(board: Storyboard, instance: Instance) -> Storyboard:
    """A lesson on a board, whose first scene has one picture and no word of the paper's."""
    start, *others = board.scenes
    caption = (
        f"{PROBLEM} Here a set is the k = {instance.k} cells under one piece. "
        f"{instance.description} Try it under “Your move”, or press play to watch a computer try."
    )
    status = f"{len(instance.start or ())} pieces"
    welcome = replace(
        start,
        caption=caption,
        status=status,
        while_asking={**start.while_asking, "caption": caption, "status": status},
        plain=True,
    )
    return replace(board, scenes=(welcome, *others))
