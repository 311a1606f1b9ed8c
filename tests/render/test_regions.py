"""Regions, arrows, dots and rigid pictures in still figures."""

import cProfile
import io

import pytest
from matplotlib.image import imread

from ksp_core.render.drawing import Bounds, Drawing, Label, Path
from ksp_core.render.painter import picture_marks
from ksp_core.render.png_pdf import png
from ksp_core.render.svg import svg
from ksp_core.render.tikz import tikz
from ksp_core.render.typesetting import fitted_picture, titled_drawing
from ksp_core.scenes.metrics import DOT_SIZE, NODE_HEIGHT
from ksp_core.scenes.scene import Edge, Node, Picture, Region


def square(low, high):
    return (low, low), (high, low), (high, high), (low, high)


RING = Region("r", (square(10, 90), square(40, 60)), "packed")


def drawn(*regions):
    return Drawing("", 100, 100, tuple(picture_marks(Picture("", 100, 100, regions=regions))))


def color_at(drawing, x, y):
    pixels = imread(io.BytesIO(png(drawing)))
    return tuple(pixels[y * len(pixels) // 100, x * len(pixels) // 100, :3])


def test_a_ring_inside_another_is_a_hole_whichever_way_it_runs():
    for hole in (square(40, 60), square(40, 60)[::-1]):
        drawing = drawn(RING._replace(rings=(square(10, 90), hole)))
        assert color_at(drawing, 50, 50) == (1, 1, 1) != color_at(drawing, 25, 25)


def test_the_cells_of_a_large_board_take_work_in_proportion():
    def calls_for(count):
        cells = tuple(square(2 * at, 2 * at + 1) for at in range(count))
        with cProfile.Profile() as profile:
            (path,) = drawn(Region("cells", cells, "cell")).marks
        assert path.outlines == tuple(tuple((complex(*at),) for at in cell) for cell in cells)
        return sum(entry.callcount for entry in profile.getstats())

    assert calls_for(2000) < 20 * calls_for(200)  # comparing them in pairs would make it 100


def test_a_region_lets_the_one_under_it_show():
    over = Region("o", (square(0, 30),), "entering")
    assert color_at(drawn(RING, over), 20, 20) != color_at(drawn(over), 20, 20)


def test_svg_and_tikz_hold_both_rings_and_the_opacity():
    assert svg(drawn(RING)).count("Z") == tikz(drawn(RING)).count("cycle") == 2
    assert 'fill-opacity="0.55"' in svg(drawn(RING))
    assert "fill opacity=0.55" in tikz(drawn(RING))


def test_a_region_for_pointing_is_neither_drawn_nor_in_the_legend():
    hidden = Region("h", (square(0, 30),), "outside", on_pointing=True)
    marks = titled_drawing(Picture("Title", 100, 100, regions=(RING, hidden)), {}).marks
    assert [mark.text for mark in marks if isinstance(mark, Label)] == ["Title", "packed"]
    assert drawn(hidden).marks == ()


@pytest.mark.parametrize("bend", [0, 0.3])
def test_an_arrow_ends_at_the_rim_of_its_target(bend):
    nodes = Node("a", "a", 0, 0, "point"), Node("b", "b", 80, 60, "point")
    edge = Edge("e", "a", "b", "gift", bend=bend, arrow=True)
    head = picture_marks(Picture("", 100, 100, nodes, (edge,)))[-1]
    assert head.fill
    assert abs(head.outlines[0][0][0] - (80 + 60j)) == pytest.approx(NODE_HEIGHT / 2 + 1, abs=0.1)


def test_a_dot_is_small_and_has_no_label():
    (dot,) = picture_marks(Picture("", 100, 100, (Node("t", "", 5, 5, "token"),)))
    assert dot.box.width == pytest.approx(DOT_SIZE + dot.width)


@pytest.mark.parametrize("rigid", [True, False])
def test_only_a_rigid_picture_keeps_its_squares(rigid):
    marks = fitted_picture(
        Picture("", 100, 100, regions=(RING,), rigid=rigid), Bounds(0, 0, 600, 200), 1.5
    )
    (box,) = [mark.box for mark in marks if isinstance(mark, Path)]
    assert (box.width == pytest.approx(box.height)) == rigid
