"""What a page shows when Stop comes too early for its drawing."""

from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from ksp_core import Settings, solve
from ksp_core.generators.random_sets import random_instance
from ksp_core.model import stopping
from ksp_core.model.document import Document, KeepRun
from ksp_core.ui import cache
from ksp_core.ui.jobs import Jobs
from ksp_core.ui.workspace import Workspace

APP = str(Path(__file__).parents[2] / "app.py")


@pytest.fixture
def stopped(monkeypatch, request):
    """The app just after Stop, on a run that no other test has drawn."""
    monkeypatch.setattr(stopping, "SECONDS_TO_WIND_UP", -1)
    instance = replace(random_instance(3, 40, 30, seed=1), name=request.node.name)
    workspace = Workspace(Document(instance, Settings(start="empty")))
    workspace.apply(KeepRun(solve(instance, start="empty")))
    app, jobs = AppTest.from_file(APP, default_timeout=120), Jobs()
    jobs.stop.set()
    app.session_state["workspace"], app.session_state["jobs"] = workspace, jobs
    return app


def part_menus(app):
    return [menu.options[0] for menu in app.selectbox if menu.label == "Steps on the timeline"]


def test_the_explorer_draws_one_step_and_later_the_others(stopped):
    steps = len(stopped.session_state["workspace"].document.trace.steps)
    assert not stopped.run().exception
    assert part_menus(stopped) == [f"Step 1 of {steps}"]
    assert not stopped.run().exception
    assert part_menus(stopped) == []


def test_the_analysis_offers_to_draw_after_all(stopped):
    assert not stopped.switch_page("pages/2_Analysis.py").run().exception
    assert "Stopped before the picture" in stopped.info[0].value
    (draw,) = (button for button in stopped.button if button.label == "Draw it")
    assert not draw.click().run().exception
    assert not stopped.info


def test_the_course_is_dropped_and_never_quotes_a_run_that_was_cut_short(stopped, monkeypatch):
    heard = []

    def build_course():
        heard.append(stopping.told_to_stop())
        stopping.checkpoint()

    monkeypatch.setattr("ksp_core.ui.guide_page.build_course", build_course)
    monkeypatch.setattr(cache, "_results", cache.Store(cache.MEGABYTE))
    assert not stopped.switch_page("pages/7_Guide.py").run().exception
    assert heard == [False] and "Stopped before" in stopped.info[0].value
