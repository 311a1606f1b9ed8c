"""An algorithm is its record and its search: nothing else in the package knows its name."""

import ast
import json
import shutil
import subprocess
import sys
from pathlib import Path

import ksp_core
from ksp_core.model.algorithms import ALGORITHMS
from ksp_core.model.settings import RANGES
from ksp_core.search.finder import Finder, finder_classes

PACKAGE = Path(ksp_core.__file__).parent
LESSONS = PACKAGE.parent / "sample_instances"

A_RECORD = """
ALGORITHMS["thetas"] = Algorithm(
    name="thetas",
    title="Thetas only",
    reads=("pattern_size",),
    finders=(_SWAPS, "ksp_core.search.thetas:ThetaFinder"),
    theorem=Theorem(ratio="k", running_time="quasi-polynomial", needs="nothing", source=""),
)
"""
ITS_SEARCH = """
from ksp_core.search.finder import Finder, NoneFound
from ksp_core.search.patterns import DirectFinder

class ThetaFinder(Finder):
    def search(self, sizes):
        found = DirectFinder(self.graph, self.budget, self.settings).find(sizes)
        if found and found.kind == "theta":
            yield found
        return NoneFound("budget", 0)
"""
A_USER = """
import json, sys
from click.testing import CliRunner
from ksp_core.cli import main

def ksp(*words):
    result = CliRunner().invoke(main, [*words, "--algorithm", "thetas"], catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout

theta, dumbbell = sys.argv[1:]
ksp("export", theta, "-o", "run.html")
runs = [json.loads(ksp("solve", lesson, "--json")) for lesson in (theta, dumbbell)]
kinds = [[step["kind"] for step in run["steps"]] for run in runs]
print(json.dumps([kinds, ksp("solve", theta), ksp("compare", theta)]))
"""


def test_a_new_algorithm_takes_only_a_record_and_its_search(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "ksp_core")
    for file, addition in (("model/algorithms.py", A_RECORD), ("search/thetas.py", ITS_SEARCH)):
        with (copy / file).open("a") as source:
            source.write(addition)
    command = [
        sys.executable,
        "-c",
        A_USER,
        LESSONS / "04-theta.json",
        LESSONS / "03-dumbbell.json",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    kinds, solved, compared = json.loads(done.stdout)
    assert kinds == [["theta"], []]
    assert "Thetas only: swap size 1, pattern size 6" in solved
    assert "Thetas only" in compared
    assert "no tail changes" in (tmp_path / "run.html").read_text()


def names_tested_in(source):
    """The algorithms' names that this code compares something with, or keeps a table of."""
    for node in ast.walk(ast.parse(source)):
        tested = node.keys if isinstance(node, ast.Dict) else []
        if isinstance(node, ast.Compare | ast.Match) and "algorithm" in ast.dump(node):
            tested = list(ast.walk(node))
        names = {part.value for part in tested if isinstance(part, ast.Constant)} & set(ALGORITHMS)
        yield from names - {"greedy"} if isinstance(node, ast.Dict) else names  # also a start


def test_no_module_checks_an_algorithm_by_name():
    assert set(names_tested_in('s.algorithm in ("sw", "rli") or {"hs": 1}')) == {"sw", "rli", "hs"}
    assert not [path for path in PACKAGE.rglob("*.py") if any(names_tested_in(path.read_text()))]


def test_each_record_names_real_settings_and_a_real_search():
    for algorithm in ALGORITHMS.values():
        assert set(algorithm.reads) <= set(RANGES)
        assert algorithm.finders
        assert all(issubclass(finder, Finder) for finder in finder_classes(algorithm))
