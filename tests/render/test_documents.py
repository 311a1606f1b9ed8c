"""Slides and worksheets, made from real runs."""

import re
from dataclasses import replace
from functools import cache
from itertools import combinations

import pytest

import ksp_core
from ksp_core.analysis.layers import peel_layers
from ksp_core.analysis.practice.exercises import KINDS, SeededExercise
from ksp_core.analysis.practice.problems import Problem
from ksp_core.formats.lessons import lessons
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.instance import Instance
from ksp_core.render import exports
from ksp_core.render.drawing import Bounds, Label, enclosing
from ksp_core.render.slides import slide
from ksp_core.render.worksheet import page, worksheet_file
from ksp_core.views.runs import explorer_storyboard
from ksp_core.views.worksheets import MOST_PROBLEMS, layer_problems, run_problems, worksheet_of
from tests.oracle import Oracle
from tests.render.samples import AWKWARD_NAMES, first_page, font_types, page_texts, run_tool
from tests.scenes.proofs import played_proof


@cache
def board_of(slug):
    lesson = lessons()[slug]
    if slug == "matching-process":
        return played_proof(lesson, lesson.start, lesson.reference)
    return explorer_storyboard(ksp_core.solve(lesson))


def squeezed(text):
    return "".join(text.split())


def is_on_page(drawing):
    paper = Bounds(0, 0, drawing.width, drawing.height)
    return enclosing([paper, *(mark.box for mark in drawing.marks)]) == paper


def test_slides_have_every_caption_on_a_wide_page(tmp_path):
    board, path = board_of("tail-change"), tmp_path / "slides.pdf"
    path.write_bytes(exports.slides_file(board, exports.slide_scenes(board)))
    first, *others = page_texts(path)
    for scene, text in zip(board.scenes[1:], others, strict=True):
        assert squeezed(scene.caption) in squeezed(text)
    assert squeezed(lessons()["tail-change"].description) in squeezed(first)
    assert [word for word in ("Watch for", "optimum", "Guarantee") if word in first] == []
    assert "Guarantee" in others[-1]
    assert board.title not in run_tool("pdfinfo", path).decode() + first
    assert board.title in others[-1]
    assert set(font_types(path)) == {"CID TrueType"}
    assert first_page(path).size == (1280, 720)


@pytest.mark.parametrize("slug", ["tail-change", "matching-process"])
def test_the_dashboard_shows_the_scene_in_type_that_can_be_read(slug):
    board = board_of(slug)
    for index, scene in enumerate(board.scenes):
        drawing = slide(board, index, dashboard=True)
        sizes = {mark.text: mark.size for mark in drawing.marks if isinstance(mark, Label)}
        assert is_on_page(drawing)
        for node in scene.pictures[scene.front[0]].nodes:
            assert not node.label or sizes[node.label] >= 10


def test_a_slide_has_one_large_picture_the_one_in_focus():
    board = board_of("tail-change")
    for index, scene in enumerate(board.scenes):
        drawing, picture = slide(board, index), scene.pictures[scene.focus]
        sizes = {mark.text: mark.size for mark in drawing.marks if isinstance(mark, Label)}
        assert is_on_page(drawing)
        assert sizes.keys() & {one.title for one in scene.pictures.values()} == {picture.title}
        assert min(sizes[node.label] for node in picture.nodes) >= 20


def test_a_long_storyboard_gets_one_slide_a_step_from_the_current_one():
    board = board_of("tail-change")
    beat, main = (replace(board.scenes[0], main=main) for main in (False, True))
    assert exports.slide_scenes(replace(board, scenes=(beat, main) * 150)) == [*range(1, 300, 2)]
    longer = replace(board, scenes=(beat, main) * 500)
    assert exports.slide_scenes(longer, first=100) == [*range(101, 501, 2)]
    assert exports.slide_scenes(longer, first=999) == [*range(601, 1000, 2)]


def question_and_answer(problem):
    return [worksheet_of([problem], key=key).pages[0] for key in (False, True)]


@pytest.mark.parametrize("instance", [lessons()["tour"], random_instance(3, 300, 240, seed=1)])
def test_a_worksheet_hides_what_its_key_shows(instance):
    trace = ksp_core.solve(instance)
    problems = run_problems(trace)
    assert len(problems) == min(len(trace.steps), MOST_PROBLEMS)
    for problem in problems:
        number = int(problem.origin.split()[1])
        oracle = Oracle(instance.sets, trace.packing_after(number - 1))
        old = [problem.old_names[name] for name in problem.answer]
        assert set(old) == set(trace.steps[number - 1].add)
        for name in problem.task.choices:
            met = {problem.old_names[packed] for packed in problem.task.graph.neighbors(name)}
            assert met == oracle.met([problem.old_names[name]])
        assert len(problem.answer) < len(problem.task.choices)

        question, key = question_and_answer(problem)
        other_answer = replace(problem, answer=problem.task.solution.sets, origin="", old_names={})
        assert question == question_and_answer(other_answer)[0]
        assert {node.role for node in question.pictures[0].nodes} == {"packed", "outside"}
        drawn = {node.key for node in key.pictures[0].nodes if node.role in ("entering", "tail-in")}
        assert drawn == set(problem.answer)
        assert is_on_page(page(question, "")) and is_on_page(page(key, ""))
    shared = problems[0].old_names.items() & problems[1].old_names.items()
    assert len(shared) < len(problems[0].old_names) / 3


