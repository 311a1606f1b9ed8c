"""Which format a file has. Content that only one format has outranks the extension."""

import re
from collections.abc import Callable
from itertools import islice, pairwise
from pathlib import PurePath

from ksp_core.formats.counted import Numbers, entries_of
from ksp_core.formats.graphs import metis_edges
from ksp_core.formats.numbered_lines import is_count, numbered_lines
from ksp_core.formats.registry import FORMATS
from ksp_core.formats.set_lists import read_dlx, read_mmi
from ksp_core.formats.workbook import SAVE_AS_CSV
from ksp_core.model.errors import InputError
from ksp_core.model.notes import Fix, Note

_EXTENSIONS = {
    "json": ".json",
    "hif": ".hif",
    "hmetis": ".hgr",
    "dlx": ".dlx",
    "mmi": ".mmi",
    "lp": ".lp",
    "mps": ".mps",
    "dimacs": ".col .clq .dimacs",
    "edgelist": ".edgelist .edges",
    "adjlist": ".adjlist .multiline_adjlist",
    "metis": ".metis",
    "gml": ".gml",
    "graphml": ".graphml",
    "gexf": ".gexf",
    "graph6": ".g6 .s6 .graph6 .sparse6",
    "wmd": ".wmd",
}
_BY_EXTENSION = {one: name for name, several in _EXTENSIONS.items() for one in several.split()}
_BY_EXTENSION |= {ending: name for name, one in FORMATS.items() for ending in one.endings}


def _after_comments(sign: str, start: str) -> re.Pattern[str]:
    return re.compile(rf"(?:\s++|(?:{sign})[^\n]*+)*+(?:{start})")


_JSON_KEYS = "sets|incidences|format|nodes|matches|outgoing_transplants"
_LP_ROWS = r"(?s:.*?)\n *+(?:subject to|such that|s\.t\.|st(?=:?\s*\n))|:[^;]*+;[^;]*?[<>]="
_XML = r"\s*+(?:<[?!](?:[^>\[]|\[[^\]]*+\])*+>\s*+)*+"
_JSON_OBJECT = rf"""\{{(?s:.*?)["'“](?:{_JSON_KEYS})["'”]\s*+:"""
_JSON_RECORDS = (
    r'(?:\{\s*+"[^"]++"\s*+:\s*+)?'  # they may stand under a key
    r'\[\s*+\{\s*+"(?:(?:members|elements|items)"\s*+:|[^"]++"\s*+:\s*+["\d])'
)
_BY_CONTENT = {
    "json": _after_comments("//|#", f"{_JSON_OBJECT}|{_JSON_RECORDS}"),
    "pace": _after_comments(r"c(?=\s)", r"p[ \t]++hs[ \t]++\d"),
    "dimacs": _after_comments(r"c(?=\s)", r"p[ \t]++(?:edges?|col|tw|td|ds|cep|sp)[ \t]++\d"),
    "wmd": re.compile(
        r"(?:\s++|\#(?! *ALTERNATIVE NAME)[^\n]*+)*+\#|\s*+\d++, *\d++\s++1, *Pair \d", re.ASCII
    ),
    "kidney": _after_comments(
        "#", r"\d++[ \t]++\d++[ \t]*+\n(?:[ \t]*+(?:[\d#][^\n]*+)?\n)*+[ \t]*+-1[ \t]++-1[ \t]++-1"
    ),
    "cats": _after_comments("%", r"(?i:(?:(?:goods|bids|dummy)[ \t]++\d++(?:\s++|%.*+)++){2})"),
    "lp": _after_comments(r"\\|/\*", rf"(?i:(?:max|min)(?:imi[sz]e|imum)?\b(?:{_LP_ROWS}))"),
    "mps": _after_comments(r"\*|NAME|OBJSENSE|MAX|MIN", r"ROWS\s++(?:[NLGE]\s|\*)"),
    "gml": _after_comments("#|Creator|Version", r"graph\s*+\[\s*+[a-zA-Z#](?s:.*?)node\s*+\["),
    "graphml": re.compile(rf"{_XML}<graphml\b"),
    "gexf": re.compile(rf"{_XML}<gexf\b"),
    "graph6": re.compile(r"\s*+>>(?:graph|sparse)6<<"),
    "pajek": _after_comments(r"%|\*(?i:network)", r"\*(?i:vertices)[ \t]++\d"),
    "edgelist": _after_comments(
        "#", r"(?:[^\s{=:][^\n{=:]*? [^\s{=:]++ \{(?:'\w++': .*+|\})\n){2}"
    ),
    "adjlist": re.compile(r"#[^\n]*+\n# GMT \w{3} \w{3} "),
}
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": f"This is an older or password-protected Office file. {SAVE_AS_CSV}",
    b"\x1f\x8b": "This file is compressed twice. Unpack it first.",
    b"\xfd7zXZ": "This is a compressed file. Unpack it first.",
    b"BZh91AY": "This is a compressed file. Unpack it first.",
    b"%PDF-": "This is a PDF. Copy the sets out of it as text.",
    b"{\\rtf": "This is rich text. Save it as plain text.",
}
_UNREADABLE_TEXT = {
    re.compile(r"\s*+<(?:\?xml|!DOCTYPE|html|table)"): (
        f"This is XML or HTML, and neither GraphML nor GEXF. If it is a table: {SAVE_AS_CSV}"
    ),
    _after_comments("//|#", r"(?:strict )?(?:di)?graph\b[^\n{=]*+\{[^}]*?-[->]"): (
        "This is a Graphviz drawing. Save the graph as GraphML, GML or an edge list."
    ),
    _after_comments(r"c(?=\s)", r"p[ \t]++w?cnf[ \t]++\d"): (
        "This is a logical formula in DIMACS form (“p cnf”), and its clauses are no sets to pack."
    ),
    _after_comments(r"c(?=\s)", r"p[ \t]++[a-z]{2,}+(?:[ \t]++\d++){2,}+[ \t]*+\n"): Note(
        "other-dimacs",
        "The line that begins with “p” is the header of a DIMACS format that is not read. Write "
        "one set on each line.",
        Fix("If that line is a set too", "format", "text"),
    ),
}
#: With this many rows or numbers, it is no accident if the first ones count the others.
_CONVINCING = 20


