import io
import math
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops, ImageFilter

from ksp_core.render.drawing import Bounds, Drawing, Label, Path, enclosing
from ksp_core.render.painter import picture_marks
from ksp_core.render.png_pdf import pdf, png
from ksp_core.render.svg import svg
from ksp_core.render.tikz import _REPLACEMENTS, latex, tikz
from ksp_core.render.typesetting import fitted, fitted_picture, titled_drawing
from ksp_core.scenes.roles import EDGE_STYLES, NODE_STYLES
from ksp_core.scenes.scene import Edge, Node, Picture
from tests.render.samples import (
    AWKWARD_NAMES,
    SYMBOLS,
    compiled,
    every_role,
    first_page,
    page_texts,
    row_of,
)

pytestmark = pytest.mark.filterwarnings("error")


def gray(drawing):
    return Image.open(io.BytesIO(png(drawing))).convert("L")


def difference(first, second):
    """The greatest difference in brightness, once details of a pixel or two are blurred."""
    blur = ImageFilter.GaussianBlur(3)
    first, second = (image.convert("L").filter(blur) for image in (first, second))
    return ImageChops.difference(first, second.crop((0, 0, *first.size))).getextrema()[1]


def inside(inner, outer):
    return enclosing([inner, outer.grown(0.01)]) == outer.grown(0.01)


def test_svg_keeps_all_text_as_typed():
    root = ElementTree.fromstring(
        svg(titled_drawing(every_role(), {"node:packed": "in <A>"})).encode()
    )
    texts = {element.text for element in root.findall("{*}text")}
    assert {*AWKWARD_NAMES, SYMBOLS, "集合", "🙂", "in <A>", "12 sets hidden"} <= texts
    assert {element.tag.split("}")[1] for element in root} == {"title", "rect", "path", "text"}


def test_pdf_keeps_text_as_typed(tmp_path):
    (tmp_path / "figure.pdf").write_bytes(pdf([titled_drawing(every_role(), {})], "</title>"))
    (text,) = page_texts(tmp_path / "figure.pdf")
    assert [name for name in (*AWKWARD_NAMES, SYMBOLS, "Эрдёш $1$") if name not in text] == []


def test_tikz_compiles_to_one_page_with_the_text_as_typed(tmp_path):
    (text,) = page_texts(compiled(tikz(titled_drawing(every_role(), {})), tmp_path))
    assert [name for name in (*AWKWARD_NAMES, "ε ≤ 3 − 2 × b′", "∩") if name not in text] == []
    assert not re.search("Warning|Overfull|Missing", (tmp_path / "figure.log").read_text())


def test_tikz_takes_a_name_that_has_no_ink(tmp_path):
    picture = Picture("Blank", 300, 40, row_of(["\u200b", "seen"]))
    (text,) = page_texts(compiled(tikz(titled_drawing(picture, {})), tmp_path))
    assert "seen" in text


def test_tikz_can_be_input_twice_and_every_replacement_compiles(tmp_path):
    names = [*_REPLACEMENTS, *"éîñçš₉⁴ʲ"]
    assert all(map(latex, names))
    labels = tuple(Label(name, 10 * i, 10) for i, name in enumerate(names))
    (tmp_path / "part.tex").write_text(tikz(Drawing("", 900, 20, labels)))
    body = r"\resizebox{5cm}{!}{\input{part}} between \input{part} after"
    preamble = r"\documentclass{article}\usepackage{tikz}"
    (text,) = page_texts(
        compiled(preamble + rf"\begin{{document}}{body}\end{{document}}", tmp_path)
    )
    assert "between" in text


def test_png_pdf_and_tikz_paint_the_same_picture(tmp_path):
    """Without the Latin labels, whose font differs; Cyrillic is drawn as outlines."""
    whole = titled_drawing(every_role(), {})
    kept = [mark for mark in whole.marks if isinstance(mark, Path) or "Эрдёш" in mark.text]
    drawing = whole._replace(marks=tuple(kept))
    (tmp_path / "painted.pdf").write_bytes(pdf([drawing], ""))
    painted = gray(drawing).reduce(3)
    assert difference(painted, first_page(tmp_path / "painted.pdf", 288).reduce(3)) < 20
    from_latex = first_page(compiled(tikz(drawing), tmp_path), 288).reduce(3)
    assert difference(painted, from_latex) < 20
    no_name = drawing._replace(marks=tuple(mark for mark in kept if isinstance(mark, Path)))
    assert difference(gray(no_name).reduce(3), from_latex) > 40


