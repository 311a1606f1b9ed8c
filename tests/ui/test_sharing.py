"""Who can open a link. The network adapters are made up, and no socket may be opened."""

import socket
from types import SimpleNamespace

import psutil
import pytest
from streamlit.testing.v1 import AppTest

from ksp_core.formats.lessons import lessons
from ksp_core.formats.stored.link import encode_link
from ksp_core.model.document import Document, GoTo
from ksp_core.model.settings import Settings
from ksp_core.ui import sharing, slots
from ksp_core.ui.sharing import addresses_for_others
from tests.support import ROOT

ADAPTERS = {
    "lo": ("127.0.0.1", True),
    "docker0": ("172.17.0.1", True),
    "wifi": ("192.168.4.20", True),
    "cable": ("10.0.0.7", False),
}


@pytest.fixture
def adapters(monkeypatch):
    entries = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)]
        for name, (address, _) in ADAPTERS.items()
    }
    states = {name: SimpleNamespace(isup=is_up) for name, (_, is_up) in ADAPTERS.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    for way_out in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.delattr(socket, way_out)


@pytest.mark.parametrize("host", ["localhost", "127.0.0.1", "[::1]", "0.0.0.0"])
def test_an_address_for_this_machine_is_replaced_only_if_others_are_let_in(adapters, host):
    page = f"http://{host}:8501/Practice"
    assert addresses_for_others(page, listening="127.0.0.1") == []
    assert addresses_for_others(page, listening="0.0.0.0") == [
        "http://192.168.4.20:8501/Practice",
        "http://172.17.0.1:8501/Practice",
    ]


def test_the_code_is_coarse_however_long_the_link_and_opens_the_same_for_everyone(monkeypatch):
    lesson, codes, make_qr = lessons()["karate-club"], {}, sharing.segno.make_qr
    link = encode_link(Document(lesson, Settings(tail_size=1), step=2))
    monkeypatch.setattr(sharing, "addresses_for_others", lambda *_: ["http://192.168.4.20:8501/"])
    monkeypatch.setattr(
        sharing.segno, "make_qr", lambda text, **look: codes.setdefault(text, make_qr(text, **look))
    )
    script = f"from ksp_core.ui.sharing import show_link\nshow_link({link!r})"
    assert not AppTest.from_string(script).run().exception
    ((address, code),) = codes.items()
    assert code.version <= 5 < 15 < make_qr(link).version

    for _ in range(2):
        student = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
        student.query_params["short"] = address.partition("?short=")[2]
        workspace = student.run().session_state["workspace"]
        assert (workspace.instance, workspace.settings.tail_size, workspace.step) == (lesson, 1, 2)
        workspace.apply(GoTo(0))


def test_an_unknown_short_link_says_what_to_do():
    with pytest.raises(ValueError, match="Ask for a new one"):
        slots.lengthen("0123456789abcdef")
