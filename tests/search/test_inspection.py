from collections import Counter

import ksp_core
from ksp_core import Instance
from ksp_core.search import inspection
from ksp_core.search.inspection import Inspector
from tests.oracle import Oracle
from tests.small_instances import small_instance
from tests.support import load_case


def test_edges_and_tails_agree_with_the_oracle_at_every_step():
    with_tails = 0
    for seed in range(80):
        instance, sizes = small_instance(seed)
        trace = ksp_core.solve(instance, **sizes)
        inspector = Inspector(instance, trace.start, sizes["tail_size"])
        for done in range(len(trace.steps) + 1):
            oracle = Oracle(instance.sets, trace.packing_after(done))
            edges = [edge for name in instance.sets for edge in inspector.edges_of(name)]
            counts = {(edge.set, *sorted(edge.ends)): edge.groups for edge in edges}
            expected = oracle.edges(sizes["tail_size"])
            assert counts == Counter((name, *ends) for name, ends, _ in expected)
            assert all(edge.exact for edge in edges)
            for edge in edges:
                for tail in edge.tails:
                    listed = inspector.tail_changes(edge.set, tail.at, most=1000)
                    known = oracle.tail_changes(edge.set, tail.at, sizes["tail_size"])
                    assert tail in listed
                    assert sorted(found.add for found in listed) == sorted(known)
                    with_tails += 1
            if done < len(trace.steps):
                inspector.advance(trace.steps[done])
    assert with_tails >= 100


def test_none_is_told_from_gave_up(monkeypatch):
    instance, _ = load_case("path")
    none = Inspector(instance, instance.start, 2).tail_changes("c1", "a3", most=5)
    assert (none, none.complete) == ([], True)
    monkeypatch.setattr(inspection, "WORK_PER_QUESTION", 3)
    inspector = Inspector(instance, instance.start, 3)
    for answer in (inspector.tail_changes("c1", "a3", most=5), inspector.edges_of("c1")):
        assert (answer, answer.complete) == ([], False)


def test_millions_of_groups_are_counted_in_part():
    sets = {f"a{n}": (n, -n) for n in range(1, 8)}
    packing = tuple(sets)
    sets["v"] = tuple(range(1, 8))
    sets |= {f"t{n}.{copy}": (-n, f"{n}.{copy}") for n in range(3, 8) for copy in range(30)}
    inspector = Inspector(Instance(sets), packing, tail_size=10**9)
    (edge,) = inspector.edges_of("v")
    assert (edge.ends, len(edge.tails), edge.exact) == (("a1", "a2"), 5, False)
    assert 1 < edge.groups < 30**5
    few = inspector.tail_changes("v", "a3", most=4)
    assert (len(few), few.complete) == (4, False)
