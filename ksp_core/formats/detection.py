"""Which format a file has. Content that only one format has outranks the extension."""

import re
from pathlib import PurePath

from ksp_core.formats.numbered_lines import is_count, numbered_lines
from ksp_core.formats.workbook import SAVE_AS_CSV
from ksp_core.model import limits
from ksp_core.model.errors import InputError

_BY_EXTENSION = {
    ".json": "json",
    ".hif": "hif",
    ".hgr": "hmetis",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".dimacs": "dimacs",
    ".edgelist": "edgelist",
    ".edges": "edgelist",
    ".wmd": "wmd",
}
_COMMENTS = r"(?:\s++|c(?=\s)[^\n]*+)*+"
_BY_CONTENT = {
    "json": re.compile(
        r"""(?:\s++|(?://|\#)[^\n]*+)*+\{(?s:.*?)["'“](?:sets|incidences|format)["'”]\s*+:"""
    ),
    "pace": re.compile(rf"{_COMMENTS}p[ \t]++hs[ \t]++\d"),
    "dimacs": re.compile(rf"{_COMMENTS}p[ \t]++(?:edges?|col)[ \t]++\d"),
    "wmd": re.compile(
        r"(?:\s++|\#(?! *ALTERNATIVE NAME)[^\n]*+)*+\#|\s*+\d++, *\d++\s++1, *Pair \d", re.ASCII
    ),
}
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": f"This is an older or password-protected Office file. {SAVE_AS_CSV}",
    b"\x1f\x8b": "This is a compressed file. Unpack it first.",
    b"\xfd7zXZ": "This is a compressed file. Unpack it first.",
    b"%PDF-": "This is a PDF. Copy the sets out of it as text.",
    b"{\\rtf": "This is rich text. Save it as plain text.",
    b"<?xml": f"This is XML. If it is a table: {SAVE_AS_CSV}",
}
#: With this many rows, it is no accident if the first one counts the others.
_CONVINCING_ROWS = 20


def is_workbook(data: bytes) -> bool:
    """Also refuses the kinds of file that we know and cannot read."""
    for start, advice in _UNREADABLE.items():
        if data.startswith(start):
            raise InputError(advice)
    return data.startswith(b"PK\x03\x04")


def detect_format(text: str, filename: str) -> str:
    """HIF and traces count as "json" here: their keys tell them apart once they are parsed."""
    for name, signature in _BY_CONTENT.items():
        if signature.match(text):
            return name
    extension = PurePath(filename).suffix.casefold()
    if extension in _BY_EXTENSION:
        return _BY_EXTENSION[extension]
    if extension not in (".txt", ".csv", ".tsv") and hmetis_rows(text) >= _CONVINCING_ROWS:
        return "hmetis"
    return "text"


def hmetis_rows(text: str) -> int:
    """The number of sets, if the first row counts the others as an hMETIS header would, else 0."""
    limits.LINES.check(text.count("\n"))
    lines = numbered_lines(text, ("%",))
    header = next(lines, None)
    if header is None or len(header.words) < 2 or not all(map(is_count, header.words)):
        return 0
    set_count, vertex_count, *weights = header.integers()
    if weights not in ([], [0], [1], [10], [11]):
        return 0
    row_count = set_count + (vertex_count if weights in ([10], [11]) else 0)
    return set_count if row_count == sum(1 for _ in lines) else 0
