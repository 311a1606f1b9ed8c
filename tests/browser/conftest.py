import pytest

from ksp_core.render.html import standalone_html
from tests.browser.driving import Visitor, chromium_path, launch, running_app
from tests.support import lacking

#: Streamlit runs these scripts; importing them in search of doctests would run them too.
collect_ignore = ["plain_app"]


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        lacking("no Chromium on PATH; install it, or set KSP_CHROMIUM to its path")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def app_address(browser):
    with running_app() as address:
        yield address


@pytest.fixture
def visitor_at(browser):
    """Makes visitors. A test fails if one of them met a script error or a network request."""
    visitors = []

    def make(address, **options):
        visitors.append(Visitor(browser, address, **options))
        return visitors[-1]

    yield make
    for visitor in visitors:
        visitor.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []


@pytest.fixture
def new_visitor(visitor_at, app_address):
    return lambda address=app_address, **options: visitor_at(address, **options)


@pytest.fixture
def open_exported(visitor_at, tmp_path):
    """Opens a storyboard's exported page from disk, with no server."""

    def open_page(board, **options):
        path = tmp_path / "exported.html"
        path.write_text(standalone_html(board), encoding="utf-8")
        visitor = visitor_at(path.as_uri(), offline=True, **options)
        visitor.page.goto(visitor.address)
        return visitor

    return open_page


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
