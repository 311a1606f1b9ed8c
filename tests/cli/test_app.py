import socket
import tomllib

from click.testing import CliRunner

from ksp_core.cli import main
from ksp_core.scenes.roles import PAPER
from tests.support import ROOT


def test_a_port_in_use_gets_a_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = CliRunner().invoke(main, ["app", "--port", str(port)])
    assert result.exit_code == 2
    assert f"Cannot listen on 127.0.0.1, port {port}" in result.stderr


def test_plain_streamlit_run_stays_on_loopback_and_matches_the_pictures():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"]["gatherUsageStats"] is False
    assert tuple(config["theme"][theme]["backgroundColor"] for theme in PAPER._fields) == PAPER
