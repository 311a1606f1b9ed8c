"""The Learn page: the course, and its downloads."""

from functools import partial

import streamlit as st

from ksp_core.course.chapters import build_course
from ksp_core.course.lecture import lecture_pdf
from ksp_core.course.page import course_html, course_json, course_script, course_style
from ksp_core.course.parts import Course
from ksp_core.model.document import GoTo, Open
from ksp_core.model.stopping import searching_to_the_end
from ksp_core.render.scripts import linked
from ksp_core.ui import fields, widgets
from ksp_core.ui.cache import cached
from ksp_core.ui.jobs import job
from ksp_core.ui.places import Place, keep_place
from ksp_core.ui.shell import go_to_explorer, open_page
from ksp_core.ui.workspace import Workspace

_KEY = "course"


def show() -> None:
    with open_page("Learn") as workspace:
        course = _course()
        if _KEY not in st.session_state:
            # Later chapters are never echoed, or they would race with the reader's clicks.
            chapter = fields.recall(workspace, "chapter")
            st.session_state["course opening"] = chapter - 1 if isinstance(chapter, int) else None
        script = course_script() + linked("ui/course.js")
        view = st.components.v2.component("ksp_course", js=script, css=course_style())
        state = view(
            key=_KEY,
            data={"course": _json(course), "chapter": st.session_state["course opening"]},
            on_chapter_change=lambda: None,
            on_explore_change=lambda: None,
        )
        if isinstance(chapter := state.get("chapter"), int):
            fields.keep(workspace, "chapter", chapter + 1)
        _explore(workspace, course, state.get("explore"))
        with widgets.row(key="course-downloads"):
            st.markdown("To hand out, with no need for Python or a network:", width="content")
            widgets.download("The course as one file", partial(_html, course), "course.html")
            widgets.download("The slides as a PDF", partial(_pdf, course), "lecture.pdf")


def _explore(workspace: Workspace, course: Course, place: object) -> None:
    starts = {
        (number, at): passage.figure.explorer
        for number, chapter in enumerate(course.chapters)
        for at, passage in enumerate(chapter.passages)
        if passage.figure
    }
    match place:
        case [int(chapter), int(passage)] if start := starts.get((chapter, passage)):
            keep_place(workspace, "explorer", Place(str(start.step), start.beat, 0, 0))
            go_to_explorer(workspace, Open(start.instance, start.settings), GoTo(start.step))


@job("Running the course's examples", whole=True)
def _course() -> Course:
    with searching_to_the_end():  # or else the chapters would quote runs that were cut short
        return build_course()


_json, _html, _pdf = cached(course_json), cached(course_html), cached(lecture_pdf)
