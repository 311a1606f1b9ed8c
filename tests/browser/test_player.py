"""The player by itself, as the exported page, opened from disk with no network."""

import pytest
from axe_playwright_python.sync_playwright import Axe

import ksp_core
from ksp_core.formats.lessons import lessons
from ksp_core.scenes.roles import EDGE_STYLES, NODE_STYLES
from ksp_core.views.runs import explorer_storyboard
from tests.browser.driving import color_at


@pytest.fixture
def exported(open_exported):
    def open_page(instance=None, **options):
        trace = ksp_core.solve(instance or lessons()["tail-change"])
        return open_exported(explorer_storyboard(trace), **options)

    return open_page


def press(visitor, *keys):
    for key in keys:
        visitor.page.keyboard.press(key)
    return visitor.scene["step"], visitor.scene["beat"]


def test_keys_timeline_and_play(exported):
    visitor = exported()
    page = visitor.page
    assert press(visitor, "ArrowRight") == (1, "count")
    assert press(visitor, "PageDown", "ArrowDown", "PageDown") == (2, "edge")
    assert "multigraph" in page.locator(".pseudocode [aria-current]").inner_text()
    assert press(visitor, "PageUp") == (2, "meets-two")
    assert press(visitor, "ArrowLeft") == (1, "count")
    assert press(visitor, "End") == (3, "stop")
    assert press(visitor, "Home", "ArrowLeft") == (0, "start")

    page.get_by_label("Timeline").fill("4")
    assert press(visitor) == (1, "swap")
    page.get_by_role("button", name="More").click()
    page.get_by_label("Play and scrub").select_option("step")
    page.get_by_label("Timeline").fill("6")
    assert press(visitor) == (1, "count")
    page.get_by_label("Speed").select_option("8")
    page.get_by_role("button", name="Play", exact=True).click()
    visitor.wait_for_player("player.scene.beat === 'why' && !player.playback.playing")
    assert press(visitor, "ArrowUp", " ") == (3, "why")
    assert press(visitor, " ", " ")[0] == 0


def test_ask_the_room_pauses_before_the_pattern(exported):
    visitor = exported()
    assert press(visitor, "ArrowRight", "a", "ArrowRight") == (2, "auxiliary")
    assert "Can you find an improvement" in visitor.caption
    assert all(edge["role"] != "entering" for edge in visitor.drawn("auxiliary")["edges"])
    assert visitor.page.locator(".marks .secret").count() == 1
    assert press(visitor, "PageDown") == press(visitor, "PageDown") == (2, "found")
    assert "What shape" in visitor.caption
    assert press(visitor, "PageDown") == (2, "pattern")
    assert "theta" in visitor.caption
    footer = visitor.page.locator(".footer")
    assert not footer.is_visible()
    assert press(visitor, "End", "PageDown", "PageDown") == (3, "why")
    assert footer.is_visible()


def test_presenting_one_picture_in_large_type(exported):
    visitor = exported()
    page = visitor.page

    def type_size():
        return page.locator(".caption").evaluate(
            "(it) => parseFloat(getComputedStyle(it).fontSize)"
        )

    press(visitor, "ArrowRight", "ArrowRight", "ArrowUp")
    usual, usual_label = type_size(), visitor.drawn("closeup")["label_px"]
    press(visitor, "f")
    page.wait_for_function("document.fullscreenElement !== null")
    visitor.assert_legible()
    presenting = type_size()
    press(visitor, "+", str(1 + visitor.player("return player.pictures.slots.indexOf('closeup');")))
    assert usual < presenting < type_size()
    assert page.locator(".panel:visible").count() == 1
    assert visitor.drawn("closeup")["label_px"] > 1.5 * usual_label
    press(visitor, "0", "?")
    assert page.locator(".panel:visible").count() == visitor.player(
        "return player.pictures.panels.length;"
    )
    keys = page.locator(".key-list").inner_text()
    assert "Page Down" in keys and "lesson" not in keys


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_only_the_exchanged_sets_move_and_they_glide_unless_motion_is_reduced(exported, motion):
    visitor = exported(reduced_motion=motion)

    def places():
        return {node["key"]: (node["x"], node["y"]) for node in visitor.drawn("conflicts")["nodes"]}

    before = places()
    glides = visitor.player("player.step(1, false); return KspPlayer.drawn().moving;")
    assert glides == (motion == "no-preference")
    assert {key for key, place in places().items() if place != before[key]} == {"a6", "s1", "s2"}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_canvas_has_the_roles_colors_and_axe_finds_nothing_serious(exported, scheme):
    visitor = exported(color_scheme=scheme)
    page = visitor.page
    press(visitor, "ArrowRight", "ArrowRight", "ArrowUp", "ArrowUp")
    nodes = [node for node in visitor.drawn("conflicts")["nodes"] if not node.get("faded")]
    pixels = visitor.pixels()
    assert len({node["role"] for node in nodes}) == 4
    for node in nodes:
        color = color_at(pixels, node["x"], node["y"] - node["height"] * 0.33)  # above the label
        assert color == getattr(NODE_STYLES[node["role"]].fill, scheme), node

    lines = [edge for edge in visitor.drawn("closeup")["edges"] if edge["role"] == "entering"]
    assert {color_at(pixels, edge["x"], edge["y"]) for edge in lines} == {
        getattr(EDGE_STYLES["entering"].color, scheme)
    }

    assert page.locator(".caption").get_attribute("aria-live") == "polite"
    assert serious_violations(page) == []
    press(visitor, "t", "?")
    rows = page.get_by_role("table", name="Conflict graph G(A,C): nodes").get_by_role("row")
    assert rows.count() == 1 + len(lessons()["tail-change"].sets)
    rows.get_by_role("button", name="c1").press("Enter")
    assert "Degree 3" in page.locator(".details").inner_text()
    assert serious_violations(page) == []


def test_axe_finds_nothing_serious_in_the_player_inside_the_app(visitor):
    visitor.open().wait_for_player("true")
    assert serious_violations(visitor.page, ".st-key-explorer") == []


def serious_violations(page, within=None):
    report = Axe().run(page, context=within, options={}).response
    assert any(rule["id"] == "button-name" for rule in report["passes"])  # it saw the player
    return [
        (rule["id"], rule["nodes"][0]["html"])
        for rule in report["violations"]
        if rule["impact"] in ("serious", "critical")
    ]


def test_names_cannot_break_out_of_the_page(exported):
    name = "</script><script>window.escaped = 1</script><!--"
    sets = {name: (1, 2), "b": (1, "<img src=x>"), "c": (2,)}
    visitor = exported(ksp_core.Instance(sets, name=name, description=name))
    assert visitor.page.title() == visitor.page.locator("h1").text_content() == name
    assert visitor.caption.startswith(name)
    press(visitor, "t")
    assert "b = {1, <img src=x>}" in visitor.page.locator(".tables").first.inner_text()
    assert visitor.page.evaluate("[window.escaped ?? null, document.images.length]") == [None, 0]
