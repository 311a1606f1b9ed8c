"""Whatever the input, a reader gives a sound instance or an `InputError`."""

import base64
import json
import random
import zlib
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ksp_core.formats import instance_of, read_bytes, read_text
from ksp_core.formats.file_types.hif import write_hif
from ksp_core.formats.options import DELIMITERS, GRAPH_SETS, LAYOUTS
from ksp_core.formats.registry import FORMATS, OUTPUTS
from ksp_core.formats.stored.link import decode_link
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.values.names import printable

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=200)

TRACE = (Path(__file__).parent / "version1" / "trace.json").read_text(encoding="utf-8")
FILES = {
    "a.json": TRACE,
    "a.hif": write_hif(instance_of(read_text(TRACE))),
    "pool.json": '{"data": {"1": {"sources": [1], "matches": [{"recipient": 2}]}, "2": {}}}',
    "graph.json": '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}]}',
    "a.csv": 'Report\nname,weight,member 1,member 2\na,1,"x y",2\nb,2,2,NA\n',
    "a.txt": "k = 2\nS1: 1 2 # c\nS2 = {2, 'a b'}\n[(3, 4), set()]\nstart: S1\n",
    "a.hgr": "% c\n2 3 11\n5 1 2\n5 2 3\n1\n1\n1\n",
    "b.hgr": "c c\np hs 3 2\n1 2\n2 3\n",
    "a.col": "p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n",
    "a.edgelist": "1 2\n2 x 0.5\nx 1 {}\n",
    "a.wmd": "2,2\n1,Pair 1\n2,Pair 2\n0,1,1\n1,0,1\n",
    "a.dat": "3 2\n5 6\n1\n1\n2\n1 2\n1\n2\n",
    "a.cats": "goods 3\nbids 2\n0 1.5 0 1 #\n1 2 1 2 #\n",
    "a.dlx": "| c\na b | c\na c\nb c\n",
    "a.mmi": "2\n2\n2\n1,1\n2,1\n1\n",
    "a.lp": "max\n x + y\nst\n c: x + y <= 1\nbin\n x y\nend\n",
    "a.mtx": "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 1\n2 3 1\n",
    "a.graph": "3 3\n2 3\n1 3\n1 2\n",
    "a.input": "2 2\n0 1 1\n1 0 1\n-1 -1 -1\n",
    "a.net": '*Vertices 3\n1 "a"\n*Edges\n1 2\n2 3\n1 3\n',
    "b.csv": ",set,element\n0,a,1\n1,a,2\n2,,3\n",
    "c.csv": "team,Ann,Bob,Cy\na,x,,x\nb,,x,\n",
    "b.txt": "X = {1, 2}\nT = list(a = c(1:2), 3)\nP = [[(0,0), (0,1)], 4..6]\n",
}
PIECES = [
    *"{}[]()\"'“”,;:=|#%\\$-.\t\n\n\n    \r\x00\xa0²٣é東01239abS∅",
    *("name", "set", "member", "title", "start", "k", "NA", "1.0", "1e+05", "p hs ", "\\ud800"),
]
VALUES = [None, True, -1, 0, 1.5, 10**30, 1e999, "", "a1", "\ud800", [], {}, [[]], ["a1"], {"a": 1}]


def assert_sound(content):
    instance = instance_of(content)
    for name, members in instance.sets.items():
        assert name.strip()
        assert len({str(member) for member in members}) == len(members) > 0
        assert all(type(member) in (int, str) for member in members)
    " ".join(instance.notes).encode()
    assert read_bytes(OUTPUTS["json"].write(instance).encode()) == instance


def read_or_refuse(data, filename="", **options):
    try:
        content = read_bytes(data, filename, **options)
    except InputError as error:
        assert str(error).encode()
        return False
    assert_sound(content)
    return True


def random_options(rng):
    choices = {
        "format": list(FORMATS),
        "delimiter": list(DELIMITERS),
        "header": [True, False],
        "names": [True, False],
        "universes": [True],
        "layout": list(LAYOUTS),
        "graph": list(GRAPH_SETS),
    }
    return {key: rng.choice(values) for key, values in choices.items() if rng.random() < 0.12}


@pytest.mark.parametrize("filename", FILES)
def test_edited_files(filename):
    rng = random.Random(filename)
    outcomes = set()
    for _ in range(200):
        text = FILES[filename]
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(["", *PIECES]) + text[at + rng.choice((0, 0, 1, 5)) :]
        outcomes.add(read_or_refuse(text.encode(), filename, **random_options(rng)))
    assert outcomes == {True, False}


def test_random_typing():
    rng = random.Random(0)
    texts = ("".join(rng.choices(PIECES, k=rng.randint(1, 14))) for _ in range(5_000))
    assert {read_or_refuse(text.encode(), **random_options(rng)) for text in texts} == {True, False}


def _places(value):
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from _places(value[key])


@pytest.mark.parametrize("filename", ["a.json", "a.hif", "pool.json", "graph.json"])
def test_json_with_a_value_of_the_wrong_kind(filename):
    rng = random.Random(filename)
    for _ in range(300):
        document = json.loads(FILES[filename])
        holder, key = rng.choice(list(_places(document)))
        holder[key] = rng.choice(VALUES)
        read_or_refuse(json.dumps(document).encode(), filename)
        packed = zlib.compress(json.dumps({**document, "trace": document}).encode())
        with suppress(InputError):
            assert_sound(decode_link("1." + base64.urlsafe_b64encode(packed).decode()).instance)


@seeded
@given(st.binary(max_size=40), st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04"]))
def test_random_bytes(data, start):
    read_or_refuse(start + data)


names = (
    (st.text(max_size=5) | st.lists(st.sampled_from(PIECES), max_size=4).map("".join))
    .map(printable)
    .filter(str.strip)
)
members = st.lists(names | st.integers(), min_size=1, max_size=4, unique_by=str).map(tuple)


@seeded
@given(st.dictionaries(names, members, max_size=4), st.sampled_from(list(OUTPUTS)))
def test_any_names_survive_every_writer(sets, output):
    again = read_bytes(OUTPUTS[output].write(Instance(sets)).encode())
    spelled = [{n: list(map(str, m)) for n, m in each.items()} for each in (sets, again.sets)]
    assert spelled[0] == spelled[1]
