"""What docs/algorithm.md says of its examples is what a run gives."""

import re

import ksp_core
from ksp_core.formats.lessons import lessons
from ksp_core.model.improvement import TailChange
from tests.oracle import Oracle
from tests.support import ROOT

PAGE = (ROOT / "docs" / "algorithm.md").read_text(encoding="utf-8")


def test_the_programs_print_what_they_say(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    code = "".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL))
    assert "paper.solve" in code
    exec(code)
    assert capsys.readouterr().out.splitlines() == re.findall(r"^# (.*)", code, re.MULTILINE)


def test_the_table_of_the_tail_change_is_the_lessons_second_step():
    trace = ksp_core.solve(lessons()["tail-change"])
    step, oracle = trace.steps[1], Oracle(trace.instance.sets, trace.packing_after(1))
    assert (step.kind, step.tails) == ("theta", (TailChange("a5", ("t1",), ("a5",)),))
    for name in (*step.remove, *step.add):
        row = f"| {name} = {{{', '.join(map(str, trace.instance.sets[name]))}}} |"
        if name in step.add:
            row += f" {', '.join(sorted(oracle.met([name])))} |"
        assert row in PAGE
