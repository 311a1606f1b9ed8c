"""Watch the search: stepping over and running to, in an exported page and in the app."""

from functools import cache

import ksp_core
from ksp_core.formats.lessons import lessons
from ksp_core.views.runs import watch_storyboard
from tests.browser.driving import illegible

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
STILL = {"reduced_motion": "reduce"}


@cache
def board():
    return watch_storyboard(ksp_core.solve(lessons()["sliding-pieces"]), 2)


def where(test):
    return [index for index, scene in enumerate(board().scenes) if test(scene)]


def after(visitor, *keys):
    for key in keys:
        visitor.page.keyboard.press(key)
    return visitor.scene["index"]


def test_keys_run_to_a_clash_and_to_a_clicked_set(open_exported):
    visitor = open_exported(board(), **STILL)
    clashes = where(lambda scene: "share element" in scene.caption)
    assert [after(visitor, key) for key in "nnp"] == [clashes[0], clashes[1], clashes[0]]
    visitor.assert_legible()
    visitor.click_set("conflicts", "c9")
    holding = where(lambda scene: "c9" in scene.subjects)
    assert after(visitor, "n") == next(index for index in holding if index > clashes[0])
    assert "c9" in visitor.caption


def test_stepping_over_passes_what_grows_from_a_try_until_one_comes_back(open_exported):
    visitor, scenes = open_exported(board(), **STILL), board().scenes
    swaps, multigraph, *_ = where(lambda scene: "phase" in scene.tags)
    assert after(visitor, "ArrowDown", "o") == multigraph
    assert after(visitor, "ArrowUp") == swaps
    assert after(visitor, "ArrowDown") == swaps + 1

    parent = scenes[multigraph - 1].parent
    rest = [at for at in range(parent + 1, multigraph + 1) if scenes[at].parent != parent]
    assert parent > swaps and len(rest) < multigraph - parent
    visitor.player("player.jump(argument)", parent)
    assert [after(visitor, key) for key in ["o", *["ArrowDown"] * (len(rest) - 1)]] == rest


def test_a_phone_runs_by_touch_and_shows_the_lit_line(open_exported):
    visitor = open_exported(board(), **PHONE, **STILL)
    page = visitor.page
    page.get_by_label("What to run to").select_option(label="phase (4)")
    for _ in range(3):
        page.get_by_role("button", name="Next", exact=True).tap()
    assert visitor.scene["beat"] == "walks"
    lines = page.locator(".pseudocode li").filter(visible=True)
    assert lines.all_inner_texts() == ["grow each walk, an edge at a time"]
    page.get_by_role("button", name="Step over").tap()
    assert visitor.scene["beat"] == "outcome"
    page.get_by_label("Picture", exact=True).select_option("tally")
    assert illegible(visitor.drawn("tally")) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_round_opens_from_its_step_survives_a_link_and_leads_back(new_visitor):
    visitor = new_visitor(**STILL).open("?lesson=false-binocular")
    page = visitor.page
    left_at = after(visitor, "End", "ArrowUp")
    page.get_by_role("button", name="Watch the search").click()
    visitor.wait_for_player("player.scene.caption.startsWith('Inside the last round')")
    for name in ("c1", "c2"):
        page.get_by_role("combobox", name="Sets to follow").fill(name)
        page.get_by_role("option", name=name, exact=True).click()
        visitor.wait_for_player("player.scene.caption.includes(argument)", name)
        visitor.settle()
    after(visitor, "ArrowDown", "ArrowDown", "ArrowDown")
    visitor.settle()

    other = new_visitor(**STILL).open(page.url.removeprefix(f"{visitor.address}/"))
    assert other.scene["index"] == 3 and other.caption == visitor.caption
    other.page.get_by_role("button", name="Why not?").click()
    assert other.caption.startswith("Why not c1 and c2?")
    other.page.get_by_role("button", name="Back to the run").click()
    other.wait_for_player("!player.board.seeks.length")
    assert other.scene["index"] == left_at


def test_stepping_off_the_end_turns_to_the_next_round_and_another_lesson_ends_it(new_visitor):
    visitor = new_visitor(**STILL).open("?lesson=first-swap")
    visitor.page.get_by_role("button", name="Watch the search").click()
    visitor.wait_for_player("player.board.title.endsWith('round 1')")
    after(visitor, "End", "ArrowRight")
    visitor.wait_for_player("player.board.title.endsWith('round 2') && player.index === 0")
    visitor.choose_lesson(lessons()["theta"].name)
    assert visitor.page.get_by_role("button", name="Step over").count() == 0
