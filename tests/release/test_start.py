import math
import re
import sys
import sysconfig
from pathlib import Path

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


def test_progress_is_shown_and_a_failure_keeps_its_message(capsys):
    assert start.attempt("Preparing", [sys.executable, "-c", "import time; time.sleep(0.2)"]) == ""
    assert "s  Preparing" in capsys.readouterr().err
    assert start.attempt("Preparing", [sys.executable, "-c", "exit('no network')"]) == "no network"


def test_the_progress_counts_packages(tmp_path, monkeypatch):
    monkeypatch.setattr(start, "ENVIRONMENT", tmp_path)
    packages = sysconfig.get_path("purelib", "venv", {"base": tmp_path})
    Path(packages, "click-8.2.dist-info").mkdir(parents=True)
    output = "Collecting click>=8.2 (from ksp)\n  Downloading click.whl\nCollecting scipy>=1.15\n"
    assert start.pip_stage(output, 0) == "Fetching package 2, scipy"
    output += "Installing collected packages: click, scipy\n"
    assert start.pip_stage(output, 0) == "Installing packages: 1 of 2"
    assert start.pip_stage(output, math.inf) == "Installing packages: 0 of 2"


def test_where_the_tested_versions_do_not_fit_others_are_taken_but_not_in_ci(monkeypatch):
    pinned = []

    def attempt(_doing, command):
        pinned.append("constraints.txt" in command)
        return "No matching distribution" if pinned[-1] else ""

    monkeypatch.setattr(start, "attempt", attempt)
    monkeypatch.delenv("CI", raising=False)
    start.install(".")
    assert pinned == [True, False]
    monkeypatch.setenv("CI", "true")
    with pytest.raises(SystemExit, match="No matching distribution"):
        start.install(".")
