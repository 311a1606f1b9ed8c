"""The course for a browser: on the app's page, or as one file that needs no Python or network."""

import base64
import html
import json
import zlib
from functools import cache
from importlib.resources import files
from typing import Any

from ksp_core import search
from ksp_core.course.lecture import slides_of
from ksp_core.course.parts import ChapterFigure, Course, Exercise, ExplorerStart, Passage
from ksp_core.render.html import embedded, player_script, player_style, web_page
from ksp_core.render.player.wire import storyboard_json
from ksp_core.render.scripts import linked
from ksp_core.scenes.scene import Storyboard
from ksp_core.views.runs import explorer_storyboard

Json = dict[str, Any]


@cache
def course_script() -> str:
    """Running it defines `globalThis.KspCourse`, and `KspPlayer` too."""
    return player_script() + linked("course/browser/course.js")


@cache
def course_style() -> str:
    return player_style() + files(__package__).joinpath("browser/course.css").read_text("utf-8")


def course_html(course: Course) -> str:
    body = f"""<main></main>
<noscript>{html.escape(course.title)} needs JavaScript for its figures.</noscript>
{embedded("course", course_json(course, with_runs=True))}
<script>{course_script()}</script>
<script>{linked("course/browser/page.js")}</script>"""
    return web_page(course.title, course_style(), body)


def course_json(course: Course, with_runs: bool = False) -> str:
    """browser/content.js declares the types.

    The whole run behind each figure comes along `with_runs`, for use without the app.
    """
    boards: dict[str, int] = {}
    # By `id`, since all the slides of a figure share its storyboard.
    numbers: dict[int, int] = {}
    runs: dict[tuple[str, str], Storyboard] = {}

    def board(one: Storyboard | None) -> int | None:
        if one and id(one) not in numbers:
            numbers[id(one)] = boards.setdefault(storyboard_json(one), len(boards))
        return numbers[id(one)] if one else None

    def run(start: ExplorerStart) -> Json:
        key = start.instance.fingerprint, repr(start.settings)
        if key not in runs:
            runs[key] = explorer_storyboard(search.run(start.instance, start.settings))
        places = [(scene.step, scene.beat) for scene in runs[key].scenes]
        here = (start.step, start.beat)
        return {"number": [*runs].index(key), "scene": places.index(here) if here in places else 0}

    def figure(one: ChapterFigure) -> Json:
        return {
            "board": board(one.board),
            "rows": len(one.board.rows),
            "opens": one.explorer is not None,
            "run": run(one.explorer) if one.explorer and with_runs else None,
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
    texts = {"boards": list(boards), "runs": [_packed(whole) for whole in runs.values()]}
    return json.dumps(wire | texts, separators=(",", ":"), ensure_ascii=False)


def _packed(board: Storyboard) -> str:
    """Whole runs would be most of the file, and are seldom opened."""
    return base64.b64encode(zlib.compress(storyboard_json(board).encode())).decode()
