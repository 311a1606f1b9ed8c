"""An instance's world, through files, traces and links."""

import json
import random
from dataclasses import replace

import pytest

import ksp_core
from ksp_core import formats
from ksp_core.formats.file_types.hif import write_hif
from ksp_core.formats.stored.link import decode_link, encode_link
from ksp_core.model.document import Document
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.world import World

WORLD = World("graph", ((1, 2), (2, "x"), (1, "x"), ("x", 9)), {"1": (0, 0.5), "x": (-2, 3)})
INSTANCE = Instance({"t": (1, 2, "x")}, world=WORLD)


def read(text, **options):
    return formats.instance_of(formats.read_text(text, **options))


def through_a_link(instance):
    return decode_link(encode_link(Document(instance, Settings()))).instance


def test_a_world_travels_through_files_traces_and_links():
    texts = formats.write_json(INSTANCE), write_hif(INSTANCE)
    texts += (formats.write_trace(ksp_core.solve(INSTANCE)),)
    assert [read(text).world for text in texts] == [WORLD] * 3
    assert through_a_link(INSTANCE).world == WORLD


def test_without_a_world_nothing_more_is_written():
    assert list(replace(INSTANCE, world=None).to_dict()) == ["version", "sets"]


def test_a_graph_keeps_each_edge_once_even_off_the_triangles():
    instance = read("a b\nb a\nb c\nc a\nc d\nd d\n", format="edgelist")
    assert instance.world == World("graph", (("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")))


def test_a_pool_keeps_its_donations_and_no_arc_of_an_altruist():
    text = "3,4\n1,Pair 1\n2,Pair 2\n3,Alturist 3\n0,1,1\n1,0,1\n2,0,1\n0,2,0\n"
    assert read(text, format="wmd").world == World("pool", ((1, 2), (2, 1)))


def test_a_world_never_pushes_an_instance_out_of_a_link():
    rng = random.Random(0)
    edges = tuple((rng.randrange(10**6), rng.randrange(10**6)) for _ in range(9000))
    linked = through_a_link(replace(INSTANCE, world=World("graph", edges)))
    assert (linked.sets, linked.world) == (INSTANCE.sets, World("graph"))


@pytest.mark.parametrize(
    ("world", "message"),
    [
        ({}, "has no “kind”"),
        ({"kind": "maze"}, "the kinds are graph, pool, board"),
        ({"kind": "board", "edges": [[1, 2]]}, "Only a graph or a pool"),
        ({"kind": "graph", "edges": [[1, 2], [1, 2, 3]]}, "edge 2 must be a list of its two ends"),
        ({"kind": "graph", "edges": [[1, None]]}, "edge 1: null is neither"),
        ({"kind": "points", "positions": {"a": [1, "2"]}}, "position of “a” must be two numbers"),
        ({"kind": "points", "positions": {"a": [1, float("nan")]}}, "must be two numbers"),
    ],
)
def test_a_faulty_world_is_refused_with_its_place(world, message):
    with pytest.raises(InputError, match=message):
        read(json.dumps({"sets": [[1, 2]], "world": world}))


def test_a_file_that_uses_the_key_for_a_remark_still_opens():
    instance = read('{"sets": [[1, 2]], "world": "Middle-earth"}')
    assert instance.world is None
    assert "“world” was ignored" in instance.notes[-1]
