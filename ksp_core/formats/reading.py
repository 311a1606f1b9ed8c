"""The way in: from a path, bytes or text to an instance or a trace.

The keyword options of every function here are the fields of `ReadOptions`.
"""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

from ksp_core.formats.counted import read_counted
from ksp_core.formats.decoding import decode, normalized, unpacked
from ksp_core.formats.detection import detect_format, hmetis_rows, is_workbook, reads_as
from ksp_core.formats.format import with_notes
from ksp_core.formats.graph_libraries import LIBRARY_FORMATS, is_node_link, read_graph
from ksp_core.formats.graphs import graph_file, read_dimacs, read_edge_list, read_metis
from ksp_core.formats.hif import instance_from_hif
from ksp_core.formats.hypergraphs import read_hmetis, read_pace
from ksp_core.formats.json_text import parse_json
from ksp_core.formats.kidney import is_pool, pool_from_json, read_arc_list, read_kidney_pool
from ksp_core.formats.native import holds_run, instance_from_plain_json, with_details
from ksp_core.formats.options import ReadOptions
from ksp_core.formats.programs import read_program
from ksp_core.formats.registry import FORMATS
from ksp_core.formats.runs import is_trace, run_from_json
from ksp_core.formats.set_lists import read_cats, read_dlx, read_mmi, read_sized
from ksp_core.formats.text.reader import read_lines
from ksp_core.formats.traces import trace_from_json
from ksp_core.formats.unlikely import repeats_in_tuples, wrapped_sets
from ksp_core.formats.workbook import read_workbook
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.notes import Fix, Note, fixes_in
from ksp_core.model.trace import Trace
from ksp_core.model.values.cleaning import Entry
from ksp_core.model.values.json_values import INSTANCE_VERSION, check_version
from ksp_core.model.values.names import printable

_READERS: dict[str, Callable[[str, ReadOptions], Instance]] = {
    "edgelist": read_edge_list,
    "dimacs": read_dimacs,
    "metis": read_metis,
}
_READERS_WITHOUT_OPTIONS: dict[str, Callable[[str], Instance]] = {
    "hif": lambda text: instance_from_hif(parse_json(text)),
    "hmetis": read_hmetis,
    "pace": read_pace,
    "delorme": lambda text: read_counted(text, "delorme"),
    "orlib": lambda text: read_counted(text, "orlib"),
    "sized": read_sized,
    "cats": read_cats,
    "dlx": read_dlx,
    "mmi": read_mmi,
    "lp": lambda text: read_program(text, "lp"),
    "mps": lambda text: read_program(text, "mps"),
    "wmd": read_kidney_pool,
    "kidney": read_arc_list,
}
#: A file of bare numbers that is shorter than this may fit a format by accident.
_SHORT = 24
_TOP_LINES = 1_000
_CHECK = "`ksp check` finds the first fault in a run, and the app draws it."
_FILLED_LINE = re.compile(r"^[,; \t]*+[^\s#%/]", re.MULTILINE)
_BLANK_LINE = re.compile(r"^[,; \t]*+\n", re.MULTILINE)


def load(path: str | PathLike[str], **options: Any) -> Instance:
    """The instance in a file of any format. Its `notes` say how the file was understood."""
    return instance_of(read_file(path, **options))


def instance_of(content: Instance | Trace) -> Instance:
    return content.instance if isinstance(content, Trace) else content


def read_file(path: str | PathLike[str], **options: Any) -> Instance | Trace:
    return read_bytes(file_bytes(path), Path(path).name, **options)


def file_bytes(path: str | PathLike[str]) -> bytes:
    """One byte past the limit at most, which is enough to refuse the file."""
    try:
        with Path(path).open("rb") as file:
            return file.read(limits.FILE_BYTES.most + 1)
    except OSError as error:
        raise InputError(f"{printable(str(path))}: {error.strerror}.") from error


def read_bytes(data: bytes, filename: str = "", **options: Any) -> Instance | Trace:
    """The file's name helps to detect its format, and heads any message."""
    chosen = ReadOptions.from_keywords(options)
    with named_in_errors(filename):
        limits.FILE_BYTES.check(len(data))
        data = unpacked(data)
        if is_workbook(data) or chosen.format == "xlsx":
            return _as_graph(read_workbook(data, chosen), chosen)
        text, notes = decode(data, chosen.encoding)
        return _noted(_read(text, re.sub(r"(?i)\.gz$", "", filename), chosen), notes)


