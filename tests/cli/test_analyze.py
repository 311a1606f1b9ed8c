import json

import pytest
from click.testing import CliRunner

import ksp_core
from ksp_core.cli import main
from ksp_core.formats import write_trace
from tests.support import CASES, load_case


def analyze(*arguments, text=None):
    return CliRunner().invoke(main, ["analyze", *map(str, arguments)], input=text)


@pytest.mark.parametrize(("name", "optimum"), [("matching-process", 11), ("counting-step", 4)])
def test_json_gives_the_answers_of_the_cases(name, optimum):
    printed = json.loads(analyze(CASES / f"{name}.json", "--json").stdout)
    expect = load_case(name)[1]
    assert printed["optimum"] == optimum
    for key in expect.keys() - {"tail_edge_count"}:
        assert printed[key] == expect[key]


def test_the_account_names_the_failing_step():
    text = analyze(CASES / "counting-step.json").stdout
    assert text.count("FAILS") == 1 and "4 ≤ 2 fails by 2" in text
    assert "b1 is matched to (a3, b2)" in text


def test_a_file_is_analyzed_at_its_start_and_a_trace_at_its_end(tmp_path):
    before = json.loads(analyze(CASES / "theta.json", "--json").stdout)
    revealed = [line["improvement"] for line in before["ledger"] if "improvement" in line]
    assert [step["kind"] for step in revealed] == ["theta"]
    path = tmp_path / "trace.json"
    path.write_text(write_trace(ksp_core.solve(load_case("theta")[0])), encoding="utf-8")
    after = json.loads(analyze(path, "--json").stdout)
    assert after["size"] == after["optimum"] == before["size"] + 1


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        ('{"sets": {}}', "Both packings are empty"),
        ('{"sets": [[1, 2, 3]]}', "b = 0"),
        ('{"sets": [[2, 3], [1, 2], [3, 4]]}', "At k = 2 this is matching"),
        ('{"sets": [[1], [2]], "start": []}', "At k = 1"),
    ],
)
def test_corners_get_a_sentence(text, sentence):
    assert sentence in analyze("-", text=text).stdout


@pytest.mark.parametrize("flag", ["--epsilon=0", "--epsilon=nan", "--time-limit=-1"])
def test_bad_numbers_exit_with_2(flag):
    result = analyze(CASES / "theta.json", flag)
    assert result.exit_code == 2 and "must be a number from" in result.stderr
