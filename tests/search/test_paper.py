"""The plain LI against the oracle and the fast engine, and the truth of every event."""

from collections import Counter
from dataclasses import replace
from itertools import islice, pairwise

import pytest

import ksp_core
from ksp_core import InputError, Instance, Settings, formats
from ksp_core.formats.lessons import lessons
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.settings import Sizes
from ksp_core.model.shapes import SHAPES
from ksp_core.search import paper, start_packing
from ksp_core.search.events import Kind, Reason
from tests.oracle import Oracle, audit, shape_name
from tests.small_instances import crowded_instance, small_instance


def test_every_step_is_a_smallest_one_and_every_local_optimum_is_one():
    kinds = Counter()
    for seed in range(450):
        instance, sizes = small_instance(seed)
        trace = paper.solve(instance, **sizes)
        assert (trace.stop, trace.proved) == ("local-optimum", Sizes(**sizes))
        audit(trace, trace.proved)
        kinds.update(step.kind for step in trace.steps)
    assert min(kinds[kind] for kind in ("swap", *SHAPES)) >= 3, kinds


def smallness(steps):
    return [(len(step.pattern), 0 if step.pattern else len(step.add)) for step in steps[:1]]


def test_at_every_packing_the_fast_engine_takes_an_equally_small_step():
    runs = [(random_instance(3, 40, 36, seed), Sizes(2, 2, 6)) for seed in range(10)]
    runs += [(one, Settings.for_instance(one).sizes(one)) for one in lessons().values()]
    for instance, sizes in runs:
        plain = paper.solve(instance, *sizes)
        assert formats.read_text(formats.write_trace(plain)) == plain
        for done in range(len(plain.steps) + 1):
            resumed = replace(instance, start=plain.packing_after(done))
            fast = ksp_core.run(resumed, Settings("li", *sizes))
            assert smallness(fast.steps) == smallness(plain.steps[done:])


def is_true(event, oracle, sizes):
    """Whether the event's reason holds, by the definitions."""
    adds, removes = len(event.add), len(event.remove)
    tails = [tail for edge in event.pattern for tail in edge.tails]
    match event.reason, event.kind:
        case Reason.CLASH, _:
            first, second, element = event.clash
            involved = first != second and {first, second} <= {*event.add, event.owner}
            return involved and element in oracle.sets[first] & oracle.sets[second]
        case Reason.TOO_LONG, kind:
            too_long = {Kind.SWAP: removes >= sizes[0], Kind.TAIL: removes > sizes[1]}
            return too_long.get(kind, len(event.pattern) > sizes[2])
        case Reason.NO_GAIN | Reason.UNEVEN, kind:
            return event.goes_on and adds + (kind == Kind.TAIL) <= removes
        case Reason.NO_TAIL, _:
            needed = event.culprit in set(event.remove) - set(event.route)
            return needed and not oracle.tail_changes(*event.add, event.culprit, sizes[1])
        case Reason.SECOND_NEIGHBOR, _:
            return event.culprit in oracle.met([event.owner]) & set(event.remove) - {event.at}
        case Reason.USED_TWICE, _:
            return Counter([*event.add, *(a for t in tails for a in t.remove)])[event.culprit] > 1
        case Reason.NO_SHAPE, _:
            return not shape_name([edge.ends for edge in event.pattern])
        case None, Kind.TAIL:
            return set(event.add) in map(set, oracle.tail_changes(event.owner, event.at, sizes[1]))
        case None, Kind.EDGE:
            return len(tails) == max(len(oracle.met(event.add[:1])) - 2, 0)
    return set(event.step.add) == set(event.add) and oracle.improves(event.add)


def test_every_event_tells_the_truth_and_every_reason_occurs():
    seen = set()
    cases = [*map(small_instance, range(150)), *map(crowded_instance, range(4))]
    cases.append((GAINS_WITHOUT_A_SHAPE, {"swap_size": 1, "tail_size": 2, "pattern_size": 4}))
    for instance, chosen in cases:
        sizes, start = Sizes(**chosen), start_packing(instance, Settings())
        graph, oracle = ConflictGraph(instance, start), Oracle(instance.sets, start)
        events = list(paper.one_round(graph, sizes))
        assert graph.packing == start
        assert not any(event.step for event in events[:-1])
        for event in events:
            assert set(event.remove) == oracle.met(event.add)
            assert is_true(event, oracle, sizes), event
            if event.pattern:
                assert [{*e.ends} for e in event.pattern] == [*map(set, pairwise(event.route))]
            seen.add((event.kind, event.reason))
    assert {reason for _, reason in seen} == {None, *Reason}
    assert {kind for kind, reason in seen if reason == Reason.CLASH} == set(Kind)


#: A loop at m between two sticks, x and y. The tail change of y frees the far end of x.
GAINS_WITHOUT_A_SHAPE = Instance(
    {"p": (1, 2, 10), "m": (3, 4, 5), "q": (6,), "u": (8, 9)}
    | {"loop": (3,), "x": (1, 4), "y": (5, 6, 8), "t1": (9, 2), "t2": (10,)},
    start=("p", "m", "q", "u"),
)


def test_a_round_is_lazy():
    instance = random_instance(3, 2000, 300, 0)
    graph = ConflictGraph(instance, start_packing(instance, Settings()))
    endless = paper.one_round(graph, Sizes(1, 10**9, 10**9))
    tails = (event for event in endless if event.kind == Kind.TAIL)
    assert len(list(islice(tails, 100))) == 100


def test_no_sets_and_a_bad_size():
    assert paper.solve(Instance({})).packing == ()
    with pytest.raises(InputError, match="swap_size must be"):
        paper.solve(Instance({"a": (1,)}), swap_size=0)
