"""What the server keeps between runs: the cache, the slots, the snapshots and closed tabs."""

import gc
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import pytest

import ksp_core
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.document import Change, Document, KeepRun, Open
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.ui import cache, closed_tabs, slots, workspace
from ksp_core.ui.memory import MEGABYTE, Shelf, bytes_in
from ksp_core.ui.slots import Claim
from ksp_core.ui.workspace import Workspace


def state_of(seed, sets=300):
    return Document(random_instance(3, sets, sets, seed), Settings())


def test_the_weight_of_an_instance_is_near_what_was_allocated_for_it():
    tracemalloc.start()
    instance = random_instance(3, 3000, 2000, 1)
    assert instance.holders
    allocated, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert 0.8 < bytes_in(instance) / allocated < 1.25


def test_the_cache_drops_the_result_unused_the_longest_when_its_bytes_are_used_up(monkeypatch):
    monkeypatch.setattr(cache, "_results", Shelf(2500))
    made = []

    @cache.cached()
    def text(letter, length=1000):
        made.append(letter)
        return letter * length

    for letter in "abacab":
        text(letter)
    assert made == [*"abcb"] and cache._results.used_bytes <= 2500
    assert text("z", 9000) is text("z", 9000)


def test_a_class_that_asks_at_once_waits_for_one_computation():
    made = []

    @cache.cached()
    def slow(instance):
        made.append(instance)
        time.sleep(0.05)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(slow, [Instance({"a": (1, 2)}) for _ in range(8)]))
    assert len(made) == 1


def test_a_key_tells_apart_whatever_could_be_drawn_differently():
    trace = ksp_core.solve(Instance({"a": (1, 2), "b": (1,), "c": (2,)}))
    others = [
        replace(trace, replayed=True),
        replace(trace, steps=()),
        replace(trace, instance=replace(trace.instance, name="other")),
    ]
    assert len({cache.key_of(one) for one in (trace, replace(trace), *others)}) == 4
    with pytest.raises(TypeError):
        cache.key_of(object())


def test_reloading_keeps_its_slot_and_evicts_nobody(monkeypatch):
    monkeypatch.setattr(slots, "_slots", Shelf(12_000))
    theirs, mine = Claim().keep(state_of(1)), Claim().keep(state_of(2))
    for step in range(40):
        reloaded = Claim()
        assert reloaded.keep(replace(reloaded.recall(mine), step=step)) == mine
    assert Claim().recall(theirs) == state_of(1) and Claim().recall(mine).step == 39
    for seed in range(4):
        Claim().keep(state_of(seed))
    with pytest.raises(InputError, match="no longer has it"):
        Claim().recall(theirs)


@pytest.mark.parametrize("editor", [0, 1])
def test_a_copied_tab_and_its_original_do_not_overwrite_each_other(editor):
    tabs, first = (Claim(), Claim()), state_of(1)
    states = [first, tabs[1].recall(tabs[0].keep(first))]
    states[editor] = state_of(2)
    tokens = {at: tabs[at].keep(states[at]) for at in (editor, 1 - editor)}
    assert [Claim().recall(tokens[at]) for at in (0, 1)] == states


def test_edited_instances_are_set_aside_and_others_are_not(monkeypatch):
    first, second, third, fourth = (state_of(seed).instance for seed in range(4))
    desk = Workspace(Document(first, Settings()))
    desk.apply(Change(second, Settings(swap_size=3)))
    desk.apply(Open(second, Settings(swap_size=4)))
    desk.apply(Open(third))
    desk.apply(Open(fourth))
    assert desk.set_aside == [Document(second, Settings(swap_size=4), edited=True)]
    assert desk.openings == 2
    desk.apply(Open(second))
    assert desk.set_aside == []
    desk.apply(Open(first))
    assert [one.instance for one in desk.set_aside] == [second]
    monkeypatch.setattr(workspace, "_MOST_MEMBERS", 1300)
    desk.apply(Change(third, Settings()))
    desk.apply(Open(first))
    assert [one.instance for one in desk.set_aside] == [third]


def test_closed_tabs_rest_while_they_are_small_and_few(monkeypatch):
    closed = []
    server = SimpleNamespace(is_active_session="back".__eq__, close_session=closed.append)
    monkeypatch.setattr(closed_tabs.runtime, "get_instance", lambda: server)
    monkeypatch.setattr(closed_tabs, "_resting", Shelf(5 * MEGABYTE))
    for name, megabytes in {"back": 1, "old": 1, "large": 20, "newer": 1, "newest": 1}.items():
        closed_tabs._rest(closed_tabs._Tab(name, {"file": bytes(megabytes * MEGABYTE)}))
    assert closed == ["large", "old"]


def test_a_search_that_was_cut_short_does_not_displace_the_run_of_a_file():
    instance = state_of(0, sets=20).instance
    stopped = ksp_core.run(instance, Settings(budget=100))
    desk, from_file = Workspace(Document(instance, Settings())), replace(stopped, replayed=True)
    desk.apply(Open.run(from_file))
    desk.apply(Change(instance, Settings(swap_size=3)))
    desk.apply(KeepRun(stopped))
    desk.apply(Change(instance, Settings(swap_size=4)))
    assert desk.document.trace is None and desk.document.replaced_run is from_file
    desk.apply(Open(state_of(1, sets=20).instance))
    assert desk.document.replaced_run is None


@pytest.mark.parametrize(("sets", "is_kept"), [(20, True), (40, False)])
def test_results_on_a_large_instance_go_with_it(monkeypatch, sets, is_kept):
    monkeypatch.setattr(cache, "_LARGE", 30)
    monkeypatch.setattr(cache, "_results", Shelf(MEGABYTE))
    calls = []
    ask = cache.cached()(lambda instance: calls.append(len(instance.sets)))
    instance = state_of(0, sets).instance
    ask(instance), ask(instance)
    assert calls == [sets]
    del instance
    gc.collect()
    ask(state_of(0, sets).instance)
    assert len(calls) == (1 if is_kept else 2)
