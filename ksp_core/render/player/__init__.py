"""The browser player: one script that runs inside the app and in an exported page alike."""

from functools import cache
from importlib.resources import files

#: Plain scripts that share one scope, each using only those before it.
_SCRIPTS = (
    "dom",
    "paint",
    "view",
    "tables",
    "panel",
    "timeline",
    "keys",
    "toolbar",
    "asides",
    "player",
)


@cache
def player_script() -> str:
    """vis-network and the player. Running it defines `globalThis.KspPlayer`."""
    library = files("pyvis").joinpath("lib/vis-9.1.2/vis-network.min.js").read_text("utf-8")
    library = library.partition("//# sourceMappingURL")[0]
    own = "\n".join(_asset(f"{name}.js") for name in _SCRIPTS)
    return f'{library}\n(() => {{\n"use strict";\n{own}\nglobalThis.KspPlayer = Player;\n}})();\n'


@cache
def player_style() -> str:
    return _asset("player.css")


def _asset(name: str) -> str:
    return files(__name__).joinpath(name).read_text("utf-8")
