import pytest

from ksp_core.analysis.ledger import draw_up_ledger
from ksp_core.analysis.proof import follow_proof
from ksp_core.generators.lower_bound import lower_bound_instance
from ksp_core.model.checker import check_improvement
from ksp_core.model.conflicts import improvement_among
from tests.analysis.pairs import pair_from_graph, random_pair
from tests.support import load_case


def audit(instance, epsilon=0.1):
    proof = follow_proof(instance, instance.start, instance.reference, epsilon)
    ledger = draw_up_ledger(proof)
    return proof, ledger, {line.key: line for line in ledger.lines}


def test_the_counting_step_fails_alone_and_is_explained():
    instance, expect = load_case("counting-step")
    _, ledger, lines = audit(instance, expect["epsilon"])
    step = lines["tail-edges"]
    assert {"left": step.left.value, "right": step.right.value} == expect["tail_edge_count"]
    assert list(ledger.failures) == ["tail-edges"]
    assert ledger.failures["tail-edges"].improvement is None
    assert "as at a3 and a4" in ledger.failures["tail-edges"].explanation
    assert [term.sets for term in step.terms] == [(), (), ("b2", "b4"), ("a3", "a4")]


def test_the_numbers_of_figure_2():
    _, ledger, lines = audit(load_case("matching-process")[0])
    assert not ledger.failures
    assert lines["edges"].numbers == "2·1 + 0 + 4 + 2·0 + 2·1 + 3·0 + 2·0 + 0 ≤ 3·7"
    assert lines["sparse"].totals == "6 ≤ 9.1"
    assert lines["rearranged"].numbers == "2.4·10 ≤ 4.3·11 − 1.3·4 + 4 + 0 + 2·0"
    assert "10/11 = 0.909" in ledger.conclusion and "= 1.792" in ledger.conclusion


def test_the_ring_of_the_lower_bound_leaves_almost_no_slack():
    _, ledger, lines = audit(lower_bound_instance(3, 40, seed=1), 0.001)
    assert lines["edges"].slack == 0
    assert lines["ratio"].right.value / lines["ratio"].left.value < 1.005
    assert "ratio" not in ledger.failures


@pytest.mark.parametrize(
    ("graph", "key", "add"),
    [
        ({"x": ["a"], "y": ["a"]}, "layers", {"x", "y"}),
        ({"x": ["a"], "y": ["b"], "z": ["a", "b"]}, "degree-0", {"x", "y", "z"}),
        ({"x": ["a"], "y": []}, "degree-0", {"y"}),
        ({"x": "ab", "y": "ab", "z": "ab", "w": "cd"}, "binocular", {"x", "y", "z"}),
    ],
)
def test_a_failed_premise_reveals_its_improvement(graph, key, add):
    _, ledger, _ = audit(pair_from_graph(3, graph))
    assert set(ledger.failures[key].improvement.add) == add


def test_a_match_can_read_back_to_no_tail_change_at_an_optimum():
    graph = {"b1": "p", "b2": "q", "b3": "pqr", "b4": "qs", "b5": "prt", "b6": "rsu"}
    proof, ledger, _ = audit(pair_from_graph(3, graph))
    assert not improvement_among(proof.graph, graph)
    assert "frees b5 from r removes its neighbor p too" in ledger.failures["read-back"].explanation
    assert [tail.set for tail in proof.tails] == ["b3"]


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_every_failure_has_a_cause(k):
    revealed = 0
    for seed in range(150):
        proof, ledger, _ = audit(random_pair(seed, k, seed % 16), [0.01, 0.1, 0.3][seed % 3])
        assert [line.key for line in ledger.lines if line.slack < 0] == list(ledger.failures)
        for failure in ledger.failures.values():
            assert "small ε" not in failure.explanation
            if failure.improvement:
                check_improvement(proof.graph, failure.improvement)
                revealed += 1
        if k >= 3 and not improvement_among(proof.graph, proof.layering.B):
            assert set(ledger.failures) <= {"tail-edges", "read-back", "left-over"}
    assert revealed > 20


def test_a_conclusion_for_every_corner():
    lonely = pair_from_graph(3, {"x": []})
    assert "b/a = 1/0." in audit(lonely)[1].conclusion
    assert "bounds nothing" in audit(lonely, 0.5)[1].conclusion
    assert "k = 2" in audit(pair_from_graph(2, {"x": "ab"}))[1].conclusion
    assert "nothing to bound" in audit(pair_from_graph(3, {}, extra="a"))[1].conclusion
