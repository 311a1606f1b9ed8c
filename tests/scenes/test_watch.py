"""Watch the search: each sentence is read back, and checked against the sets themselves."""

import re
from collections import Counter
from functools import cache

import pytest
from click.testing import CliRunner

import ksp_core
from ksp_core.analysis.recording import choose, record
from ksp_core.cli import main
from ksp_core.formats.lessons import lessons
from ksp_core.model.conflicts import ConflictGraph
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Sizes
from ksp_core.scenes.watch.story import MOST_PLAYED, MOST_PLAYED_IN_PARTS
from ksp_core.scenes.watch.tries import sentence
from ksp_core.search.events import Kind, Reason
from ksp_core.search.paper import one_round
from ksp_core.views.runs import watch_storyboard
from tests.support import ROOT, states

NAMES = r"[\w, ]+?"
TAIL_CHANGE = str(next((ROOT / "sample_instances").glob("*-tail-change.json")))


@cache
def run(lesson, **settings):
    return ksp_core.solve(lessons()[lesson], **settings)


@cache
def watched(lesson, number, *follow):
    return watch_storyboard(run(lesson), number, follow)


def events_of(trace, number):
    graph = ConflictGraph(trace.instance, trace.packing_after(number - 1))
    return list(one_round(graph, trace.settings.sizes(trace.instance)))


def tries_of(board):
    """By the index of its event, each try's scene and its index."""
    scenes = enumerate(board.scenes)
    return {int(one.beat[4:]) - 1: (one, at) for at, one in scenes if one.beat.startswith("try-")}


def names(text):
    return re.split(", | and ", text)


def outcome(trace, number, *follow, work=20_000):
    return watch_storyboard(trace, number, follow, work).scenes[-1].caption


def check_sentence(text, sets, packed, sizes, event):
    """Returns the patterns that it met, so that the caller can tell that all were tried."""

    def met(*some):
        return {one for one in packed if any(sets[one] & sets[name] for name in some)}

    add, remove = event.add, met(*event.add)
    owner = [event.owner] if event.owner else []
    entering = [*owner, *add]
    is_disjoint = sum(len(sets[n]) for n in entering) == len(set().union(*map(sets.get, entering)))
    tails = [tail for edge in event.pattern for tail in edge.tails]
    claims = {
        r"(\d+) in and (\d+) out": lambda i, o: (int(i), int(o)) == (len(add), len(remove)),
        rf"Try ({NAMES})(?: together)?, which would push out ({NAMES})\.": lambda i, o: (
            "more" in o or (names(i) == [*add] and {*names(o)} == remove)
        ),
        rf"try trading ({NAMES}) for ({NAMES})\.": lambda o, i: {*names(o)} == met(*names(i)),
        r"get (\w+) out of the way of (\w+)": lambda a, v: a in met(v) and a in remove,
        rf"(\w+) and (\w+) share elements? ({NAMES}), so": lambda one, other, shared: (
            {one, other} <= {*entering} and {*map(int, names(shared))} == sets[one] & sets[other]
        ),
        r"at least (\d+) new sets, and a swap may have only (\d+)": lambda n, most: (
            int(n) == len(remove) + 1 > int(most) == sizes.swap_size
        ),
        r"at least (\d+) new sets, and a tail change may have only (\d+)": lambda n, most: (
            int(n) == len(remove) > int(most) == sizes.tail_size
        ),
        r"it has (\d+) edges, and a pattern may have only (\d+)": lambda n, most: (
            int(n) == len(event.pattern) > int(most) == sizes.pattern_size
        ),
        "no gain yet": lambda: len(add) <= len(remove) and is_disjoint,
        "an improvement": lambda: len(add) > len(remove) and is_disjoint,
        "costs nothing": lambda: len(add) == len(remove) and is_disjoint,
        "must be even": lambda: len(add) < len(remove),
        r"Dropped: (\w+) meets (\w+) too, and one tail": lambda v, a: (
            a != event.at and {a, event.at} <= met(v) & remove
        ),
        r"it meets (\w+) too": lambda a: a in remove and a not in event.route,
        "tail changes are off": lambda: sizes.tail_size == 0,
        r"(\w+) would have to enter twice": lambda c: add.count(c) > 1,
        r"both remove (\w+)": lambda a: sum(a in met(*tail.add) for tail in tails) > 1,
        rf"(\w+) meets only ({NAMES}), so": lambda c, ends: met(c) == {*names(ends)},
        r"between (\w+) and (\w+), after .* nothing else is in its way": lambda *ends: (
            met(add[0]) - met(*add[1:]) <= {*ends} and is_disjoint
        ),
        r"no other outside set meets (\w+)": lambda a: all(
            name in entering for name in sets.keys() - packed if sets[name] & sets[a]
        ),
        r"grow by another set that meets (\w+)": lambda a: any(
            name not in entering for name in sets.keys() - packed if sets[name] & sets[a]
        ),
        rf"Walk from (\w+) along ({NAMES}) (?:back )?to (\w+)": lambda start, edges, end: (
            start in met(names(edges)[0]) and end in met(names(edges)[-1])
        ),
    }
    found = {claim: match for claim in claims if (match := re.search(claim, text))}
    assert found, text
    for claim, match in found.items():
        assert claims[claim](*match.groups()), (claim, text)
    assert ("Dropped" in text) == bool(event.reason and not event.goes_on), text
    return {claim: claim in found for claim in claims}


