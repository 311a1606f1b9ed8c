"""Stop, on work that would take minutes."""

import re

from playwright.sync_api import expect

from ksp_core.formats import write_json
from ksp_core.generators.random_sets import random_instance
from tests.browser.test_compare import click, fill


def test_stop_ends_highs_and_a_comparison_with_what_they_have_found(new_visitor):
    visitor = new_visitor(reduced_motion="reduce").open()
    page = visitor.page
    stop = page.get_by_role("button", name="Stop", exact=True)
    finish = page.get_by_role("button", name="Stopped early. Finish")
    expect(stop).to_have_count(0)
    hard = write_json(random_instance(3, 600, 450, seed=1)).encode()
    page.get_by_role("button", name="Open or generate").click()
    file = {"name": "hard.json", "mimeType": "text/plain", "buffer": hard}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_text("HiGHS is looking").wait_for()
    stop.click()
    finish.wait_for()
    visitor.wait_for_player("/optimum \\d+ to \\d+/.test(player.scene.status)")
    finish.click()
    page.get_by_text("HiGHS is looking").wait_for()
    expect(finish).to_have_count(0, timeout=60_000)

    visitor.go_to("Compare")
    click(visitor, "Algorithms")
    fill(visitor, "Seconds for each run, at most", 60)
    for title in page.get_by_role("checkbox").all()[2:]:
        if title.is_checked():
            title.press("Space")
            visitor.settle()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Compare", exact=True).click()
    page.get_by_text("Working: the optimum").wait_for()
    stop.click()
    page.get_by_text(re.compile(r"Stopped early.*Optimum: \d+ to \d+")).wait_for()
    expect(page.locator("tbody tr")).to_have_count(2, timeout=30_000)
