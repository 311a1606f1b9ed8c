"""released_links.txt was copied from the address bar of version 1.0, and so was what it showed."""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from streamlit.testing.v1 import AppTest

from ksp_core.formats.link import LinkState, encode_link
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.ui import places, shell
from tests.support import ROOT, shared

LINKS = (Path(__file__).parent / "released_links.txt").read_text().split()
#: For each link: the beat with a piece of its caption, the widgets' values, and some text.
SHOWN = [
    (("pattern", "theta"), {}, ""),
    (("tail", "a5"), {}, ""),
    (("exchange", "t1"), {}, ""),
    (("why", ""), {}, ""),
    (("search", "v1 goes to its only neighbor"), {"analysis_epsilon": 0.15}, ""),
    (None, {"analysis_view": "Ledger", "terms of degree-0": "z"}, ""),
    (
        ("smallest improvement", "adds 7 sets"),
        {"lower_bound_n": 2, "lower_bound_seed": 3, "lower_bound_algorithm": "hs"},
        "",
    ),
    (("edges", "every edge does"), {"coloring colors": 40, "coloring trials": 7}, ""),
    (None, {"compare-with-greedy": False, "compare_seconds": 3}, "**2 instances"),
    (None, {"practice-level": 2, "practice-seed": 9}, "Hint: one set"),
    (None, {"instance_view": "Text"}, "a: 1 2\nstart: b"),
    (None, {}, "To hand out"),
]


@pytest.fixture
def visit(monkeypatch):
    """Opens an address without a browser. Gives the page, and the scene that its player is at."""

    def open_address(address):
        opened = [None]

        def show_player(board, key, scene, **options):
            opened.append(board.scenes[scene])
            return scene

        monkeypatch.setattr(places, "show_player", show_player)
        parts = urlsplit(address)
        app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
        if path := parts.path.strip("/"):
            (title,) = (title for title in shell.PAGES if shell.page_path(title) == path)
            app.switch_page(shell.PAGES[title])
        app.query_params.update(parse_qsl(parts.query))
        assert not app.run().exception
        return app, opened[-1]

    return open_address


def rewritten(address, app):
    (link,) = app.query_params.values()
    return f"{urlsplit(address).path}?state={link[0] if isinstance(link, list) else link}"


@pytest.mark.parametrize(("address", "shown"), list(zip(LINKS, SHOWN, strict=True)), ids=range(12))
def test_a_released_link_opens_what_it_did_and_so_does_the_link_it_becomes(visit, address, shown):
    beat, values, text = shown
    for _ in range(2):
        app, scene = visit(address)
        if beat:
            assert scene.beat == beat[0] and beat[1] in scene.caption
        assert {key: app.session_state[key] for key in values} == values
        texts = [one.value for one in (*app.markdown, *app.text_area)]
        assert text in " ".join([*texts, *(button.label for button in app.button)])
        address = rewritten(address, app)


def test_the_stored_links_open_at_their_scenes(visit):
    addresses = shared("released/stored/links.txt").read_text().split()
    scenes = {urlsplit(address).path: visit(address)[1] for address in addresses}
    assert {page: scene.beat for page, scene in scenes.items() if scene} == {
        "/": "count",
        "/Analysis": "next search",
        "/Lower_bound": "triples",
        "/Color_coding": "table",
    }


@pytest.mark.parametrize("nonsense", [[[], {}], ["", "", -9, 10**30], {"kind": []}, True])
def test_nonsense_in_a_link_does_no_harm(visit, nonsense):
    keys = "fields practice compare_without explorer_beat practice-level practice_moves edited"
    extras = dict.fromkeys([*keys.split(), "explorer place", "instance_view"], nonsense)
    link = encode_link(LinkState(Instance({"a": (1, 2)}), Settings(), extras=extras))
    for page in ("", "Practice"):
        assert not visit(f"/{page}?state={link}")[0].error
