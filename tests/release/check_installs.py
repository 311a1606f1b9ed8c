"""Installs outside the checkout. It needs the package index, so only .ci/run names this file."""

import json
import subprocess
import sys
import venv
import zipfile

import pytest

from ksp_core.ui.shell import PAGES, page_path
from tests.browser.conftest import browser  # noqa: F401
from tests.browser.driving import Visitor, running_app
from tests.support import CASES, ROOT


def run(*command, folder):
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


@pytest.fixture(scope="module")
def outside(tmp_path_factory):
    folder = tmp_path_factory.mktemp("outside")
    venv.create(folder / "env", with_pip=True, symlinks=True)
    return folder


def built_wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, folder=folder)
    (wheel,) = folder.glob("*.whl")
    tops = {name.partition("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"ksp_core"}
    return wheel


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_app_has_its_pages_and_lessons(browser, outside, source):  # noqa: F811
    pip, ksp = outside / "env/bin/pip", outside / "env/bin/ksp"
    run(pip, "uninstall", "--quiet", "--yes", "ksp-explorer", folder=outside)
    package = built_wheel(outside) if source == "wheel" else f"git+{ROOT.as_uri()}"
    run(pip, "install", "--quiet", package, folder=outside)

    trace = json.loads(run(ksp, "solve", CASES / "theta.json", "--json", folder=outside))
    assert [step["kind"] for step in trace["steps"]] == ["theta"]
    with running_app([ksp], outside) as address:
        # Backward, so that the fresh server's first request is a deep link.
        for title in reversed(PAGES):
            visitor = Visitor(browser, address)
            visitor.open(page_path(title))
            assert visitor.page.title().startswith(title)
            if title != "Compare":
                # The course opens on an empty board, whose cells are regions.
                drawn = "regions" if title == "Learn" else "nodes"
                assert any(picture[drawn] for picture in visitor.pictures()), title
            assert visitor.faults == []
            visitor.context.close()
