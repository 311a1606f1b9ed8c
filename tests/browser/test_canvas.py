"""What scenes/scene.py promises, on a small storyboard made for the purpose."""

import html
from dataclasses import replace

import pytest

from ksp_core.render.html import standalone_html
from ksp_core.scenes.metrics import DOT_SIZE
from ksp_core.scenes.roles import EDGE_STYLES, NODE_STYLES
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
from tests.browser.driving import color_at, illegible

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


def square(x, y, side=80):
    return ((x, y), (x + side, y), (x + side, y + side), (x, y + side))


def named(name, x, y, role="packed"):
    return Node(name, name, x, y, role, name)


WORLD = Picture(
    "World",
    400,
    200,
    (Node("dot", "", 200, 180, "token"),),
    regions=(
        Region("a", (square(10, 10, 120), square(50, 50, 40)), "packed", "a"),
        Region("b", (square(300, 10),), "packed", "b"),
        Region("c", (square(170, 10),), "outside", "c", on_pointing=True),
    ),
    rigid=True,
)
SLID = replace(WORLD, regions=(Region("d", (square(200, 10),), "tail-in", "d", slides_from="b"),))
SETS = Picture(
    "Sets",
    600,
    200,
    (named("a", 100, 30), named("b", 500, 30), named("c", 300, 170, "outside")),
    (Edge("ac", "a", "c", "conflict"), Edge("bc", "b", "c", "conflict")),
    note="none above 2; packed above",
    turned_note=("packed above", "packed on the left"),
)
JOINED = replace(
    SETS,
    nodes=SETS.nodes[:2],
    edges=(Edge("c", "a", "b", "entering", "c", key="c", arrow=True),),
    upright=Picture("Upright", 360, 300, (named("a", 180, 40), named("b", 180, 260))),
)
EMPTY = Picture("Sets", 600, 200)
BOARD = Storyboard(
    "Contract",
    (
        Scene(0, "world", "The world.", {"world": WORLD, "sets": EMPTY}, focus="world"),
        Scene(
            1,
            "sets",
            "Sets shrink.",
            {"world": WORLD, "sets": SETS},
            details={"b": ("b meets c",)},
            focus="sets",
            grows_from="world",
        ),
        Scene(2, "edge", "c is an edge.", {"world": WORLD, "sets": JOINED}, focus="sets"),
        Scene(3, "slide", "b slides.", {"world": SLID, "sets": JOINED}, focus="world"),
    ),
    (Row((Panel({"world": "World"}), Panel({"sets": "Sets"}))),),
    tips={"a": "a = {1, 2}"},
)

# The middle of what is painted on the overlay over the panels, in the window.
_OVERLAY_CENTER = """
  const { overlay } = player.pictures.motion;
  if (overlay.hidden) return null;
  const { width, height } = overlay;
  const { data } = overlay.getContext("2d").getImageData(0, 0, width, height);
  let [x, y, count] = [0, 0, 0];
  for (let at = 0; at < data.length / 4; at++) {
    if (data[4 * at + 3]) [x, y, count] = [x + (at % width), y + at / width, count + 1];
  }
  const { left, top } = overlay.getBoundingClientRect();
  return { x: left + x / count, y: top + y / count, area: count };
"""


def by_key(picture, kind):
    return {item["key"]: item for item in picture[kind]}


def now(visitor, slot):
    pictures = visitor.page.evaluate("KspPlayer.drawn().pictures")
    return next(picture for picture in pictures if picture["slot"] == slot)


def test_regions_answer_the_mouse_and_dots_and_arrows_are_painted(open_exported):
    visitor = open_exported(BOARD, reduced_motion="reduce")
    page = visitor.page
    page.keyboard.press("ArrowDown")
    world = visitor.drawn("world")
    regions, (dot,) = by_key(world, "regions"), world["dots"]
    a = regions["a"]
    assert regions.keys() == {"a", "b"}
    assert a["width"] == pytest.approx(a["height"])
    assert dot["width"] >= DOT_SIZE
    assert color_at(visitor.pixels(), dot["x"], dot["y"]) == NODE_STYLES["token"].fill.light

    page.mouse.move(a["x"], a["y"])  # in its hole
    assert not page.locator(".tooltip").is_visible()
    page.mouse.move(a["x"] - 0.4 * a["width"], a["y"])
    assert page.locator(".tooltip").inner_text() == "a = {1, 2}"
    nodes = by_key(visitor.drawn("sets"), "nodes")
    assert {key for key, node in nodes.items() if node["shining"]} == {"a"}
    page.mouse.move(nodes["c"]["x"], nodes["c"]["y"])
    assert by_key(visitor.drawn("world"), "regions")["c"]["shining"]
    page.mouse.click(regions["b"]["x"], regions["b"]["y"])
    assert "b meets c" in page.locator(".details").inner_text()

    page.mouse.move(0, 0)
    page.keyboard.press("Escape")
    page.keyboard.press("ArrowDown")
    assert visitor.player("return player.pictures.motion.overlay.hidden;")
    sets = visitor.drawn("sets")
    a, b = sets["nodes"]
    unit = sets["label_px"] / 13
    back, aside = a["width"] / 2 + 12 * unit, 2.7 * unit
    assert (
        color_at(visitor.pixels(), b["x"] - back, b["y"] + aside)
        == EDGE_STYLES["entering"].color.light
    )
    assert color_at(visitor.pixels(), a["x"] + back, a["y"] + aside) == "#ffffff"


