"""Paths and small helpers that tests in several folders share."""

import json
from pathlib import Path

import pytest

from ksp_core.model.instance import Instance

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
PUBLIC_DATA = ROOT.parent / "shared" / "data"

needs_public_data = pytest.mark.skipif(
    not PUBLIC_DATA.is_dir(), reason="the public instances in ../shared/data are absent"
)


def load_case(name):
    """A file of tests/cases, as its instance and its expected answers."""
    case = json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))
    instance = Instance(
        {set_name: tuple(members) for set_name, members in case["sets"].items()},
        name=case["name"],
        start=tuple(case["start"]),
        reference=tuple(case["reference"]) if "reference" in case else None,
    )
    return instance, case["expect"]
