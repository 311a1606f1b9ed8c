"""The player and the still figures paint the same pixels, given the same font and scale."""

import base64
import io
from itertools import cycle, pairwise
from pathlib import Path

import numpy as np
import pytest
from matplotlib.font_manager import findfont
from PIL import Image
from scipy.ndimage import gaussian_filter, maximum_filter, minimum_filter

from ksp_core.render.drawing import Drawing, placed
from ksp_core.render.painter import picture_marks
from ksp_core.render.svg import svg
from ksp_core.scenes import metrics
from ksp_core.scenes.roles import EDGE_STYLES, NODE_STYLES, TINTS
from ksp_core.scenes.scene import (
    Edge,
    Frame,
    Node,
    Panel,
    Picture,
    Region,
    Row,
    Scene,
    Storyboard,
    Text,
)

WIDTH, HEIGHT = 620, 330
#: Of 255, in any channel of any pixel.
MOST_DIFFERENCE = 35

_LOAD_FONT = """async (data) => {
  for (const family of ["Source Sans", "DejaVu Sans"]) {
    const face = new FontFace(family, `url(data:font/ttf;base64,${data})`, { weight: "400 700" });
    document.fonts.add(face);
    await face.load();
  }
  await document.fonts.ready;
}"""
_PAINTED = """
  const { layout, element } = player.pictures.panels[0].canvas;
  return { ...layout.stretch, unit: layout.unit, png: element.querySelector("canvas").toDataURL() };
"""


def node(name, x, y, role="outside", **looks):
    return Node(name, "" if NODE_STYLES[role].shape == "dot" else "a1", x, y, role, **looks)


def picture(title, nodes=(), edges=(), **more):
    return Picture(title, WIDTH, HEIGHT, tuple(nodes), tuple(edges), rigid=True, **more)


def spread(at, row):
    return WIDTH * (at + 1) / (len(row) + 1)