def rounds_of_every_kind():
    # The tail changes of v and w both remove u, which is too rare to come up at random.
    packed = {"b": (3,), "a": (1, 2), "c": (4,), "u": (5, 6, 7, 8)}
    outside = {"v": (1, 3, 5), "w": (2, 4, 6), "s": (7,), "t": (8,)}
    yield Instance(packed | outside), packed, Sizes(1, 1, 2)
    for seed in range(24):
        instance = ksp_core.generate("random", k=3 + seed % 2, sets=22, elements=30, seed=seed)
        sizes = Sizes(2, seed % 3, 2 + seed % 3)
        trace = ksp_core.solve(instance, **sizes._asdict())
        yield from ((instance, packing, sizes) for packing in (trace.start, trace.packing))


def test_every_sentence_is_true_of_the_sets():
    tried = Counter()
    for instance, packing, sizes in rounds_of_every_kind():
        sets = {name: set(members) for name, members in instance.sets.items()}
        recording = record(ConflictGraph(instance, packing), sizes, work=20_000)
        for at in choose(recording, range(len(recording.events)), 60):
            event = recording.events[at]
            text = sentence(recording.graph, sizes, event)
            tried.update(check_sentence(text, sets, set(packing), sizes, event))
    assert [claim for claim, count in tried.items() if not count] == []


def test_a_small_round_is_played_whole_in_the_order_of_the_search():
    board, events = watched("sliding-pieces", 2), events_of(run("sliding-pieces"), 2)
    played = tries_of(board)
    assert list(played) == list(range(len(events)))
    for event, (scene, _) in zip(events, played.values(), strict=True):
        roles = {node.key: node.role for node in scene.pictures["conflicts"].nodes}
        marked = {name for name, role in roles.items() if role not in ("packed", "outside")}
        assert marked == {*scene.subjects} == {event.owner, *event.add, *event.remove} - {None}
        clashing = {name for name in marked if roles[name] == "clash"}
        assert clashing == set(event.clash[:2] if event.clash else ())
        assert scene.tags == (event.reason or "accepted",)
        is_dropped = "drop it" in board.pseudocode[scene.line]
        assert is_dropped == ("Dropped" in scene.caption and event.kind in (Kind.SWAP, Kind.WALK))
    assert states(board.scenes[-1].caption, "run took", "same")


def test_the_multigraph_gains_its_edges_as_they_are_made():
    board, events = watched("sliding-pieces", 2), events_of(run("sliding-pieces"), 2)
    for at, (scene, _) in tries_of(board).items():
        made = {one.add[0] for one in events[: at + 1] if one.kind is Kind.EDGE and not one.reason}
        assert {edge.key for edge in scene.pictures["auxiliary"].edges} == made


