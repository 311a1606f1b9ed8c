"""A run that came from a file can be returned to, whatever was tried since."""

import json

from playwright.sync_api import expect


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
