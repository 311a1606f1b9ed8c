"""The way in: from a path, bytes or text to an instance or a trace.

The keyword options of every function here are the fields of `ReadOptions`.
"""

from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ksp_core.formats.assembly import with_notes
from ksp_core.formats.decoding import decode, normalized
from ksp_core.formats.detection import detect_format, hmetis_rows, is_workbook
from ksp_core.formats.graphs import read_dimacs, read_edge_list
from ksp_core.formats.hif import instance_from_hif
from ksp_core.formats.hypergraphs import read_hmetis, read_pace
from ksp_core.formats.json_values import parse_json
from ksp_core.formats.kidney import read_kidney_pool
from ksp_core.formats.names import printable
from ksp_core.formats.native import instance_from_json
from ksp_core.formats.options import ReadOptions, setting
from ksp_core.formats.text.reader import read_lines
from ksp_core.formats.traces import trace_from_json
from ksp_core.formats.workbook import read_workbook
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.trace import TRACE_FORMAT, Trace

_READERS_WITHOUT_OPTIONS: dict[str, Callable[[str], Instance]] = {
    "hif": lambda text: instance_from_hif(parse_json(text)),
    "hmetis": read_hmetis,
    "pace": read_pace,
    "dimacs": read_dimacs,
    "wmd": read_kidney_pool,
}


def load(path: str | PathLike[str], **options: Any) -> Instance:
    """The instance in a file of any format. Its `notes` say how the file was understood."""
    return instance_of(read_file(path, **options))


def instance_of(content: Instance | Trace) -> Instance:
    return content.instance if isinstance(content, Trace) else content


def read_file(path: str | PathLike[str], **options: Any) -> Instance | Trace:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.FILE_BYTES.most + 1)
    except OSError as error:
        raise InputError(f"{printable(str(path))}: {error.strerror}.") from error
    return read_bytes(data, Path(path).name, **options)


def read_bytes(data: bytes, filename: str = "", **options: Any) -> Instance | Trace:
    """The file's name helps to detect its format, and heads any message."""
    chosen = ReadOptions.from_keywords(options)
    try:
        limits.FILE_BYTES.check(len(data))
        if is_workbook(data) or chosen.format == "xlsx":
            return read_workbook(data, chosen)
        text, notes = decode(data, chosen.encoding)
        return _noted(_read(text, filename, chosen), notes)
    except InputError as error:
        if not filename:
            raise
        raise type(error)(f"{printable(filename)}: {error}") from error


def read_text(text: str, **options: Any) -> Instance | Trace:
    """Read what was typed or pasted."""
    limits.FILE_BYTES.check(len(text))
    return _read(text, "", ReadOptions.from_keywords(options))


def _read(text: str, filename: str, options: ReadOptions) -> Instance | Trace:
    text = normalized(text)
    if not text.strip():
        raise InputError("There is nothing to read: it is empty.")
    format_name = options.format or detect_format(text, filename)
    if format_name not in ("json", "hif"):
        limits.LINES.check(text.count("\n"))
    if format_name == "json":
        return _read_json(text, options)
    if format_name == "text":
        return _read_lines(text, options)
    if format_name == "edgelist":
        return read_edge_list(text, options)
    if format_name == "xlsx":
        raise InputError("Text is not a workbook. Upload the file, or choose another format.")
    return _READERS_WITHOUT_OPTIONS[format_name](text)


def _read_json(text: str, options: ReadOptions) -> Instance | Trace:
    document = parse_json(text)
    if isinstance(document, dict) and "sets" not in document:
        if document.get("format") == TRACE_FORMAT:
            return trace_from_json(document)
        if "incidences" in document and options.format is None:
            return instance_from_hif(document)
    return instance_from_json(document, universes=options.universes)


def _read_lines(text: str, options: ReadOptions) -> Instance:
    instance = read_lines(text, options)
    if options.format is None and hmetis_rows(text) > 2:
        return with_notes(
            instance,
            "The first row was read as a set, though it also counts the rows below it. "
            f"If it is an hMETIS header, {setting('format', 'hmetis')}.",
        )
    return instance


def _noted(content: Instance | Trace, notes: list[str]) -> Instance | Trace:
    if isinstance(content, Trace):
        return replace(content, instance=with_notes(content.instance, *notes))
    return with_notes(content, *notes)
