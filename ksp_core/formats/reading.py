"""The way in: from a path, bytes or text to an instance or a trace."""

from os import PathLike
from pathlib import Path
from typing import Any

from ksp_core.formats.assembly import Entry, assemble
from ksp_core.formats.decoding import decode, normalized
from ksp_core.formats.json_values import parse_json
from ksp_core.formats.names import as_element
from ksp_core.formats.native import instance_from_json
from ksp_core.formats.options import ReadOptions
from ksp_core.formats.traces import trace_from_json
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.trace import TRACE_FORMAT, Trace


def load(path: str | PathLike[str], **options: Any) -> Instance:
    return instance_of(read_file(path, **options))


def instance_of(content: Instance | Trace) -> Instance:
    return content.instance if isinstance(content, Trace) else content


def read_file(path: str | PathLike[str], **options: Any) -> Instance | Trace:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limits.FILE_BYTES.most + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    return read_bytes(data, Path(path).name, **options)


def read_bytes(data: bytes, filename: str = "", **options: Any) -> Instance | Trace:
    limits.FILE_BYTES.check(len(data))
    return read_text(decode(data, ReadOptions.from_keywords(options).encoding)[0], **options)


def read_text(text: str, **options: Any) -> Instance | Trace:
    text = normalized(text)
    if text.lstrip().startswith(("{", "[")):
        document = parse_json(text)
        if isinstance(document, dict) and document.get("format") == TRACE_FORMAT:
            return trace_from_json(document)
        return instance_from_json(document)
    rows = enumerate((line.replace(",", " ").split() for line in text.split("\n")), 1)
    entries = (Entry(f"Line {n}", None, [*map(as_element, row)]) for n, row in rows if row)
    return assemble(entries, "One set per line")