@contextmanager
def named_in_errors(filename: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(printable(filename)) from error


def read_text(text: str, **options: Any) -> Instance | Trace:
    """Read what was typed or pasted."""
    limits.FILE_BYTES.check(len(text))
    return _read(text, "", ReadOptions.from_keywords(options))


def _read(text: str, filename: str, options: ReadOptions) -> Instance | Trace:
    text = _without_empty_rows(normalized(text))
    if not text.strip():
        raise InputError("There is nothing to read: it is empty.")
    limits.LINES.check(sum(1 for _ in islice(_BLANK_LINE.finditer(text), limits.LINES.most + 1)))
    name = options.format or detect_format(text, filename, is_table=options.describes_table)
    if name == "text" and options.graph and not options.format:
        name = "edgelist"
    if name == "json":
        return _read_json(text, options)
    if name == "text":
        return _read_lines(text, options)
    if name == "xlsx":
        raise InputError("Text is not a workbook. Upload the file, or choose another format.")
    if name in FORMATS:
        return FORMATS[name].read(text, options)
    if name in LIBRARY_FORMATS:
        return read_graph(text, name, options)
    instance = (
        _READERS[name](text, options) if name in _READERS else _READERS_WITHOUT_OPTIONS[name](text)
    )
    if name in ("delorme", "orlib", "metis") and len(text) < _SHORT and not options.format:
        doubt = "The first line was read as counts, which in so short a file may fit by chance."
        as_sets = Fix("If it is a set", "format", "text")
        return with_notes(instance, Note("count-line", doubt, as_sets, is_doubt=True))
    return instance


def _without_empty_rows(text: str) -> str:
    """A spreadsheet saves every row that was ever formatted, as a line of delimiters."""
    end = text.find("\n", len(text.rstrip(",;\t \n")))
    return text[: end + 1] if end >= 0 and text[end:].strip() else text


def _read_json(text: str, options: ReadOptions) -> Instance | Trace:
    document = parse_json(text)
    if not (isinstance(document, dict) and (is_trace(document) or holds_run(document))):
        return _read_document(document, options)
    try:
        if is_trace(document):
            return trace_from_json(document)
        unread = Note("unread-run", f"Its run was not read. {_CHECK}")
        return with_notes(_read_document(document, options), unread)
    except InputError as error:
        try:
            run_from_json(document)
        except InputError:
            raise error from None
        cause = Note(error.cause.code, f"{error.cause.text} {_CHECK}", *error.fixes)
        raise type(error)(cause, error.place) from error


def _read_document(document: Any, options: ReadOptions) -> Instance:
    if isinstance(document, dict) and "sets" not in document:
        if "incidences" in document:
            return instance_from_hif(document)
        if is_node_link(document):
            return read_graph(document, "node-link", options)
        if is_pool(document):
            return pool_from_json(document)
    sets = document.get("sets", document) if isinstance(document, dict) else document
    rows = list(sets.values()) if isinstance(sets, dict) else sets
    is_table = options.layout != "rows" if options.layout else _is_zeros_and_ones(rows)
    if is_table and not options.universes:
        if sets is not document:
            check_version(document.get("version"), INSTANCE_VERSION, "The instance")
        table = read_lines(json.dumps(sets, ensure_ascii=False), options, "JSON").instance
        return table if sets is document else with_details(table, document)
    instance = instance_from_plain_json(document, universes=options.universes)
    if options.graph and instance.k == 2:
        return _as_graph(instance, options)
    are_lists = isinstance(rows, list) and all(isinstance(row, list) for row in rows)
    # Only a member that was written twice makes the lists longer than the sets.
    has_repeats = are_lists and sum(map(len, rows)) > sum(map(len, instance.sets.values()))
    if has_repeats and not (options.universes or options.layout):
        sets = [Entry(f"Set {i}", None, list(map(str, row))) for i, row in enumerate(rows, 1)]
        return with_notes(instance, *repeats_in_tuples(sets))
    return instance


def _as_graph(instance: Instance, options: ReadOptions) -> Instance:
    """Sets of two are the edges of a graph, if the user says that the file is one."""
    if not options.graph or instance.k != 2:
        return instance
    edges = [(members[0], members[-1]) for members in instance.sets.values()]
    graph = graph_file(edges, "Edge list", False, options)
    return with_notes(graph, *(note for note in instance.notes if note.code == "skipped-line"))


def _is_zeros_and_ones(rows: object) -> bool:
    return (
        isinstance(rows, list)
        and len(rows) > 1
        and all(isinstance(row, list) and len(row) == len(rows[0]) > 2 for row in rows)
        and all(cell in (0, 1) for row in rows for cell in row)
    )


def _read_lines(text: str, options: ReadOptions) -> Instance:
    if text.count("\n") > limits.SETS.most and options.layout is None:
        _refuse_too_many_rows(text, options)
    instance, layout = read_lines(text, options)
    is_open = options.format is None and options.header is None and options.layout is None
    if is_open and hmetis_rows(text) > 2 and reads_as(read_hmetis, text):
        doubt = "The first row was read as a set, though it also counts the rows below it."
        as_hmetis = Fix("If it is an hMETIS header", "format", "hmetis")
        others = (note for note in instance.notes if note.code != "count-line")
        return replace(
            instance, notes=(*others, Note("count-line", doubt, as_hmetis, is_doubt=True))
        )
    if options.layout is None and layout == "rows":
        return with_notes(instance, *wrapped_sets(text, instance.notes))
    return instance


def _refuse_too_many_rows(text: str, options: ReadOptions) -> None:
    """Pairs may fill more lines than there may be sets. If these are pairs, the top shows it."""
    size = min(_TOP_LINES, limits.SETS.most)
    try:
        top, layout = read_lines("\n".join(text.split("\n", size)[:size]), options)
    except InputError as error:
        if error.fixes:  # a question about the top, which the rest would not answer
            raise
        return
    if len(top.sets) > size * 0.9 and layout == "rows":
        rows = islice(_FILLED_LINE.finditer(text), 2 * limits.SETS.most)
        may_be_pairs = any(fix.value == "pairs" for fix in fixes_in(top.notes))
        as_pairs = Fix("If each row names a set and one of its members", "layout", "pairs")
        count = sum(1 for _ in rows) - size // 10  # some may be headings
        limits.SETS.check(count, fixes=[as_pairs] if may_be_pairs else [])


def _noted(content: Instance | Trace, notes: list[Note]) -> Instance | Trace:
    if isinstance(content, Trace):
        return replace(content, instance=with_notes(content.instance, *notes))
    return with_notes(content, *notes)
