"""Joining JavaScript modules into one script, in which each keeps its own scope.

A page opened from disk may not import files, and Streamlit takes a component as one module. Users
need no Node for this, and in return the modules keep to named imports and exported declarations.
"""

import posixpath
import re
from functools import cache
from graphlib import TopologicalSorter
from importlib.resources import files

_IMPORT = re.compile(r'^import (\{[\w\s,]+\}) from "(\.[\w./]+\.js)";$', re.MULTILINE)
_EXPORT = re.compile(
    r"^export (default )?((?:const|class|(?:async )?function) (\w+))", re.MULTILINE
)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


@cache
def linked(*entries: str) -> str:
    """A script that runs these modules of `ksp_core`, such as "ui/player.js", after their imports.

    If the last of them has a default export, so has the script.
    """
    sources: dict[str, str] = {}
    needs: dict[str, list[str]] = {}
    pending = list(entries)
    while pending:
        if (path := pending.pop(0)) not in sources:
            sources[path] = files("ksp_core").joinpath(path).read_text("utf-8")
            needs[path] = [_imported(line, path) for line in _IMPORT.finditer(sources[path])]
            pending += needs[path]
    in_order = TopologicalSorter(needs).static_order()
    body = '"use strict";\n' + "".join(_scoped(path, sources[path]) for path in in_order)
    if any(default for default, _, _ in _EXPORT.findall(sources[entries[-1]])):
        return f"export default (() => {{\n{body}return {_constant(entries[-1])}.default;\n}})();\n"
    return f"(() => {{\n{body}}})();\n"


def _scoped(path: str, source: str) -> str:
    """A module as a constant that holds its exports.

    >>> print(_scoped("x/b.js", 'import { a } from "../y/a.js";\\nexport const b = a + 1;'), end="")
    const $x$b = (() => {
    const { a } = $y$a;
    const b = a + 1;
    return { b };
    })();
    >>> _scoped("b.js", "export default 2;")
    Traceback (most recent call last):
    ValueError: b.js: use named imports and exported declarations, not: export default 2;
    """
    exports = ", ".join(
        f"default: {name}" if default else name for default, _, name in _EXPORT.findall(source)
    )
    body = _IMPORT.sub(
        lambda line: f"const {line[1]} = {_constant(_imported(line, path))};", source
    )
    body = _EXPORT.sub(r"\2", body)
    if other := _OTHER_FORM.search(body):
        raise ValueError(f"{path}: use named imports and exported declarations, not: {other[0]}")
    return f"const {_constant(path)} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();\n"


def _imported(line: re.Match[str], importer: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(importer), line[2]))


def _constant(path: str) -> str:
    return "$" + path.removesuffix(".js").replace("/", "$")