def nodes_of_every_role():
    looks = ({}, {"faded": True}, {"lit": True}, {"lit": True, "faded": True})
    kinds = [(role, look) for role in NODE_STYLES for look in looks]
    kinds += [("element", {"tint": at, "faded": at == 0}) for at in range(len(TINTS) + 1)]
    kinds += [(role, {"scale": scale}) for role in ("token", "cross") for scale in (0, 0.6, 2)]
    nodes = [
        node(f"v{at}", 24 + 38 * (at % 16), 22 + 38 * (at // 16), role, **look)
        for at, (role, look) in enumerate(kinds)
    ]
    nodes += [node(f"dot {at}", 150 + 13 * at, 305, "token", lit=at % 2) for at in range(4)]
    nodes += [
        Node(role, "ЖЮЩШ", 280 + 90 * at, 305, role)
        for at, role in enumerate(("packed", "outside", "entering", "clash"))
    ]
    # A dashed line before them must not change how the nodes' own dashes end.
    ends = node("from", 24, 305), node("to", 110, 305)
    return picture("nodes", (*nodes, *ends), [Edge("dashed", "from", "to", "tail")])


def edges_of_every_role():
    nodes, edges = [], []
    for at, role in enumerate(EDGE_STYLES):
        ends = [node(f"{role} {row}", spread(at, EDGE_STYLES), 25 + 140 * row) for row in range(3)]
        nodes += ends
        for faded, (one, other) in enumerate(pairwise(end.id for end in ends)):
            edges += [
                Edge(f"{one} {bend}", one, other, role, bend=bend, faded=faded)
                for bend in (0, 0.12, -0.2)
            ]
    return picture("edges", nodes, edges)


def arrows_at_every_shape():
    nodes, edges, roles = [], [], cycle(EDGE_STYLES)
    for at, role in enumerate(("packed", "outside", "entering", "clash", "token")):
        x = 62 + 124 * at
        nodes.append(node(role, x, 165, role, lit=role == "outside"))
        for dx, dy, bend in ((0, -130, 0), (-45, 60, 0), (45, -60, 0.2), (30, 130, -0.3)):
            name = f"{role} {dy}"
            nodes.append(node(name, x + dx, 165 + dy, "token"))
            edges.append(Edge(name, name, role, next(roles), bend=bend, faded=dy == 60, arrow=True))
    return picture("arrows", nodes, edges)


def loops_and_labels():
    nodes, edges = [], []
    for at, angle in enumerate((0, 45, 90, 180, 250, 315)):
        nodes.append(node(f"v{at}", 50 + 104 * at, 70, "packed"))
        role = ("edge", "entering")[at % 2]
        edges.append(Edge(f"loop {at}", f"v{at}", f"v{at}", role, f"c{at}", angle=angle))
    nodes += [node("u", 60, 220), node("w", 400, 220), node("x", 520, 220, "packed")]
    edges += [
        Edge("straight", "u", "w", "entering", "b12 ×2"),
        Edge("bent", "u", "w", "tail-edge", "ЖЮЩШ", bend=0.3),
        Edge("faded", "u", "w", "entering", "b3", bend=-0.3, faded=True),
        Edge("dashed loop", "x", "x", "tail-edge", angle=90),
        Edge("loop with an arrow", "x", "x", "gift", angle=270, arrow=True),
    ]
    return picture("loops and labels", nodes, edges)


def regions_frames_and_texts():
    def square(x, y, side):
        return (x, y), (x + side, y), (x + side, y + side), (x, y + side)

    regions = [
        Region(
            f"{role} {faded}",
            (square(spread(at, NODE_STYLES) - 12, 20 + 60 * faded, 24),),
            role,
            faded=faded,
        )
        for at, role in enumerate(NODE_STYLES)
        for faded in (False, True)
    ]
    regions += [
        Region("with a hole", (square(20, 150, 120), square(50, 180, 40)), "packed"),
        Region("over it", (((100, 200), (220, 160), (190, 300)),), "entering"),
        Region("not in sight", (square(250, 150, 40),), "outside", on_pointing=True),
    ]
    texts = [
        Text(f"To the {align}", 450, 180 + 40 * at, align, strong=align == "center")
        for at, align in enumerate(("left", "center", "right"))
    ]
    frames = (Frame(320, 150, 600, 300),)
    return picture("regions", regions=tuple(regions), texts=tuple(texts), frames=frames)


PICTURES = (
    nodes_of_every_role(),
    edges_of_every_role(),
    arrows_at_every_shape(),
    loops_and_labels(),
    regions_frames_and_texts(),
)


@pytest.fixture
def paint(open_exported):
    """Gives the player's image of a picture, and a function for a still one at the same scale."""
    font = base64.b64encode(Path(findfont("DejaVu Sans")).read_bytes()).decode()

    def both(shown):
        scene = Scene(0, "only", "", {"only": shown})
        board = Storyboard("", (scene,), (Row((Panel({"only": ""}),)),))
        # So large that the player rounds no thin line down to one pixel, as it does for speed.
        visitor = open_exported(board, viewport={"width": 1500, "height": 1050})
        page = visitor.page
        page.evaluate(_LOAD_FONT, font)
        visitor.pictures()
        painted = visitor.player(_PAINTED)
        clear = Image.open(io.BytesIO(base64.b64decode(painted["png"].partition(",")[2])))
        on_screen = Image.alpha_composite(Image.new("RGBA", clear.size, "white"), clear)

        def on_paper(same):
            across, down, unit = painted["x"], painted["y"], painted["unit"]
            corner = (clear.width - WIDTH * across) / 2, (clear.height - HEIGHT * down) / 2
            marks = placed(picture_marks(same, (across / unit, down / unit)), *corner, unit)
            page.set_content(svg(Drawing("", *clear.size, tuple(marks))))
            return Image.open(io.BytesIO(page.locator("svg").screenshot()))

        return on_screen, on_paper

    return both


def difference(first, second):
    """A shift by one pixel does not count, since letters snap to whole pixels."""
    pair = [
        gaussian_filter(np.array(one.convert("RGB"), "int16"), (1, 1, 0)) for one in (first, second)
    ]
    most = 0
    for one, other in (pair, pair[::-1]):
        nearest = one.clip(minimum_filter(other, (3, 3, 1)), maximum_filter(other, (3, 3, 1)))
        most = max(most, abs(one - nearest).max())
    return most


@pytest.mark.parametrize("shown", PICTURES, ids=lambda one: one.title)
def test_both_painters_paint_the_same(paint, shown, tmp_path):
    on_screen, on_paper = paint(shown)
    still = on_paper(shown)
    on_screen.save(tmp_path / "player.png")
    still.save(tmp_path / "still.png")
    assert difference(on_screen, still) < MOST_DIFFERENCE, f"see the two images in {tmp_path}"


def test_an_arrowhead_that_is_a_little_longer_or_wider_would_be_noticed(paint, monkeypatch):
    shown = arrows_at_every_shape()
    on_screen, on_paper = paint(shown)
    for size in ("ARROW_LENGTH", "ARROW_WIDTH"):
        with monkeypatch.context() as patch:
            patch.setattr(metrics, size, getattr(metrics, size) + 1)
            assert difference(on_screen, on_paper(shown)) > MOST_DIFFERENCE