def test_a_try_grows_from_its_beginning_or_else_from_its_phase():
    board, events = watched("sliding-pieces", 2), events_of(run("sliding-pieces"), 2)
    event_at = {index: events[at] for at, (_, index) in tries_of(board).items()}
    for index, event in event_at.items():
        parent = board.scenes[index].parent
        if event.kind is Kind.WALK and event.pattern[1:]:
            assert event_at[parent].pattern == event.pattern[:-1]
            assert event_at[parent].route == event.route[:-1]
        elif event.kind in (Kind.SWAP, Kind.TAIL) and event.add[1:]:
            assert (event_at[parent].add, event_at[parent].at) == (event.add[:-1], event.at)
        else:
            assert board.scenes[parent].tags == ("phase",)


def test_a_long_round_is_bounded_and_the_rest_is_counted_by_reason():
    board, events = watched("too-long", 1), events_of(run("too-long"), 1)
    played = tries_of(board)
    assert len(played) == MOST_PLAYED < len(events)
    assert states(board.scenes[0].caption, len(events), "tries", MOST_PLAYED)
    assert {events[at].reason for at in played} == {event.reason for event in events}
    rows = {}
    for text in board.scenes[-1].pictures["tally"].texts:
        rows.setdefault(text.y, []).append(text.text.replace(",", "").replace("·", "0"))
    headings, *table = rows.values()
    assert headings == ["swaps", "edges", "walks", "(skipped)"]
    for reason, *counts in table:
        alike = {at for at, event in enumerate(events) if (event.reason or "accepted") == reason}
        kinds = Counter(f"{events[at].kind}s" for at in alike)
        assert [*map(int, counts)] == [*(kinds[k] for k in headings[:3]), len(alike - {*played})]
    too_long = sum(event.reason is Reason.TOO_LONG for event in events)
    assert "local optimum" in board.scenes[-1].caption
    assert states(board.scenes[-1].caption, "cut off", too_long, "too long")


def test_the_finding_is_played_with_all_that_it_grew_from():
    trace = run("karate-club")
    recording = record(ConflictGraph(trace.instance, trace.packing_after(2)), Sizes(2, 2, 6))
    played = [recording.events[at] for at in choose(recording, range(len(recording.events)), 12)]
    pattern = recording.found.pattern
    assert played[-1].step
    assert {pattern[: at + 1] for at in range(len(pattern))} <= {one.pattern for one in played}


def test_a_count_that_was_cut_short_says_so_and_claims_nothing():
    board = watch_storyboard(run("theta"), 2, work=200)
    assert "cut short" in board.scenes[0].caption and board.scenes[-1].status.endswith("+")
    assert board.scenes[-1].caption.startswith("Cut short") and board.scenes[-1].line is None
    assert states(outcome(run("theta"), 1, work=200), "run took", "theta")


def test_a_try_that_queues_every_set_is_paid_for():
    star = Instance({f"s{number}": (0, number) for number in range(1, 2001)})
    recording = record(ConflictGraph(star, ["s1"]), Sizes(2, 2, 6), work=50_000)
    assert not recording.complete and len(recording.events) < 30


def test_a_large_instance_is_drawn_around_each_try():
    trace = ksp_core.solve(ksp_core.generate("random", k=3, sets=60, elements=60, seed=1))
    played = tries_of(watch_storyboard(trace, len(trace.steps) + 1))
    assert len(played) == MOST_PLAYED_IN_PARTS
    for scene, _ in played.values():
        assert {*scene.subjects} <= {node.key for node in scene.pictures["conflicts"].nodes}


