"""Pieces on a board."""

import json

import pytest
from click.testing import CliRunner

import ksp_core
from ksp_core.cli import main
from ksp_core.model.errors import InputError
from ksp_core.scenes.world.kinds import world_of


def tiling(**parameters):
    return ksp_core.generate("tiling", **parameters)


# On 4 by 4 cells, a piece in a box of a by b has (5 - a)(5 - b) places for each way it can lie.
@pytest.mark.parametrize(
    ("pieces", "places"),
    [
        ("dominoes", 2 * 12),
        ("straight-trominoes", 2 * 8),
        ("L-trominoes", 4 * 9),
        ("trominoes", 2 * 8 + 4 * 9),
        ("tetrominoes", 2 * 4 + 9 + 16 * 6),
    ],
)
def test_every_place_for_a_piece_is_a_set_once(pieces, places):
    sets = tiling(pieces=pieces, n=4, height=4, holes=0).sets
    assert len(sets) == len(set(map(frozenset, sets.values()))) == places


def test_the_board_keeps_its_holes_and_the_cells_that_no_piece_reaches():
    instance = tiling(k=2, board="..#.\n ##\n")
    assert list(instance.sets.values()) == [("(0, 0)", "(0, 1)")]
    assert world_of(instance).positions == {"(0, 0)": (0, 0), "(0, 1)": (1, 0), "(0, 3)": (3, 0)}
    assert len(world_of(tiling(n=6, height=5, holes=7)).positions) == 23


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"board": "../.x"}, "Row 2, column 2 of the board: 'x' is neither"),
        ({"board": "##"}, "has no cell"),
        ({"board": "./" * 61}, "at most 60 rows"),
        ({"board": [".."]}, "board must be text"),
        ({"board": ".#."}, "no room for trominoes"),
        ({"holes": 40}, "no cell left after 40 holes"),
        ({"pieces": "kings"}, "must be one of dominoes"),
        ({"pieces": "dominoes", "k": 4}, "k is 2, not 4"),
    ],
)
def test_a_mistake_is_named(parameters, message):
    with pytest.raises(InputError, match=message):
        tiling(**parameters)


def test_the_command_takes_a_drawing_a_file_or_standard_input(tmp_path):
    (tmp_path / "board.txt").write_bytes(b"\xef\xbb\xbf...\r\n#..\r\n")
    for board in (".../#..", str(tmp_path / "board.txt"), "-"):
        result = CliRunner().invoke(main, ["generate", "tiling", "--board", board], "...\n#..\n")
        assert json.loads(result.stdout) == tiling(board=".../#..").to_dict()
