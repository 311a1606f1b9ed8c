"""The Guide page: the lessons in teaching order, and a glossary of the paper's symbols."""

from importlib.resources import files

import streamlit as st

from ksp_core.formats.lessons import lessons
from ksp_core.ui.shell import go_to, open_page
from ksp_core.ui.text import plain

_GLOSSARY = files(__package__).joinpath("glossary.md").read_text("utf-8")

#: The parts of the lecture, by their first lesson: a heading, and the page that plays them.
_PARTS = {
    "first-swap": ("Swaps and binoculars", "Explorer"),
    "tail-change": ("Tail changes", "Explorer"),
    "hurkens-schrijver": ("What each idea buys", "Explorer"),
    "matching-process": ("The proof", "Analysis"),
}


def show() -> None:
    with open_page("Guide") as workspace:
        st.write(
            "**k-set packing** asks for as many pairwise disjoint sets as possible, from sets of "
            "at most k elements. Local search grows a packing by trading a few of its sets for "
            "more. The lessons build up Fürer and Yu's version one idea at a time: take them in "
            "order, and press ↓ in the player for each next beat."
        )
        left, right = st.columns([11, 10], gap="medium")
        page = "Explorer"
        for number, (slug, lesson) in enumerate(lessons().items(), 1):
            if slug in _PARTS:
                heading, page = _PARTS[slug]
                left.subheader(heading, anchor=False)
            with left.container(horizontal=True, vertical_alignment="center", key=f"guide-{slug}"):
                if st.button(plain(f"{number}. {lesson.name}"), width=250):
                    workspace.open(lesson)
                    go_to(page)
                st.markdown(plain(lesson.description), width="stretch")
        right.subheader("Glossary", anchor=False)
        right.markdown(_GLOSSARY)
