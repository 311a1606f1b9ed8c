"""A sweep that a link restores, and one that fails."""

from streamlit.testing.v1 import AppTest

from ksp_core.model.document import SetField
from ksp_core.model.settings import RANGES
from ksp_core.ui.address import lesson_document
from ksp_core.ui.compare_page import sweep
from ksp_core.ui.workspace import Workspace
from tests.support import ROOT


def visit(document):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.session_state["workspace"] = Workspace(document)
    return app.switch_page("pages/5_Compare.py").run()


def swept(seed):
    app = visit(SetField("compare_tab", "Many instances").apply(lesson_document()))
    boxes = {box.label: box for box in reversed(app.number_input)}
    for label, value in {"Sets": 8, "Instances": 3, "Seed": seed}.items():
        boxes[label].set_value(value)
    (button,) = (one for one in app.button if one.label == "Run the sweep")
    return button.click().run()


def words(app):
    return " ".join(text.value for text in app.markdown)


def test_a_link_runs_its_sweep_again_but_only_for_a_while(monkeypatch):
    monkeypatch.setattr(sweep, "_RESTORING_SECONDS", -1)
    app = swept(seed=0)
    assert "**3 instances" in words(app)
    assert "Stopped after 1 instance of 3" in words(visit(app.session_state["workspace"].document))


def test_a_sweep_that_fails_says_so_once_and_is_not_run_again_at_every_click():
    app = swept(seed=RANGES["seed"][1])
    assert "seed" in app.error[0].value.lower()
    assert not app.run().error and not app.exception
