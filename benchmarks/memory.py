"""The server's memory over many large uploads: it should level off."""

import subprocess
import sys
import time
from collections.abc import Iterator

from playwright.sync_api import Browser, sync_playwright

from benchmarks.tools import Row, triples_json, upload
from ksp_core.formats.stored.link import encode_link
from ksp_core.model.document import Document
from ksp_core.ui.address import lesson_document
from ksp_core.ui.running import SOLVER_SECONDS
from tests.browser.driving import Visitor, launch, running_server

_PATIENCE_MS = 300_000
#: Enough for more steps than the explorer draws at once. A longer search would add minutes.
_BUDGET = 100_000


def measure(uploads: int = 50, sets: int = 100_000) -> Iterator[Row]:
    ways = {"each in a tab that is then closed": _in_new_tabs, "all in one tab": _in_one_tab}
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for way, send in ways.items():
            texts = (triples_json(sets, seed, budget=_BUDGET) for seed in range(uploads))
            files = (upload(f"file{number}", text) for number, text in enumerate(texts))
            with running_server() as (address, server):
                used = []
                for _ in send(browser, address, files):
                    used.append(_megabytes_at_rest(server.pid))
                    print(f"Upload {len(used)}: {used[-1]:,} MB", file=sys.stderr)
            fifth = max(uploads // 5, 1)
            peaks = [max(used[at : at + fifth]) for at in range(0, uploads, fifth)]
            yield (
                f"Server memory over {uploads} uploads of {sets:,} sets, {way}",
                f"peak of every {fifth}: {', '.join(f'{peak:,}' for peak in peaks)} MB",
            )


def _in_new_tabs(browser: Browser, address: str, files: Iterator[dict]) -> Iterator[None]:
    """Yields after each upload, once the explorer has searched and drawn it."""
    lesson, least_time = lesson_document(), {"solver_seconds": SOLVER_SECONDS[1]}
    link = encode_link(Document(lesson.instance, lesson.settings, 0, least_time))
    for file in files:
        visitor = _patient_visitor(browser, address).open(f"?state={link}")
        visitor.page.get_by_role("button", name="Open or generate").click()
        visitor.page.locator("input[type=file]").set_input_files(file)
        visitor.wait_for_player("player.board.title === argument", file["name"].partition(".")[0])
        visitor.settle()
        visitor.page.goto("about:blank")
        visitor.page.wait_for_timeout(1000)
        visitor.context.close()
        yield


def _in_one_tab(browser: Browser, address: str, files: Iterator[dict]) -> Iterator[None]:
    """On the Instance page, where Undo holds on to earlier instances."""
    visitor = _patient_visitor(browser, address).open("Instance")
    visitor.page.get_by_role("tab", name="Open a file").click()
    for file in files:
        visitor.page.locator("input[type=file]").set_input_files(file)
        named = "(name) => document.querySelector('input[aria-label=Name]')?.value === name"
        visitor.page.wait_for_function(named, arg=file["name"].partition(".")[0])
        visitor.settle()
        yield
    visitor.context.close()


def _patient_visitor(browser: Browser, address: str) -> Visitor:
    visitor = Visitor(browser, address)
    visitor.context.set_default_timeout(_PATIENCE_MS)
    return visitor


def _megabytes_at_rest(process: int) -> int:
    """Once it stops changing. It includes the tabs that were closed in the last two minutes."""
    before, now = 0, _megabytes(process)
    while now != before:
        time.sleep(1)
        before, now = now, _megabytes(process)
    return now


def _megabytes(process: int) -> int:
    """The resident size, which `ps` gives in kilobytes."""
    return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(process)])) // 1024
