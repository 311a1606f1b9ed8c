import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.browser.driving import PATIENCE_MS, Visitor
from tests.support import ROOT

LOOK = "() => { const s = getComputedStyle(document.querySelector('h1')); return s.font + s.color }"


def outputs_of_the_example(folder):
    notebook = nbformat.read(ROOT / "examples" / "notebook.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120).execute(cwd=folder)
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def test_the_example_runs_and_its_players_step_offline_each_by_itself(
    browser, tmp_path, monkeypatch
):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    outputs = outputs_of_the_example(tmp_path)
    assert [output for output in outputs if output.get("name") == "stderr"] == []
    # The notebook's prose tells these results.
    assert outputs[0].data["text/plain"] == "(('chess', 'choir'), ('drama', 'film', 'hiking'))"
    assert outputs[2].text == "local-optimum with 2 clubs; the best has 3\n"
    assert (tmp_path / "clubs.html").is_file()

    visitor = Visitor(browser, "")
    page = visitor.page
    page.set_content("<h1>A notebook</h1>")
    look = page.evaluate(LOOK)
    for output in outputs:
        cell = output.get("data", {}).get("text/html", "")
        page.evaluate("(cell) => document.body.insertAdjacentHTML('beforeend', cell)", cell)
    run, proof = (frame.content_frame for frame in page.locator("iframe").all())
    for player in (run, proof):
        player.locator("canvas").first.wait_for()
    assert page.evaluate("scrollY") == 0 and page.evaluate(LOOK) == look

    caption, other = (player.locator(".caption").first for player in (run, proof))
    other_opening = other.text_content()
    run.get_by_text("size 2 of optimum 3").wait_for()
    caption.click()
    page.keyboard.press("ArrowRight")
    run.get_by_text("size 3 of optimum 3").wait_for()
    expect(other).to_have_text(other_opening)
    other.click()
    page.keyboard.press("ArrowDown")
    expect(other).not_to_have_text(other_opening, timeout=PATIENCE_MS)
    visitor.context.close()
    assert visitor.faults == []
