"""The course: Markdown chapters, with figures and numbers from real runs, as plain data."""

from ksp_core.scenes.course.chapters import CHAPTER_FOLDER, build_course
from ksp_core.scenes.course.parts import Course

__all__ = ["CHAPTER_FOLDER", "Course", "build_course"]
