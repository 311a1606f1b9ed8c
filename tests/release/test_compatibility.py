import os
import subprocess
import sys

import ksp_core
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.search import paper
from tests.support import ROOT, shared


def test_what_the_released_docs_show_still_works():
    check = subprocess.run(
        [sys.executable, shared("released/check.py")],
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
    )
    assert check.returncode == 0, check.stdout + check.stderr
    assert check.stdout.startswith("0 broken")


def test_the_released_example_of_one_round_prints_what_it_said():
    trace = paper.solve(ksp_core.load(ROOT / "sample_instances" / "06-tail-change.json"))
    before_step_2 = ConflictGraph(trace.instance, trace.packing_after(1))
    lines = [
        " ".join(["free", event.at, "with", *event.add, "→", event.reason or "a tail change"])
        for event in paper.one_round(before_step_2, trace.proved)
        if event.kind == "tail" and event.at != "a2"
    ]
    assert lines == [
        "free a1 with c2 → uneven",
        "free a1 with c4 → uneven",
        "free a1 with c2 c3 → second neighbor",
        "free a1 with c4 c5 → second neighbor",
        "free a5 with t1 → a tail change",
    ]