def test_a_tie_is_called_a_tie_and_nothing_else_is():
    sets = {"a": (1, 2), "b": (1, 3), "c": (2, 4), "d": (2, 5), "x": (6, 7), "y": (6,), "z": (7,)}

    def taking(*add):
        written = {
            "sets": sets,
            "start": ["a", "x"],
            "steps": [{"add": add, "remove": ["a", "x"][: len(add) // 2]}],
        }
        return outcome(ksp_core.check(written).trace, 1)

    assert states(taking("b", "d"), "plain swap", "b", "c in", "a out", "a tie", "run took")
    assert states(taking("b", "d", "y", "z"), "run took", "another")


def test_other_algorithms_and_deepened_runs_are_said_to_differ_from_the_plain_search():
    missed = run("theta", algorithm="rli", colors=2, trials=1)
    board = watch_storyboard(missed, 1)
    assert not missed.steps and "compares colors" in board.footer
    assert states(board.scenes[-1].caption, "run", "not take")
    deepened = run("theta", pattern_size=0, deepen=True)
    assert deepened.steps and states(outcome(deepened, 1), "run", "beyond")
    greedy = watch_storyboard(run("theta", algorithm="greedy"), 1)
    assert [one.beat for one in greedy.scenes if one.main] == ["round", "swaps", "outcome"]


def test_rounds_with_nothing_to_try_or_nothing_packed():
    assert "Every set is packed" in outcome(ksp_core.solve([{1}, {2}]), 1)
    assert states(outcome(ksp_core.solve([{1, 2}], start="empty"), 1), "run took", "same")


def test_following_sets_plays_their_tries_and_says_why_not():
    trace = run("false-binocular")
    events = events_of(trace, 1)
    pair = next(event.clash[:2] for event in events if event.clash)
    board = watch_storyboard(trace, 1, pair)
    holding = {at for at, event in enumerate(events) if {*pair} <= {*event.add}}
    assert f"together in {len(holding)} tries" in board.scenes[0].caption
    assert holding <= {*tries_of(board)}
    assert all(events[at].goes_on for at in {*tries_of(board)} - holding)
    assert states(board.scenes[-1].caption, *pair, "share")


def test_why_not_tells_no_gain_from_sizes_that_are_too_small():
    add = run("theta").steps[0].add
    assert states(outcome(run("theta"), 1, *add[:2]), "2 in", "3 out", "no gain")
    short = run("theta", pattern_size=len(add) - 1)
    assert f"pattern size {len(add)}" in outcome(short, 1, *add)
    assert "takes this step next" in outcome(run("theta"), 1, *add)


def test_a_click_counts_all_tries_with_the_set():
    board, events = watched("too-long", 1), events_of(run("too-long"), 1)
    for name, lines in board.scenes[0].details.items():
        assert f"in {sum(name in one.add + one.remove for one in events):,} of" in lines[0]


def test_python_and_the_command_export_the_same_round(tmp_path):
    ksp_core.export(TAIL_CHANGE, tmp_path / "a.html", step=2, follow=["c1", "t1"])
    flags = ["--step", "2", "--follow", "c1", "--follow", "t1", "-o", str(tmp_path / "b.html")]
    assert CliRunner().invoke(main, ["export", TAIL_CHANGE, *flags]).exit_code == 0
    assert (tmp_path / "a.html").read_bytes() == (tmp_path / "b.html").read_bytes()
    assert "Why not c1 and t1?" in (tmp_path / "a.html").read_text("utf-8")
    assert "Inside the last round" in ksp_core.show(run("first-swap"), watch=True).page
    (file,) = ksp_core.export(run("first-swap"), tmp_path / "a.svg", watch=True, picture="tally")
    assert "too long" in file.read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("a.html", {"follow": "nobody"}, "no set called nobody"),
        ("a.html", {"watch": True, "step": "1-2"}, "one round"),
        ("a.html", {"watch": True, "step": 9}, "no step 9"),
        ("a.json", {"watch": True}, "goes with html"),
    ],
)
def test_a_wrong_order_is_refused(tmp_path, name, options, message):
    with pytest.raises(InputError, match=message):
        ksp_core.export(run("first-swap"), tmp_path / name, **options)
