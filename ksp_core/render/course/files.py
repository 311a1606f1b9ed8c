"""The course as one web page that needs neither Python nor a network, and the lecture as a PDF."""

import html
from functools import cache
from importlib.resources import files

from ksp_core import search
from ksp_core.render.course.wire import course_json
from ksp_core.render.drawing import Drawing
from ksp_core.render.html import embedded, player_script, player_style, web_page
from ksp_core.render.scripts import linked
from ksp_core.render.slides import picture_slide, words_slide
from ksp_core.scenes.course.lecture import Slide, slides_of
from ksp_core.scenes.course.parts import Course, Visit
from ksp_core.scenes.course.prose import plain_text
from ksp_core.scenes.explorer import explorer_storyboard
from ksp_core.scenes.scene import Storyboard


@cache
def course_script() -> str:
    """Running it defines `globalThis.KspCourse`, and `KspPlayer` too."""
    return player_script() + linked("render/course/main.js")


@cache
def course_style() -> str:
    return player_style() + files(__package__).joinpath("course.css").read_text("utf-8")


def course_html(course: Course) -> str:
    runs: dict[tuple[str, str], Storyboard] = {}

    def run_of(visit: Visit) -> Storyboard:
        key = visit.instance.fingerprint, repr(visit.settings)
        if key not in runs:
            runs[key] = explorer_storyboard(search.run(visit.instance, visit.settings))
        return runs[key]

    body = f"""<main></main>
<noscript>{html.escape(course.title)} needs JavaScript for its figures.</noscript>
{embedded("course", course_json(course, run_of))}
<script>{course_script()}</script>
<script>{linked("render/course/page.js")}</script>"""
    return web_page(course.title, course_style(), body)


def lecture_pdf(course: Course) -> bytes:
    from ksp_core.render.png_pdf import pdf

    slides = slides_of(course)
    pages = (_page(one, f"{at} / {len(slides)}") for at, one in enumerate(slides, 1))
    return pdf(pages, course.title)


def _page(slide: Slide, place: str) -> Drawing:
    sentence = plain_text(slide.sentence)
    if slide.board is None:
        return words_slide(slide.title, place, sentence, [*map(plain_text, slide.lines)])
    scene = slide.board.scenes[slide.scene]
    picture = scene.pictures[scene.focus]
    return picture_slide(slide.title, place, sentence, picture, slide.board.legend)
