"""Sets as a Python program holds them: in lists, dicts, arrays and DataFrames.

They get the same cleaning as the sets of a file. No library is loaded in order to recognize its
types: if a caller holds a DataFrame, pandas is loaded already.
"""

import sys
from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import islice
from typing import Any

from ksp_core.formats.assembly import Entry, assemble
from ksp_core.formats.names import quoted
from ksp_core.formats.native import instance_from_json
from ksp_core.formats.python_members import Spelling, in_fixed_order
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.scalars import plain

#: A set's name, or None if it has none, and its members.
Row = tuple[object, object]

_USE_FROM_MATRIX = (
    "This looks like a matrix that marks which set holds which element, and not like lists of "
    'members. Use Instance.from_matrix(matrix, sets="rows"), or sets="columns".'
)


def instance_from_values(sets: object) -> Instance:
    """The instance of some collection of collections.

    >>> instance_from_values([{2, 1}, [(0, 0), 3, 3]]).sets
    {'S1': (1, 2), 'S2': ('(0, 0)', 3)}
    """
    if isinstance(sets, dict) and _is_native_json(sets):
        return instance_from_json(sets)
    entries = list(_entries(_rows(sets)))
    if not isinstance(sets, Mapping) and _is_zero_one_matrix(entries):
        raise InputError(_USE_FROM_MATRIX)
    return assemble(entries, f"Python {type(sets).__name__}")


def _is_a(value: object, module: str, name: str) -> bool:
    """`isinstance`, for a class whose library may not be loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _is_sparse(value: object) -> bool:
    return _is_a(value, "scipy.sparse", "sparray") or _is_a(value, "scipy.sparse", "spmatrix")


def row_names(index: Any) -> list[object]:
    """The labels of a pandas index, unless they only count the rows."""
    labels = list(index)
    counting = labels == list(range(len(labels))) or (
        index.dtype.kind == "i" and index.name is None and not index.is_unique
    )
    return [None] * len(labels) if counting else labels


def _is_native_json(document: dict[Any, Any]) -> bool:
    """What `Instance.to_dict` gives, as opposed to a dict with a set that is called "sets"."""
    sets = document.get("sets")
    return isinstance(sets, dict) or (
        isinstance(sets, list) and any(isinstance(members, list) for members in sets)
    )


def _rows(sets: Any) -> Iterable[Row]:
    if _is_a(sets, "networkx", "Graph"):
        raise InputError(
            'A graph has no sets of its own. Use Instance.from_graph(graph, "edges"), '
            'or "triangles".'
        )
    if _is_sparse(sets):
        raise InputError(_USE_FROM_MATRIX)
    if hasattr(sets, "to_pandas"):  # polars and pyarrow, whose tables iterate by column
        sets = sets.to_pandas()
    if _is_a(sets, "pandas", "DataFrame"):
        return _frame_rows(sets)
    if _is_a(sets, "pandas", "Series"):
        limits.SETS.check(len(sets))
        return zip(row_names(sets.index), sets, strict=True)
    if _is_a(sets, "numpy", "ndarray"):
        return _array_rows(sets)
    if isinstance(sets, set | frozenset):
        limits.SETS.check(len(sets))
        sets = in_fixed_order(sets)
    # The edges of a graph are a Mapping too, from each edge to its attributes.
    elif isinstance(sets, Mapping) and not isinstance(sets, Set):
        return ((str(name) if name is None else name, members) for name, members in sets.items())
    if isinstance(sets, str | bytes) or not isinstance(sets, Iterable):
        raise InputError(f"Expected sets, such as [{{1, 2}}, {{2, 3}}], but got {described(sets)}.")
    return ((None, members) for members in sets)


def _frame_rows(frame: Any) -> Iterator[Row]:
    limits.SETS.check(len(frame))
    limits.VALUES.check(frame.size)
    if frame.size and all(dtype.kind == "b" for dtype in frame.dtypes):
        raise InputError(_USE_FROM_MATRIX)
    cells, filled = frame.to_numpy(dtype=object), frame.notna().to_numpy(dtype=bool)
    for name, row, present in zip(row_names(frame.index), cells, filled, strict=True):
        members = list(row[present])
        holds_the_set = len(row) == len(members) == 1 and _is_collection(members[0])
        yield name, members[0] if holds_the_set else members


def _array_rows(array: Any) -> Iterable[Row]:
    if array.ndim == 1 and (array.dtype.kind in "OV" or not array.size):
        return ((None, plain(members)) for members in array)
    if array.ndim != 2:
        raise InputError(f"An array needs a set in each row, so 2 dimensions, not {array.ndim}.")
    if array.dtype.kind == "b":
        raise InputError(_USE_FROM_MATRIX)
    limits.VALUES.check(array.size)
    import pandas

    return _frame_rows(pandas.DataFrame(array))


def _entries(rows: Iterable[Row]) -> Iterator[Entry]:
    """The limits are checked on the way, as an iterator need not end."""
    spelling, member_count = Spelling(), 0
    for position, (label, members) in enumerate(rows, 1):
        limits.SETS.check(position)
        name = None if label is None else str(plain(label))
        place = f"Set {position if name is None else quoted(name)}"
        values = _members(members, place, limits.MEMBERS.most - member_count + 1)
        member_count += len(values)
        limits.MEMBERS.check(member_count, place)
        yield Entry(place, name, [spelling.element(value, place) for value in values])


def _members(members: Any, place: str, most: int) -> list[Any]:
    if not _is_collection(members):
        raise InputError(
            f"{place}: expected a list, tuple or set of members, but got {described(members)}."
        )
    values = list(islice(members, most))
    if values and all(type(plain(value)) is bool for value in values):
        raise InputError(f"{place}: {_USE_FROM_MATRIX}")
    unordered = isinstance(members, set | frozenset) and len(values) < most
    return in_fixed_order(values) if unordered else values


def _is_collection(value: Any) -> bool:
    is_text_or_record = isinstance(value, str | bytes | Mapping)
    return isinstance(value, Iterable) and not is_text_or_record and getattr(value, "ndim", 1) > 0


def _is_zero_one_matrix(entries: list[Entry]) -> bool:
    """Rows of one length with only 0 and 1 in them, which as sets would repeat a member."""
    rows = [entry.members for entry in entries]
    return (
        len(rows) > 1
        and len(set(map(len, rows))) == 1
        and all(set(row) <= {0, 1} for row in rows)
        and any(len(set(row)) < len(row) for row in rows)
    )


def described(value: object) -> str:
    if isinstance(value, str):
        return f"the text {quoted(value)}"
    return "None" if value is None else f"a value of type {type(value).__name__}"
