"""Excel workbooks: one sheet, read as rows of text would be."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ksp_core.formats.names import printable, quoted
from ksp_core.formats.options import ReadOptions, setting
from ksp_core.formats.text.reader import read_lines, read_rows
from ksp_core.formats.text.rows import Row
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.prose import listed

SAVE_AS_CSV = "In your spreadsheet program, choose File, Save As, CSV (UTF-8), and open that file."
#: A sheet with nothing in this many rows counts as empty.
_TOP_ROWS = 1_000


def read_workbook(data: bytes, options: ReadOptions) -> Instance:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile unpacks no more than an entry declares, so the declared sizes can be trusted.
            limits.WORKBOOK_BYTES.check(sum(entry.file_size for entry in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            title, rows = _sheet(data, options.sheet)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(
            f"This is not an .xlsx workbook that can be read. {SAVE_AS_CSV}"
        ) from error
    source = f"Workbook sheet {quoted(title)}"
    if rows and all(len(row.words) == 1 for row in rows):  # whole sets, typed down one column
        lines = {row.line: " ".join(row.words[0].split()) for row in rows}
        text = "\n".join(lines.get(line, "") for line in range(1, rows[-1].line + 1))
        return read_lines(text, options, source)
    return read_rows(rows, options, source, "comma")


def _sheet(data: bytes, wanted: str | None) -> tuple[str, list[Row]]:
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
        for computed in (True, False)
    )
    titles = [sheet.title for sheet in formulas if _is_in_use(sheet)]
    if not titles:
        raise InputError("The workbook is empty.")
    if wanted not in titles and (wanted or len(titles) > 1):
        raise InputError(
            f"The workbook's sheets are {listed(map(quoted, titles))}. To choose one, "
            f"{setting('sheet', printable(titles[0]))} or to another."
        )
    title = wanted or titles[0]
    return title, list(_rows(values[title], formulas[title]))


def _is_in_use(sheet: Any) -> bool:
    sheet.reset_dimensions()  # some programs declare them wrongly, which would cut rows off
    top = islice(sheet.values, _TOP_ROWS)
    return sheet.sheet_state == "visible" and any(cell is not None for row in top for cell in row)


def _rows(sheet: Any, written: Any) -> Iterator[Row]:
    """`written` is the same sheet with its formulas in place of their values."""
    sheet.reset_dimensions()
    cell_count = 0
    for number, (cells, sources) in enumerate(zip(sheet.rows, written.values, strict=True), 1):
        cell_count += len(cells)
        limits.LINES.check(number)
        limits.VALUES.check(cell_count)
        row = Row(number, [_text(*pair) for pair in zip(cells, sources, strict=True)])
        if row.words and not row.words[0].startswith("# "):
            yield row


def _text(cell: Any, source: object) -> str:
    value = cell.value
    if value is None and source is not None and cell.data_type != "str":
        raise InputError(
            f"Cell {cell.coordinate} has a formula that was never computed. {SAVE_AS_CSV}"
        )
    if value is not None and not isinstance(value, str | int | float):
        raise InputError(
            f"Cell {cell.coordinate} holds a date or time, which may not be what was typed. "
            "Format the cells as text and type it again."
        )
    return "" if value is None else str(value).strip()
