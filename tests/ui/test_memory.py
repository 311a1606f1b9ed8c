"""What the server keeps between runs: the cache and the slots."""

import time
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import ksp_core
from ksp_core.generators.random_sets import random_instance
from ksp_core.model.document import Change, Document
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.ui import cache, slots
from ksp_core.ui.cache import MEGABYTE, Store


def state_of(seed, sets=300):
    return Document(random_instance(3, sets, sets, seed), Settings())


def test_the_weight_of_a_result_is_near_what_was_allocated_for_its_instance():
    tracemalloc.start()
    document = state_of(1, sets=3000)
    assert document.instance.holders and document.instance.position
    allocated, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert 0.5 < cache._rough_bytes(document) / allocated < 2


def test_the_cache_drops_the_result_unused_the_longest_when_its_bytes_are_used_up(monkeypatch):
    monkeypatch.setattr(cache, "_results", Store(6500))
    made = []

    @cache.cached
    def text(letter, length=1000):
        made.append(letter)
        return letter * length

    for letter in "abcdefagab":
        text(letter)
    assert made == [*"abcdefgb"]
    assert text("z", 9000) is text("z", 9000)


def test_results_on_large_instances_make_room_and_those_on_small_ones_stay(monkeypatch):
    monkeypatch.setattr(cache, "_results", Store(MEGABYTE))
    ask = cache.cached(state_of)
    for sets, is_kept in ((20, True), (2000, False)):
        first = weakref.ref(ask(0, sets))
        for seed in range(1, 6):
            ask(seed, sets)
        assert (first() is not None) == is_kept


def test_a_class_that_asks_at_once_waits_for_one_computation():
    made = []

    @cache.cached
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


def test_stepping_and_reloading_pack_an_instance_once_and_evict_nobody(monkeypatch):
    monkeypatch.setattr(slots, "_slots", Store(100_000))
    theirs, mine = slots.keep(state_of(1)), slots.keep(state_of(2))
    for step in range(40):
        mine = slots.keep(replace(slots.recall(mine), step=step))
    assert slots.recall(theirs) == state_of(1) and slots.recall(mine).step == 39
    for seed in range(2, 42):
        slots.keep(state_of(seed))
    with pytest.raises(InputError, match="no longer has it"):
        slots.recall(theirs)


def test_a_copied_tab_and_its_original_do_not_overwrite_each_other():
    original = slots.keep(state_of(1))
    edited = Change(state_of(2).instance).apply(slots.recall(original))
    copy = slots.keep(edited)
    assert (slots.recall(original), slots.recall(copy)) == (state_of(1), edited)
