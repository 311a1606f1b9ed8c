from itertools import combinations_with_replacement

from ksp_core.model.improvement import PatternEdge
from ksp_core.model.shapes import SHAPES, shape_of
from tests.oracle import shape_name


def test_every_small_multigraph_is_named_as_the_oracle_names_it():
    pairs = list(combinations_with_replacement("abcd", 2))
    named = set()
    for count in range(1, 6):
        for ends in combinations_with_replacement(pairs, count):
            shape = shape_of([PatternEdge(f"c{n}", pair) for n, pair in enumerate(ends)])
            assert shape == shape_name(ends), ends
            named.add(shape)
    assert named == {None, *SHAPES}
