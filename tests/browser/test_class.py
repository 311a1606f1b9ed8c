"""A first visit, and a lecture: what is on screen, and what is kept off it."""

import re

from ksp_core.formats.lessons import in_learning_order
from ksp_core.scenes.explorer.story import PROBLEM

JARGON = r"swap|tail|pattern|conflict|multigraph|layer|optim|guarantee|loop|outside|\bLI\b|₁|ε"


def visible_words(visitor):
    inside = visitor.player("return player.root.innerText;")
    return f"{visitor.page.locator('body').inner_text()} {inside}"


def test_a_first_visit_states_the_problem_and_leads_to_the_course(visitor):
    page = visitor.open("?").page
    assert [picture["slot"] for picture in visitor.pictures()] == ["world"]
    assert visitor.caption.startswith(PROBLEM)
    assert re.findall(JARGON, visible_words(visitor), re.IGNORECASE) == []

    page.keyboard.press("ArrowDown")
    page.get_by_role("spinbutton", name="Tail").wait_for()
    assert [one["slot"] for one in visitor.pictures()][2:] == ["auxiliary", "closeup"]
    page.keyboard.press("Home")
    page.get_by_role("link", name="Learn it step by step").click()
    page.wait_for_url("**/Guide*")


def test_color_coding_opens_on_its_idea_with_the_visitors_instance_a_click_away(new_visitor):
    visitor = new_visitor().open("?lesson=theta")
    visitor.go_to("Color coding")
    visitor.page.get_by_role("button", name="The table").click()
    visitor.settle()
    visitor.assert_legible()
    visitor.open(visitor.page.url.rpartition("/")[2])
    assert visitor.scene["beat"] == "one-entry"
    visitor.page.get_by_text("On your instance").click()
    visitor.wait_for_player("player.board.title.includes('Theta')")


def test_a_lecturer_goes_on_in_full_screen_and_a_title_waits_for_the_answer(visitor):
    titles = [lesson.name for lesson in in_learning_order().values()]
    page = visitor.open("?lesson=theta").page
    heading = page.locator(".ksp-player h2")
    page.keyboard.press("f")
    assert heading.inner_text() == "Theta"
    page.keyboard.press("l")
    following = titles[titles.index("Theta") + 1]
    visitor.wait_for_player("player.board.title === argument", following)
    visitor.settle()
    assert heading.inner_text() == following
    assert page.evaluate("document.fullscreenElement !== null")
    visitor.assert_legible()

    page.keyboard.press("a")
    page.keyboard.press("k")
    visitor.wait_for_player("player.board.title === 'Theta'")
    assert "theta" not in visitor.player("return player.root.innerText;").lower()
    assert page.locator(".ksp-player .marks span:visible").count() == 0
    page.get_by_role("button", name="B₁ layers").click()
    assert visitor.drawn("layers")["nodes"] == []
    page.get_by_role("button", name="Why did it stop?").click()
    assert heading.inner_text() == "Theta"


def test_the_lower_bound_asks_about_a_and_keeps_its_numbers_back(visitor):
    page = visitor.open("Lower_bound").page
    answer = page.get_by_test_id("stMetricValue").last
    visitor.chart()
    page.keyboard.press("a")
    while "How many" not in visitor.caption:
        page.keyboard.press("ArrowDown")
    packed = {node["key"] for node in visitor.drawn("ring")["nodes"] if node["role"] == "packed"}
    assert packed == {f"a{number}" for number in range(1, 13)}
    assert not answer.is_visible()
    assert not page.locator(".ksp-player.still .view").is_visible()
    page.keyboard.press("ArrowDown")
    assert f"adds {answer.inner_text()} sets" in visitor.caption


def test_the_players_report_never_follows_on_the_heels_of_a_click(visitor):
    """It would end the run in which the button counts as pressed."""
    sent = []
    visitor.page.on(
        "websocket", lambda socket: socket.on("framesent", lambda one: sent.append(one))
    )
    page = visitor.open("Lower_bound").page
    button = page.get_by_role("button", name="Open in the explorer").element_handle()
    sent.clear()
    page.evaluate(
        """(button) => {
          document.body.dispatchEvent(new KeyboardEvent("keydown", {key: "End", bubbles: true}));
          setTimeout(() => button.click(), 280);
        }""",
        button,
    )
    page.wait_for_function("document.title.startsWith('Explorer')")
    assert b"position" in sent[0]
