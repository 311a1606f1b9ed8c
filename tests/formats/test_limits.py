"""Past each limit, input is refused by that limit and before it is expanded."""

import base64
import tracemalloc
import zlib
from itertools import combinations, permutations

import pytest

from ksp_core.formats import load, read_bytes
from ksp_core.formats.link import decode_link
from ksp_core.model import limits
from ksp_core.model.errors import InputError


def _clique():
    return "".join(f"{u} {v}\n" for u, v in combinations(range(200), 2))


def _full_pool():
    names = "".join(f"# ALTERNATIVE NAME {i}: Pair {i}\n" for i in range(1, 121))
    return names + "".join(f"{u},{v},1\n" for u, v in permutations(range(1, 121), 2))


@pytest.mark.parametrize(
    ("limit", "filename", "make"),
    [
        (limits.LINES, "a.txt", lambda: "\n" * 500_001 + "1"),
        (limits.SETS, "a.txt", lambda: "1\n" * 100_001),
        (limits.SETS, "a.json", lambda: "[" + "[1]," * 100_000 + "[1]]"),
        (limits.SETS, "a.hgr", lambda: "999999999999 5\n1 2"),
        (limits.MEMBERS, "a.txt", lambda: "1 " * 1_000_001),
        (limits.VALUES, "a.json", lambda: "[" + "[]," * 1_000_001),
        (limits.VALUES, "a.csv", lambda: "1" + "," * 3_000_001),
        (limits.NAME_LENGTH, "a.txt", lambda: "1 " + "x" * 1_001),
        (limits.NESTING, "a.json", lambda: '{"sets": [], "x": "]]", "y": ' + "[" * 100_000),
        (limits.GRAPH_EDGES, "a.col", lambda: "p edge 5 999999999\n"),
        (limits.TRIANGLES, "a.edgelist", _clique),
        (limits.CYCLES, "a.wmd", _full_pool),
    ],
)
def test_each_limit(limit, filename, make):
    with pytest.raises(InputError, match=f"limit of {limit.most:,} {limit.what}"):
        read_bytes(make().encode(), filename)


def _peak_memory_of_refusal(read, message):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_huge_file_is_not_read_to_its_end(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(10 * limits.FILE_BYTES.most)
    peak = _peak_memory_of_refusal(lambda: load(tmp_path / "huge.txt"), "bytes in a file")
    assert peak < 2 * limits.FILE_BYTES.most


def test_a_link_is_not_unpacked_past_its_limit():
    link = "1." + base64.urlsafe_b64encode(zlib.compress(b" " * 20_000_000)).decode()
    peak = _peak_memory_of_refusal(lambda: decode_link(link), "once unpacked")
    assert peak < 3 * limits.LINK_BYTES.most


def test_a_header_reserves_no_memory():
    assert read_bytes(b"1 999999999999999\n1 2", "a.hgr").sets == {"S1": (1, 2)}
    assert read_bytes(b"p edge 999999999999999 1\ne 1 2").sets == {}
