import re
import subprocess
import sys

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import start
from tests.support import ROOT


def entries(file):
    lines = (ROOT / file).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def test_every_requirement_is_pinned_by_name_and_version_alone():
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", line) for line in entries("constraints.txt"))
    pins = dict(line.split("==") for line in entries("constraints.txt"))
    for needed in map(Requirement, entries("requirements.txt") + entries("requirements-dev.txt")):
        pin = pins.get(canonicalize_name(needed.name))
        assert pin and pin in needed.specifier, f"{needed}: run .venv/bin/python .ci/pin"


def test_a_failed_command_shows_its_own_message(capfd):
    assert start.succeeds([sys.executable, "-c", "print('Collecting click')"])
    assert not start.succeeds([sys.executable, "-c", "exit('no network')"])
    assert capfd.readouterr().err.splitlines() == ["Collecting click", "no network"]


def test_where_the_tested_versions_do_not_fit_others_are_taken_but_not_in_ci(monkeypatch):
    pinned = []

    def succeeds(command):
        pinned.append("constraints.txt" in command)
        return not pinned[-1]

    monkeypatch.setattr(start, "succeeds", succeeds)
    monkeypatch.delenv("CI", raising=False)
    start.install(".")
    assert pinned == [True, False]
    monkeypatch.setenv("CI", "true")
    with pytest.raises(SystemExit, match="could not be installed"):
        start.install(".")


def test_the_tests_on_a_live_app_run_only_with_all():
    def collected(*options):
        chosen = start.pytest_options(["tests/browser/test_stop.py", "--collect-only", *options])
        command = [sys.executable, "-m", "pytest", *chosen]
        return subprocess.run(command, cwd=ROOT, capture_output=True).returncode

    assert collected() == pytest.ExitCode.NO_TESTS_COLLECTED
    assert collected("--all") == pytest.ExitCode.OK