def is_workbook(data: bytes) -> bool:
    """Also refuses the kinds of file that we know and cannot read."""
    for start, advice in _UNREADABLE.items():
        if data.startswith(start):
            raise InputError(advice)
    return data.startswith(b"PK\x03\x04")


def detect_format(text: str, filename: str, *, is_table: bool = False) -> str:
    """All kinds of JSON count as "json" here: their keys tell them apart once they are parsed.

    `is_table` says that the user chose an option that only a table has.
    """
    for name, one in FORMATS.items():
        if one.recognizes(text):
            return name
    for name, signature in _BY_CONTENT.items():
        if signature.match(text):
            return name
    extension = PurePath(filename).suffix.casefold()
    if extension == ".hgr" and hmetis_rows(text) and not reads_as(metis_edges, text):
        return "hmetis"
    if not is_table and (proven := _by_counts(text) or _by_items(text)):
        return proven
    if extension in _BY_EXTENSION:
        return _BY_EXTENSION[extension]
    for signature, advice in _UNREADABLE_TEXT.items():
        if signature.match(text):
            raise InputError(advice)
    if extension == ".graph" and re.match(r"(?:\s++|%.*+)*+\d++ ++\d", text) and not is_table:
        return "metis"
    if extension not in (".txt", ".csv", ".tsv") and hmetis_rows(text) >= _CONVINCING:
        return "hmetis"
    return "text" if is_table else _by_shape(text)


def hmetis_rows(text: str) -> int:
    """The number of sets, if the first row counts the others as an hMETIS header would, else 0."""
    lines = numbered_lines(text, ("%",))
    header = next(lines, None)
    if header is None or len(header.words) < 2 or not all(map(is_count, header.words)):
        return 0
    set_count, vertex_count, *weights = header.integers()
    if weights not in ([], [0], [1], [10], [11]):
        return 0
    row_count = set_count + (vertex_count if weights in ([10], [11]) else 0)
    if row_count > text.count("\n"):
        return 0
    return set_count if row_count == sum(1 for _ in islice(lines, row_count + 1)) else 0


def reads_as(read: Callable[[str], object], text: str) -> bool:
    try:
        return bool(read(text))
    except InputError:
        return False


def _by_counts(text: str) -> str | None:
    """The format whose counts account for every number in the file."""
    if re.match(r"\s*+(?:\d++[ \t]*+\n\s*+){3}\d++[ ,\t]++\d", text) and reads_as(read_mmi, text):
        return "mmi"
    if reads_as(metis_edges, text):
        return "metis"
    fitting = {}
    for layout in ("delorme", "orlib"):
        numbers = Numbers(text)
        try:
            filled = sum(bool(entry.members) for entry in entries_of(numbers, layout))
        except InputError:
            continue
        if filled > 1 and (numbers.is_aligned or numbers.taken >= _CONVINCING):
            fitting[layout] = numbers.is_aligned
    return max(fitting, key=fitting.__getitem__, default=None)


def _by_items(text: str) -> str | None:
    """DLX has a bar in its comments or in its line of items, and none in its sets."""
    comments = r"(?:\|[^\n]*+\s++)*+"
    found = re.match(rf"\s*+({comments}[^|\s][^\n]*+\s++{comments})[^|\s][^|\n]*+(?![^\n])", text)
    if found is None or not re.search(r"(?<!\S)\|(?!\S)|\A\|", found[1]):
        return None
    uncolored = re.sub(r"(?<=\S):\S++|(?<!\S)[\d:]++\|(?=\S)", "", text)
    return "dlx" if reads_as(read_dlx, uncolored) else None


def _by_shape(text: str) -> str:
    """A benchmark whose counts do not add up is a damaged one, and its reader will say where."""
    header, *rows = [line.words for line in islice(numbered_lines(text, ("#", "%")), 200)] or [[]]
    if len(header) == 2 and all(map(is_count, header)):
        if len(rows) > 4 and all(row[1:2] == [str(len(row) - 2)] for row in rows[:-1]):
            return "orlib" if len(set(map(len, rows[:-1]))) > 1 else "text"
        sized = sum(first == [str(len(second))] for first, second in pairwise(rows))
        if sized > max(4, len(rows) // 3) and len(rows[0]) > 1:
            return "delorme"
    vertex_count = ord(text[0]) - 63
    length = 1 + -(-vertex_count * (vertex_count - 1) // 12)
    is_graph6 = vertex_count > 9 and re.fullmatch(rf"[?-}}][?-~]{{{length - 1}}}\s*", text)
    return "graph6" if is_graph6 else "text"
