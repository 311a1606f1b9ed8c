"""CSV for spreadsheets."""

import csv
import io
from collections.abc import Iterable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def csv_text(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """Text that a spreadsheet would run as a formula gets the apostrophe that keeps it text.

    >>> csv_text(["set", "gain"], [["=1+1", -1]]).splitlines()
    ['set,gain', "'=1+1,-1"]
    """
    output = io.StringIO()
    csv.writer(output).writerows(map(_inert, row) for row in (header, *rows))
    return output.getvalue()


def _inert(cell: object) -> object:
    if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell
