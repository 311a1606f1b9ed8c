"""How long each page goes on after Stop."""

import time
from collections.abc import Iterator

from playwright.sync_api import Browser, sync_playwright

from benchmarks.tools import Row, triples_json, upload
from ksp_core.formats.stored.link import encode_link
from ksp_core.model.document import Document
from ksp_core.ui.address import lesson_document
from tests.browser.driving import Visitor, launch, running_app

_SIZES = (300, 3_000, 100_000)
COLUMNS = ("Stop on the page", *(f"{sets:,} sets" for sets in _SIZES))
_WORK_MS = 1_500
_FIELDS = {
    "solver_seconds": 120.0,
    "compare_seconds": 60.0,
    "coloring view": "On your instance",
}
_ENDLESS = {"swap_size": 40, "budget": 10**12}
_QUICK = {"budget": 100_000}
#: The page, the file's settings, and the button that starts the work if the page does not.
_JOBS: dict[str, tuple[str, dict[str, int], str]] = {
    "Explorer, in the search": ("Explorer", _ENDLESS, ""),
    "Explorer, in HiGHS": ("Explorer", _QUICK, ""),
    "Analysis": ("Analysis", _QUICK, ""),
    "Color coding": ("Color coding", {}, ""),
    "Compare": ("Compare", _ENDLESS, "Compare"),
}


def measure() -> Iterator[Row]:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for title, job in _JOBS.items():
            with running_app() as address:
                figures = [_after_stop(browser, address, sets, *job) for sets in _SIZES]
            yield title, *figures


def _after_stop(
    browser: Browser, address: str, sets: int, title: str, settings: dict[str, int], button: str
) -> str:
    lesson = lesson_document()
    link = encode_link(Document(lesson.instance, lesson.settings, 0, _FIELDS))
    visitor = Visitor(browser, address).open(f"Instance?state={link}")
    page = visitor.page
    page.get_by_role("tab", name="Open a file").click()
    page.locator("input[type=file]").set_input_files(upload("sets", triples_json(sets, **settings)))
    page.wait_for_function("document.querySelector('input[aria-label=Name]')?.value === 'sets'")
    visitor.settle()
    page.locator(".st-key-navigation").get_by_role("link", name=title).click()
    if button:
        page.get_by_role("button", name=button).first.click()
    stop = page.get_by_role("button", name="Stop").first
    page.wait_for_timeout(_WORK_MS)
    if not stop.is_visible() and page.locator("[data-test-script-state=notRunning]").count():
        visitor.context.close()
        return "done sooner"
    stop.click()
    began = time.monotonic()
    page.wait_for_function("document.querySelector('[data-test-script-state=notRunning]')")
    seconds = time.monotonic() - began
    visitor.settle()
    visitor.context.close()
    return f"{seconds:.1f} s"
