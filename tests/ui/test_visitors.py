"""The cache is shared, and yet a visitor gets nothing of another's file, nor of their Stop."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from ksp_core.analysis.study import Study
from ksp_core.formats.lessons import lessons
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.document import Change, Document
from ksp_core.model.notes import Note
from ksp_core.model.settings import Settings
from ksp_core.model.stopping import stopping_when
from ksp_core.search.budget import WorkBudget
from ksp_core.ui import cache
from ksp_core.ui.workspace import Workspace
from tests.support import ROOT


@pytest.fixture
def visit(monkeypatch):
    """Opens the same sets, as read from a file of this name. Every search runs out of time."""
    monkeypatch.setattr(cache, "_results", cache.Store(64 * cache.MEGABYTE))
    monkeypatch.setattr(WorkBudget, "_own_limit", lambda _: "time")

    def open_page(name, script):
        instance = replace(random_instance(3, 150, 110, seed=1), notes=(Note("summary", name),))
        fields = {"solver_seconds": 0.1, "compare_seconds": 0.1}
        workspace = Workspace(Document(instance, Settings(swap_size=9), fields=fields))
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
        app.session_state["workspace"] = workspace
        assert not app.switch_page(script).run().exception
        return app, workspace

    return open_page


def test_the_way_back_to_a_shared_run_keeps_the_visitors_own_notes(visit):
    for name in ("theirs", "mine"):
        app, workspace = visit(name, "app.py")
    workspace.apply(Change(settings=Settings("greedy")))
    (back,) = (button for button in app.run().button if "stopped run" in button.label)
    back.click().run()
    assert workspace.document.trace.limit == "time" and workspace.instance.notes == ("mine",)


def test_opening_a_run_of_a_shared_comparison_keeps_the_visitors_own_notes(visit):
    for name in ("theirs", "mine"):
        app, workspace = visit(name, "pages/5_Compare.py")
    app.menu_button[0].click(workspace.settings.record.title).run()
    assert workspace.document.trace.limit == "time" and workspace.instance.notes == ("mine",)


@pytest.mark.parametrize(
    "binocular", [lambda study: study.binocular, lambda study: study.claim.binocular]
)
def test_a_study_does_not_keep_a_search_that_was_stopped(monkeypatch, binocular):
    monkeypatch.setattr("ksp_core.search.budget._WORK_BETWEEN_PAUSES", 0)
    lesson = lessons()["too-long"]
    study = Study(lesson, lesson.start, lesson.reference)
    assert study.ledger
    with stopping_when(lambda: True):
        assert not binocular(study).is_shortest
    assert binocular(study).is_shortest
