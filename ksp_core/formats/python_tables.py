"""The rows of a DataFrame or an array. As in a file, a heading can rule a column out."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from ksp_core.formats.names import quoted
from ksp_core.formats.python_members import USE_FROM_MATRIX, Row, is_collection
from ksp_core.formats.text.vocabulary import ASIDE_WORDS, INDEX_WORDS, NAME_WORDS, stem
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.prose import listed
from ksp_core.model.scalars import plain


def table_rows(table: Any) -> tuple[Iterator[Row], list[str]]:
    """The sets of a DataFrame, Series or array, and notes on the columns that held no members."""
    limits.VALUES.check(table.size)
    if not isinstance(table, pd.DataFrame | pd.Series):
        if table.ndim == 1 and (table.dtype.kind in "OV" or not table.size):
            return ((None, plain(members)) for members in table), []
        if table.ndim != 2:
            raise InputError(f"An array needs a set in each row: 2 dimensions, not {table.ndim}.")
    limits.SETS.check(len(table))
    if isinstance(table, pd.Series):
        return zip(row_names(table.index), table, strict=True), []
    frame, notes = _members_only(pd.DataFrame(table))
    return _rows(frame), notes


def row_names(index: Any) -> list[object]:
    """The labels of a pandas index, unless they only count the rows."""
    labels = list(index)
    counting = labels == list(range(len(labels))) or (
        index.dtype.kind == "i" and index.name is None and not index.is_unique
    )
    return [None] * len(labels) if counting else labels


def _members_only(frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    notes = []
    aside = [label for label in frame.columns if stem(str(label)) in ASIDE_WORDS]
    if 0 < len(aside) < len(frame.columns):
        frame = frame.drop(columns=aside)
        notes.append(f"Columns that hold no members were ignored: {listed(map(quoted, aside))}.")
    if not _begins_with_names(frame):
        return frame, notes
    heading, first = quoted(frame.columns[0]), frame.iloc[:, 0]
    if first.astype(str).is_unique:
        notes.append(f"The column {heading} names the sets.")
        return frame.iloc[:, 1:].set_axis(pd.Index(first)), notes
    if len(frame.columns) == 2:
        label, other = frame.columns
        raise InputError(
            f"The column {heading} repeats, so each row may be a set's name and one member. If so, "
            f"give frame.groupby({label!r})[{other!r}].apply(list); if not, give frame.values."
        )
    return frame, notes


def _begins_with_names(frame: pd.DataFrame) -> bool:
    if len(frame.columns) < 2 or not isinstance(frame.columns[0], str):
        return False
    first, *others = (stem(str(label)) for label in frame.columns)
    is_index = frame.columns[0].casefold() in INDEX_WORDS
    return is_index or (first in NAME_WORDS and first not in others)


def _rows(frame: pd.DataFrame) -> Iterator[Row]:
    cells, filled = frame.to_numpy(dtype=object), frame.notna().to_numpy(dtype=bool)
    ticks = cells[filled]
    if min(frame.shape) > 1 and len(ticks) and all(_is_one(cell) for cell in ticks):
        raise InputError(USE_FROM_MATRIX)
    for name, row, present in zip(row_names(frame.index), cells, filled, strict=True):
        members = [cell for cell in row[present] if not isinstance(cell, str) or cell.strip()]
        holds_the_set = len(row) == len(members) == 1 and is_collection(members[0])
        yield name, members[0] if holds_the_set else members


def _is_one(cell: object) -> bool:
    return isinstance(cell, int | float) and cell == 1