def test_regions_shrink_into_nodes_a_node_travels_into_its_edge_and_a_piece_slides(open_exported):
    visitor = open_exported(BOARD)
    page = visitor.page
    page.clock.install(time=0)
    page.clock.pause_at(60_000)

    def after(milliseconds):
        page.clock.run_for(milliseconds)
        return page.evaluate(f"() => {{ const [player] = KspPlayer.mounted; {_OVERLAY_CENTER} }}")

    page.keyboard.press("ArrowDown")
    start, late = after(0), after(1000)
    border = now(visitor, "sets")["box"]["left"]
    assert start["x"] < border < late["x"]
    assert late["area"] < start["area"] / 3
    assert after(1000) is None

    node = by_key(now(visitor, "sets"), "nodes")["c"]
    page.keyboard.press("ArrowDown")
    start, late = after(0), after(1050)
    edge = by_key(now(visitor, "sets"), "edges")["c"]
    assert start["y"] > (node["y"] + edge["y"]) / 2
    assert late["y"] == pytest.approx(edge["y"], abs=(node["y"] - edge["y"]) / 8)
    after(1000)

    old = by_key(now(visitor, "world"), "regions")["b"]
    page.keyboard.press("ArrowDown")
    places = []
    for milliseconds in (0, 220, 1000):
        after(milliseconds)
        places.append(by_key(now(visitor, "world"), "regions")["d"]["x"])
    assert places[0] == pytest.approx(old["x"], abs=1)
    assert places[0] - 20 > places[1] > places[2] + 20

    page.keyboard.press("ArrowUp")
    after(220)
    assert places[0] - 20 > by_key(now(visitor, "world"), "regions")["b"]["x"] > places[2] + 20


def test_a_phone_shows_the_focus_turned_upright_and_a_finger_taps_swipes_and_scrolls(open_exported):
    visitor = open_exported(replace(BOARD, footer="More. " * 400), reduced_motion="reduce", **PHONE)
    page = visitor.page
    touches = visitor.context.new_cdp_session(page)

    def stroke(across, down):
        box = visitor.pictures()[0]["box"]
        x, y = 195 - across / 2, (box["top"] + box["bottom"]) / 2
        for at, kind in enumerate(["touchStart", *["touchMove"] * 6]):
            point = {"x": x + across * at / 6, "y": y + down * at / 6}
            touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        touches.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    assert [picture["slot"] for picture in visitor.pictures()] == ["world"]
    assert page.get_by_role("button").count() == 4
    stroke(-150, 0)
    (sets,) = visitor.pictures()
    a, b, c = sets["nodes"]
    assert a["x"] == b["x"] < c["x"] and sets["note"] == "none above 2; packed on the left"
    page.touchscreen.tap(b["x"], b["y"] + b["height"] / 2 + 4)
    assert "b meets c" in page.locator(".details").inner_text()
    page.get_by_label("Picture", exact=True).select_option("world")
    assert visitor.drawn("sets") is None
    stroke(-150, 0)
    assert visitor.drawn("sets")["title"] == "Upright"
    stroke(150, 0)
    assert visitor.scene["beat"] == "sets"
    stroke(0, -150)
    page.wait_for_function("scrollY > 50")
    assert visitor.scene["beat"] == "sets"


def test_on_a_phone_a_piece_slides_although_its_picture_was_out_of_sight(open_exported):
    visitor = open_exported(BOARD, **PHONE)
    old = by_key(visitor.drawn("world"), "regions")["b"]
    first = visitor.player("player.jump(2); player.step(1, true); return KspPlayer.drawn();")
    assert by_key(first["pictures"][0], "regions")["d"]["x"] == pytest.approx(old["x"], abs=1)
    assert by_key(visitor.drawn("world"), "regions")["d"]["x"] < old["x"] - 50


def test_crowded_pictures_grow_wrap_and_step_aside(open_exported):
    names = [f"set {number}" for number in range(40)]
    row = tuple(named(name, 20 + 32 * at, 100) for at, name in enumerate(names))
    heap = tuple(named(name, 300, 100) for name in names[:9])
    pictures = (
        Picture("A long row", 1300, 200, row),
        Picture("A heap", 600, 200, heap, texts=(Text("A long sentence. " * 9, 300, 20),)),
        Picture("A card", 1300, 60, row[::3], frames=(Frame(0, 80, 1300, 120),), flows=True),
    )
    scenes = tuple(Scene(0, one.title, "", {"only": one}) for one in pictures)
    board = Storyboard("Crowds", scenes, (Row((Panel({"only": "Only"}),)),))
    visitor = open_exported(board, reduced_motion="reduce", **PHONE)
    for picture in pictures:
        drawn = visitor.drawn("only")
        assert len(drawn["nodes"]) == len(picture.nodes)
        assert illegible(drawn) == []
        visitor.page.keyboard.press("PageDown")
    assert drawn["sidestep_px"] == 0


def test_it_runs_in_a_sandboxed_frame_and_keys_go_to_one_of_several_players(open_exported):
    visitor = open_exported(BOARD, reduced_motion="reduce")
    page = visitor.page
    page.evaluate("""() => {
      document.body.style.setProperty("--player-height", "340px");
      new KspPlayer(document.body, document.getElementById("storyboard").textContent);
    }""")

    def beats_after(key):
        page.keyboard.press(key)
        return page.evaluate("[...KspPlayer.mounted].map((player) => player.index)")

    assert beats_after("ArrowRight") == [1, 0]
    page.locator(".view").last.click()
    assert beats_after("End") == [1, 3]
    assert page.evaluate("KspPlayer.drawn().beat") == 1

    source = html.escape(standalone_html(BOARD))
    page.set_content(f'<iframe sandbox="allow-scripts" width=900 height=600 srcdoc="{source}">')
    frame = page.frames[1]
    frame.get_by_role("button", name="Forward one beat").click()
    assert frame.evaluate("KspPlayer.drawn().beat") == 1
