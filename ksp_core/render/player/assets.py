"""The player's script and style sheet, as text to put into a page.

The sources are ES modules. A page opened from disk may not import files, so they are joined here
into one script, in which each module keeps its own scope.
"""

import re
from functools import cache
from graphlib import TopologicalSorter
from importlib.resources import files

_IMPORT = re.compile(r'^import (\{[\w\s,]+\}) from "\.(?:\./(\w+))?/(\w+)\.js";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:const|class|function) (\w+))", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


@cache
def player_script() -> str:
    """vis-network and the player. Running it defines `globalThis.KspPlayer`."""
    library = files("pyvis").joinpath("lib/vis-9.1.2/vis-network.min.js").read_text("utf-8")
    return f"{library.partition('//# sourceMappingURL')[0]}\n{linked('main')}"


@cache
def player_style() -> str:
    return _asset("player/player.css") + _asset("player/move.css")


@cache
def linked(entry: str) -> str:
    """A script that runs a module, after all that it imports: "page", or "course/page"."""
    sources: dict[str, str] = {}
    needs: dict[str, list[str]] = {}
    pending = [entry if "/" in entry else f"player/{entry}"]
    while pending:
        if (name := pending.pop()) not in sources:
            sources[name] = _asset(f"{name}.js")
            needs[name] = [_imported(line, name) for line in _IMPORT.finditer(sources[name])]
            pending += needs[name]
    modules = "".join(
        scoped(name, sources[name]) for name in TopologicalSorter(needs).static_order()
    )
    return f'(() => {{\n"use strict";\n{modules}}})();\n'


def scoped(name: str, source: str) -> str:
    """A module as a constant that holds its exports.

    >>> print(scoped("x/b", 'import { one } from "./a.js";\\nexport const two = one + 1;'), end="")
    const $x$b = (() => {
    const { one } = $x$a;
    const two = one + 1;
    return { two };
    })();
    >>> scoped("b", "export default 2;")
    Traceback (most recent call last):
    ValueError: b.js: use named imports and exported declarations, not: export default 2;
    """
    exports = ", ".join(exported for _, exported in _EXPORT.findall(source))
    body = _IMPORT.sub(
        lambda line: f"const {line[1]} = {_constant(_imported(line, name))};", source
    )
    body = _EXPORT.sub(r"\1", body)
    if other := _OTHER_FORM.search(body):
        raise ValueError(f"{name}.js: use named imports and exported declarations, not: {other[0]}")
    return f"const {_constant(name)} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();\n"


def _imported(line: re.Match[str], importer: str) -> str:
    return f"{line[2] or importer.rpartition('/')[0]}/{line[3]}"


def _constant(module: str) -> str:
    return "$" + module.replace("/", "$")


def _asset(name: str) -> str:
    return files("ksp_core.render").joinpath(name).read_text("utf-8")
