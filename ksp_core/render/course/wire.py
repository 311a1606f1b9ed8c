"""A course as JSON for the browser; content.js declares its types."""

import base64
import json
import zlib
from collections.abc import Callable
from typing import Any

from ksp_core.render.player.wire import storyboard_json
from ksp_core.scenes.course.lecture import slides_of
from ksp_core.scenes.course.parts import Course, Exercise, Figure, Passage, Visit
from ksp_core.scenes.scene import Storyboard

Json = dict[str, Any]


def course_json(course: Course, run_of: Callable[[Visit], Storyboard] | None = None) -> str:
    """With `run_of`, the whole run behind each figure comes along, for use without the app."""
    boards: dict[str, int] = {}
    # These two go by `id`, and hold each storyboard so that no other can get its id.
    numbers: dict[int, tuple[Storyboard, int]] = {}
    runs: dict[int, tuple[int, Storyboard]] = {}

    def board(one: Storyboard | None) -> int | None:
        if one is None:
            return None
        if id(one) not in numbers:
            numbers[id(one)] = one, boards.setdefault(storyboard_json(one), len(boards))
        return numbers[id(one)][1]

    def run(visit: Visit | None) -> Json | None:
        if visit is None or run_of is None:
            return None
        whole = run_of(visit)
        places = [(scene.step, scene.beat) for scene in whole.scenes]
        here = (visit.step, visit.beat)
        number = runs.setdefault(id(whole), (len(runs), whole))[0]
        return {"number": number, "scene": places.index(here) if here in places else 0}

    def figure(one: Figure) -> Json:
        return {
            "board": board(one.board),
            "rows": len(one.board.rows),
            "opens": one.visit is not None,
            "run": run(one.visit),
        }

    def exercise(one: Exercise) -> Json:
        return {
            "question": one.question,
            "why": one.why,
            "options": [{**each._asdict(), "board": board(each.board)} for each in one.options],
            "budget": one.budget and one.budget._asdict(),
        }

    def passage(one: Passage) -> Json:
        return {
            **vars(one),
            "figure": one.figure and figure(one.figure),
            "exercise": one.exercise and exercise(one.exercise),
        }

    wire: Json = {
        "title": course.title,
        "chapters": [
            {"title": chapter.title, "passages": [passage(one) for one in chapter.passages]}
            for chapter in course.chapters
        ],
        "terms": [{"name": term.name, "meaning": term.meaning} for term in course.terms],
        "appendix": course.appendix,
        "slides": [{**one._asdict(), "board": board(one.board)} for one in slides_of(course)],
    }
    # The storyboards stay text, so that the browser parses only those that come into sight.
    texts = {"boards": list(boards), "runs": [_packed(whole) for _, whole in runs.values()]}
    return json.dumps(wire | texts, separators=(",", ":"), ensure_ascii=False)


def _packed(board: Storyboard) -> str:
    """Whole runs would be most of the file, and are seldom opened."""
    return base64.b64encode(zlib.compress(storyboard_json(board).encode())).decode()
