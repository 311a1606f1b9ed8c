"""From a trace to its stories: the names that links find scenes by, and who does the searching."""

import json
from dataclasses import replace

import pytest

import ksp_core
from ksp_core.analysis import optimum
from ksp_core.analysis.moves import BranchPoint, going_on
from ksp_core.analysis.recording import WORK, watch_round
from ksp_core.analysis.review import review_run
from ksp_core.api.checking import run_to_play
from ksp_core.formats.lessons import lessons
from ksp_core.generators.random_sets import random_instance
from ksp_core.scenes.explorer.story import tell_run
from ksp_core.scenes.watch.story import tell_round
from ksp_core.search import run
from ksp_core.search.budget import WorkBudget
from ksp_core.views.runs import explorer_storyboard, watch_storyboard
from tests.cli.test_check import CLAIM, steps


def names(board):
    return " ".join(f"{scene.step}:{scene.beat}" for scene in board.scenes)


def solved(slug, **settings):
    return ksp_core.solve(lessons()[slug], **settings)


def test_a_run_keeps_the_names_of_its_beats():
    assert names(explorer_storyboard(solved("tail-change"))) == (
        "0:start 0:overlap 0:nodes 1:conflicts 1:swap 1:exchange 1:count 2:conflicts 2:meets-two "
        "2:edge 2:meets-one 2:loop 2:meets-more 2:trade 2:tail-edge 2:auxiliary 2:found 2:pattern "
        "2:tail 2:exchange 2:count 3:stop 3:why"
    )
    assert names(explorer_storyboard(solved("false-binocular"))).endswith(
        "1:auxiliary 1:lookalike 1:clash 1:stop 1:why"
    )


@pytest.mark.parametrize(
    ("written", "ending"),
    [(steps(("xyz", "a")), "1:attempt 1:fault"), (steps(**CLAIM), "1:claim 1:fault")],
)
def test_a_faulty_run_keeps_the_names_of_its_beats(written, ending):
    assert names(explorer_storyboard(run_to_play(json.dumps(written)))).endswith(ending)


def test_a_branch_opens_with_the_beat_of_its_move():
    trace = solved("tail-change")
    branch = BranchPoint(trace, 0).branch(trace.steps[0].add)
    onward = replace(run(*going_on(branch, trace.instance, trace.settings)), branch=branch)
    assert names(explorer_storyboard(onward)).startswith("0:move 1:conflicts")


def test_a_round_keeps_the_names_of_its_beats():
    beats = [scene.beat for scene in watch_storyboard(solved("theta"), 1, ["c1"]).scenes]
    assert beats[:7] == ["round", "swaps", "try-1", "multigraph", "try-6", "walks", "try-11"]
    assert beats[-3:] == ["try-85", "outcome", "why-not"]


def test_a_story_is_told_with_no_search_and_no_solver(monkeypatch):
    trace = solved("tail-change", algorithm="hs")
    best, part = optimum.find_optimum(trace.instance), range(1, len(trace.steps) + 1)
    review = review_run(trace, part, best, optimum.TIME_LIMIT, None)
    watched = watch_round(trace, part.stop, review.leftover.step.add, WORK)

    def refuse(*_, **__):
        raise AssertionError("a story has searched")

    monkeypatch.setattr(WorkBudget, "__init__", refuse)
    monkeypatch.setattr(optimum, "minimize", refuse)
    assert "theta" in tell_run(review).scenes[-1].caption
    assert "theta" in tell_round(watched).scenes[-1].caption
    with pytest.raises(AssertionError, match="has searched"):
        explorer_storyboard(trace)


@pytest.mark.parametrize("description", ["30 random 3-sets.", "Möglichst viele Mengen."])
def test_the_opening_does_not_depend_on_the_words_of_a_description(description):
    instance = replace(random_instance(3, 30, 20, seed=1), description=description)
    trace = ksp_core.solve(instance)
    described, bare = (
        explorer_storyboard(replace(trace, instance=one), range(1, 2)).scenes[0].caption
        for one in (instance, replace(instance, description=""))
    )
    assert described.startswith(description)
    assert described.removeprefix(description) in bare
    assert bare.startswith("30 sets on")


@pytest.mark.parametrize(("title", "is_asked"), [("Week 3: a Theta", False), ("Week 3", True)])
def test_a_class_is_not_asked_for_a_shape_that_the_title_names(title, is_asked):
    board = explorer_storyboard(ksp_core.solve(replace(lessons()["theta"], name=title)))
    (scene,) = (scene for scene in board.scenes if scene.beat == "pattern")
    assert bool(scene.question) == is_asked
