"""The rules of docs/architecture.md that a reader could not see broken in any one file."""

import ast
import traceback
from collections import Counter
from functools import cache

import grimp
import networkx as nx
import pytest
from importlinter.cli import lint_imports

from ksp_core.analysis import programs
from ksp_core.search.budget import WorkBudget
from tests.render.test_every_storyboard import KINDS
from tests.support import ROOT


@cache
def modules():
    files = sorted((ROOT / "ksp_core").rglob("*.py"))
    return {file.relative_to(ROOT).as_posix(): ast.parse(file.read_text("utf-8")) for file in files}


def nodes(kind):
    for name, module in modules().items():
        yield from ((name, node) for node in ast.walk(module) if isinstance(node, kind))


def test_each_layer_imports_only_from_those_below_it():
    assert "ignore" not in (ROOT / "pyproject.toml").read_text().partition("[tool.importlinter]")[2]
    assert lint_imports(str(ROOT / "pyproject.toml"), no_cache=True) == 0


def test_no_modules_import_each_other_in_a_circle():
    imports = grimp.build_graph("ksp_core", cache_dir=None)
    graph = nx.DiGraph(
        {one: imports.find_modules_directly_imported_by(one) for one in imports.modules}
    )
    assert [sorted(part) for part in nx.strongly_connected_components(graph) if len(part) > 1] == []


def test_only_the_story_builder_makes_scenes():
    makers = {
        name for name, call in nodes(ast.Call) if ast.unparse(call.func) in ("Scene", "Storyboard")
    }
    assert makers == {"ksp_core/scenes/story.py"}


def test_no_two_classes_share_a_name():
    counts = Counter(one.name.lstrip("_") for _, one in nodes(ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1] == []


@pytest.mark.parametrize("kind", KINDS)
def test_drawing_never_runs_the_solver(kind, monkeypatch):
    """Every search makes a budget, and every use of HiGHS a solver."""
    callers = set()

    def watched(function):
        def call(*arguments, **named):
            callers.update(frame.f_globals["__name__"] for frame, _ in traceback.walk_stack(None))
            return function(*arguments, **named)

        return call

    monkeypatch.setattr(WorkBudget, "__init__", watched(WorkBudget.__init__))
    monkeypatch.setattr(programs, "_solver_for", watched(programs._solver_for))
    WorkBudget(1)
    assert callers
    KINDS[kind]()
    assert [name for name in callers if name.startswith("ksp_core.scenes")] == []