def test_a_huge_picture_stays_within_what_tex_and_memory_allow(tmp_path):
    drawing = titled_drawing(
        Picture("Wide", 90_000, 40_000, (Node("a", "a", 89_000, 10, "packed"),)), {}
    )
    assert len(page_texts(compiled(tikz(drawing), tmp_path))) == 1
    assert math.prod(Image.open(io.BytesIO(png(drawing))).size) <= 16_000_000


def test_all_roles_differ_in_black_and_white():
    def rendered(nodes, edges=()):
        return gray(Drawing("", 120, 50, tuple(picture_marks(Picture("", 120, 50, nodes, edges)))))

    nodes = {role: rendered((Node("a", "a12", 60, 25, role),)) for role in NODE_STYLES}
    nodes["lit"] = rendered((Node("a", "a12", 60, 25, "outside", lit=True),))
    ends = (Node("a", "", 0, 25, "outside"), Node("b", "", 120, 25, "outside"))
    edges = {role: rendered(ends, (Edge("e", "a", "b", role),)) for role in EDGE_STYLES}
    # A graph's or a pool's own lines never share a picture with the lines between sets.
    graph = {"link": edges.pop("link"), "tail": edges["tail"]}
    pool = {"offer": edges.pop("offer"), "gift": edges.pop("gift"), "tail": edges["tail"]}
    plot = {role: edges.pop(role) for role, style in EDGE_STYLES.items() if not style.meaning}
    for images in (nodes, edges, graph, pool, plot):
        for (one, first), (other, second) in combinations(images.items(), 2):
            assert difference(first, second) > 25, (one, other)


def test_the_legend_has_just_the_roles_in_use():
    picture = Picture("T", 300, 40, row_of("xy"), (Edge("e", "x", "y", "tail"),))
    texts = [mark.text for mark in titled_drawing(picture, {}).marks if isinstance(mark, Label)]
    assert texts == ["T", "x", "y", "outside", "tail change"]


def test_nothing_is_cut_off():
    spilling = replace(every_role(), width=300, height=100, title="A long title " * 30)
    drawing = titled_drawing(spilling, {})
    assert all(
        inside(mark.box, Bounds(0, 0, drawing.width, drawing.height)) for mark in drawing.marks
    )
    box = Bounds(50, 60, 450, 260)
    assert all(inside(mark.box, box) for mark in fitted_picture(spilling, box, most_zoom=2))


@pytest.mark.parametrize("text", ["word " * 200 + "end", "W" * 500])
def test_fitted_text_loses_nothing(text):
    box = Bounds(0, 0, 300, 60)
    lines = fitted(Label(text, 0, 0, size=20), box)
    assert "".join(line.text for line in lines).replace(" ", "") == text.replace(" ", "")
    assert all(inside(line.box, box) for line in lines)


@pytest.mark.parametrize(("angle", "center"), [(0, 33.1), (90, -12j), (270, 12j)])
def test_a_loop_sits_on_the_rim_at_its_angle(angle, center):
    node, edge = Node("a", "ЖЮЩШ", 0, 0, "packed"), Edge("e", "a", "a", "edge", angle=angle)
    circle, *_ = picture_marks(Picture("", 9, 9, (node,), (edge,)))
    assert circle.box.center == pytest.approx(center, abs=0.05)


def test_threads_get_their_own_pictures():
    drawings = [
        titled_drawing(Picture(name, 200, 40, row_of([name])), {}) for name in AWKWARD_NAMES[:4]
    ]

    def paint(drawing):
        return png(drawing), pdf([drawing, drawing], drawing.title)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(paint, drawings)) == list(map(paint, drawings))
