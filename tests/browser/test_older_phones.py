"""Exported pages in a browser that has CSS nesting and little that came after it, as on iOS 16."""

import re

import pytest
from playwright.sync_api import expect

import ksp_core
from ksp_core.course.chapters import build_course
from ksp_core.course.page import course_html
from ksp_core.formats.lessons import lessons
from ksp_core.render.html import standalone_html
from ksp_core.scenes.roles import INK, PAPER
from ksp_core.views.runs import explorer_storyboard

PHONE = {"width": 390, "height": 844}
#: To a browser that lacks one of these, it is a word like any other that it does not know.
_NEWER = re.compile(r"light-dark|[pP]opover|position-(area|anchor|try)|ariaCurrent")


@pytest.fixture
def open_on_older_phone(visitor_at, tmp_path):
    def open_page(text, **options):
        path = tmp_path / "page.html"
        path.write_text(_NEWER.sub("unknown", text), encoding="utf-8")
        page = visitor_at(path.as_uri(), offline=True, viewport=PHONE, **options).page
        page.goto(path.as_uri())
        return page

    return open_page


def rgb(code):
    return f"rgb{tuple(bytes.fromhex(code[1:]))}"


def gap_between(one, other):
    """From top to bottom. It is negative if they overlap."""
    upper, lower = sorted((one.bounding_box(), other.bounding_box()), key=lambda box: box["y"])
    return lower["y"] - upper["y"] - upper["height"]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_player_has_its_colors_and_its_menu(open_on_older_phone, scheme):
    board = explorer_storyboard(ksp_core.solve(lessons()["tail-change"]))
    page = open_on_older_phone(standalone_html(board), color_scheme=scheme)
    menu, opener = page.locator(".menu"), page.get_by_role("button", name="More")
    expect(page.locator(".pseudocode [aria-current]")).to_have_count(1)
    expect(menu).to_be_hidden()
    opener.click()
    expect(menu).to_be_in_viewport(ratio=1)
    assert gap_between(opener, menu) >= 0
    for part in (page.locator("body"), menu):
        expect(part).to_have_css("background-color", rgb(getattr(PAPER, scheme)))
        expect(part).to_have_css("color", rgb(getattr(INK, scheme)))
    menu.get_by_role("button", name="Tables").click()
    expect(page.locator(".tables:visible")).to_have_count(1)
    expect(opener).to_have_attribute("aria-expanded", "true")
    page.locator("h1").click()
    expect(menu).to_be_hidden()


def test_a_term_explains_itself_beside_the_word(open_on_older_phone):
    course = build_course()
    text = course_html(course._replace(chapters=course.chapters[:1]))
    page = open_on_older_phone(text, color_scheme="dark")
    word, bubble = page.locator("[data-term]").first, page.locator(".bubble")
    word.click()
    expect(bubble).to_be_in_viewport(ratio=1)
    assert 0 <= gap_between(word, bubble) < 10
    expect(bubble).to_have_css("background-color", rgb(PAPER.dark))
    page.keyboard.press("Escape")
    expect(bubble).to_be_hidden()