def test_only_the_key_has_the_title_and_the_names_as_typed(tmp_path):
    sets = {name: (2 * i, 2 * i + 1) for i, name in enumerate(AWKWARD_NAMES)}
    instance = Instance({"hub": (0, 2), **sets}, name="Secret", start=("hub", *AWKWARD_NAMES[2:]))
    problems = run_problems(ksp_core.solve(instance))
    for key in (False, True):
        (tmp_path / "sheet.pdf").write_bytes(worksheet_file(worksheet_of(problems, key=key)))
        (text,) = page_texts(tmp_path / "sheet.pdf")
        assert {name in text for name in (*AWKWARD_NAMES, "Secret", "figure-eight")} == {key}


def test_a_run_without_steps_asks_about_its_last_packing():
    (stuck,) = run_problems(ksp_core.solve(lessons()["theta"], algorithm="hs"))
    assert "It is a theta" in question_and_answer(stuck)[1].text
    (optimal,) = run_problems(ksp_core.solve(Instance({"a": (1, 2), "b": (2, 3)})))
    assert question_and_answer(optimal)[1].text.startswith("There is none")
    assert question_and_answer(optimal)[0].text == question_and_answer(stuck)[0].text


def test_layer_problems_have_the_layers_of_the_analysis():
    lesson = lessons()["deep-layers"]
    layering = peel_layers(lesson, lesson.start, lesson.reference, 0.01)
    problems = layer_problems(layering)
    assert len(problems) >= 4
    for problem, layer in zip(problems, layering.layers, strict=True):
        assert {problem.old_names[name] for name in problem.answer} == set(layer.B)


@pytest.mark.parametrize("kind", KINDS)
def test_an_exercise_prints_with_all_its_sets(kind):
    task = SeededExercise(kind, 3, 1).task()
    question, key = question_and_answer(Problem(task, task.solution.sets, "Here"))
    assert [entry.split()[0] for entry in question.entries] == list(task.instance.sets)
    assert all(name in key.text for name in task.solution.sets)


def test_a_problem_that_asks_for_a_shape_draws_the_multigraph_and_marks_nothing_in_it():
    (problem,) = run_problems(ksp_core.solve(lessons()["theta"]))
    question, _ = question_and_answer(problem)
    edges = question.pictures[1].edges
    assert "Shape" in question.blanks
    assert {edge.key for edge in edges} == set(problem.task.choices)
    assert {edge.role for edge in edges} == {"edge"}
    too_dense, _ = question_and_answer(run_problems(ksp_core.solve(lessons()["karate-club"]))[0])
    assert "Shape" not in too_dense.blanks


@pytest.mark.parametrize("slug", ["tail-change", "sliding-pieces", "augmenting-paths"])
def test_a_key_names_every_other_right_answer_where_it_says_so(slug):
    problem = run_problems(ksp_core.solve(lessons()[slug]))[0]
    task, remark = problem.task, question_and_answer(problem)[1].remark
    lines = re.findall(r"((?:c\d+, )*c\d+) \(", remark)
    named = {frozenset(problem.answer), *(frozenset(line.split(", ")) for line in lines)}
    oracle = Oracle(task.instance.sets, task.packing)
    right = [
        frozenset(add)
        for size in range(1, len(task.choices) + 1)
        for add in combinations(task.choices, size)
        if not task.instance.find_clash(add) and len(oracle.met(add)) < size
    ]
    assert len(named) > 1 and named <= set(right)
    is_all = all(any(one <= add for one in named) for add in right)
    assert is_all == ("Every right answer contains" in remark)


def test_a_worksheet_cuts_large_sets_short_and_still_shows_every_conflict():
    sets = {"a": (0, -1), "big": tuple(range(5000)), "b": (-1, -2), "c": (-2, 4321)}
    instance = Instance(sets | {"rival": tuple(range(4999, 9000))})
    (problem,) = run_problems(ksp_core.solve(instance), range(1, 2))
    question, _ = question_and_answer(problem)
    listed = {}
    for entry in question.entries:
        name, members = entry.rstrip("}").split(" = {")
        listed[name] = {member for member in members.split(", ") if "more" not in member}
    assert max(map(len, question.entries)) < 60
    for one, other in combinations(listed, 2):
        assert bool(listed[one] & listed[other]) == bool(problem.task.instance.shared(one, other))
