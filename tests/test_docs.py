import re

import pytest

from ksp_core.formats.lessons import lessons
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_the_readme_lists_every_page(page):
    links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    for file, anchor in links:
        target = page.parent / file if file else page
        assert target.is_file(), file
        assert not anchor or anchor in anchors(target), (file, anchor)
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text(encoding="utf-8")


def test_the_readme_example_prints_what_it_says(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    (code,) = re.findall(r"```python\n(.*?)```", PAGES[0].read_text(encoding="utf-8"), re.DOTALL)
    exec(code)
    assert f"# {capsys.readouterr().out}" == code.splitlines(keepends=True)[-1]


def test_the_lecture_takes_the_lessons_in_order_in_fifty_minutes():
    guide = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| \d+\. (.*?) \| (\d+) \|", guide, re.MULTILINE)
    further = re.findall(r"^\| \d+\. ([^|]*) \| [A-Z]", guide, re.MULTILINE)
    assert [title for title, _ in rows] + further == [one.name for one in lessons().values()]
    assert sum(int(minutes) for _, minutes in rows) == 50
