"""Back and Forward move between the instances opened, and no edit is lost on the way."""

import json

from playwright.sync_api import expect


def travel(visitor, direction, title):
    visitor.page.evaluate("(direction) => history.go(direction)", direction)
    visitor.wait_for_player("player.board.title === argument", title)
    visitor.settle()


def test_back_returns_to_the_last_lesson_at_its_step_and_steps_add_no_entries(visitor):
    page = visitor.open("?lesson=tail-change").page
    entries = page.evaluate("history.length")
    for key in ("ArrowRight", "ArrowDown"):
        page.keyboard.press(key)
        visitor.settle()
    left_at = visitor.caption
    assert page.evaluate("history.length") == entries
    visitor.choose_lesson("Theta")
    visitor.settle()
    assert page.evaluate("history.length") == entries + 1
    travel(visitor, -1, "A tail change")
    assert visitor.caption == left_at
    assert "A tail change" in page.get_by_role("combobox", name="Lesson").input_value()
    travel(visitor, 1, "Theta")
    assert "back=" not in page.url and "new=" not in page.url


def test_an_edited_instance_outlasts_back_and_another_lesson(visitor):
    page = visitor.open("?lesson=theta").page
    visitor.go_to("Instance")
    page.get_by_role("textbox", name="Name").fill("Mine")
    page.keyboard.press("Enter")
    visitor.settle()
    travel(visitor, -1, "Mine")
    visitor.choose_lesson("Dumbbell")
    expect(page.get_by_test_id("stToast")).to_contain_text("Your edits to “Mine” are kept")
    visitor.choose_lesson("Mine")
    visitor.go_to("Learn")
    page.get_by_role("button", name="Open in the explorer").first.click()
    visitor.wait_for_player("player.board.title === 'Sliding pieces'")
    visitor.settle()
    page.evaluate("history.back()")
    page.wait_for_function("document.title.startsWith('Learn')")
    visitor.settle()
    visitor.go_to("Explorer")
    visitor.wait_for_player("player.board.title === 'Mine'")


def test_a_run_from_a_file_outlasts_changes_of_a_size_and_a_reload(visitor):
    sets = {"a": [1, 2], "b": [3, 4], "c": [5, 6]}
    run = json.dumps({"sets": sets, "packings": [[], ["c"], ["c", "a"]]}).encode()
    page = visitor.open().page
    page.get_by_role("button", name="Open or generate").click()
    file = {"name": "mine.json", "mimeType": "application/json", "buffer": run}
    page.locator("input[type=file]").set_input_files(file)
    visitor.wait_for_player("player.board.title === 'mine'")
    visitor.settle()
    page.keyboard.press("Escape")
    captions = "return player.board.scenes.map((scene) => scene.caption);"
    own = visitor.player(captions)
    for size in ("4", "5"):
        page.get_by_role("spinbutton", name="Swap size").fill(size)
        page.keyboard.press("Enter")
        visitor.settle()
    page.reload()
    assert visitor.player(captions) != own
    visitor.settle()
    way_back = page.get_by_role("button", name="Back to your file's run")
    way_back.click()
    visitor.settle()
    assert visitor.player(captions) == own
    expect(way_back).to_have_count(0)
