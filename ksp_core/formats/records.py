"""Sets that carry their own names, in JSON or in Python: ("a", [1, 2]), or a record of both."""

from collections.abc import Mapping
from typing import Any

from ksp_core.formats.names import quoted
from ksp_core.formats.python_members import is_collection
from ksp_core.model.errors import InputError

_NAME_KEYS = ("name", "id", "label", "set")
_MEMBER_KEYS = ("members", "elements", "items")


def name_and_members(item: Any, place: str) -> tuple[Any, Any]:
    """The name is None if the item is nothing but its members.

    >>> name_and_members(("a", [1, 2]), "Set 1"), name_and_members([1, 2], "Set 1")
    (('a', [1, 2]), (None, [1, 2]))
    >>> name_and_members({"id": 7, "goods": [1, 2], "price": 9}, "Set 1")
    (7, [1, 2])
    """
    if isinstance(item, Mapping):
        return _of_record(item, place)
    is_pair = isinstance(item, list | tuple) and [*map(is_collection, item[:3])] == [False, True]
    # A tuple or a frozenset can be a member itself, such as a cell.
    if is_pair and not isinstance(item[1], tuple | frozenset):
        return item[0], item[1]
    return None, item


def _of_record(record: Mapping[Any, Any], place: str) -> tuple[Any, Any]:
    lists = [key for key, value in record.items() if is_collection(value)]
    lists = [key for key in lists if key in _MEMBER_KEYS] or lists
    if len(lists) != 1:
        raise InputError(
            f"the record {quoted(dict(record))} needs one list of members, as in "
            '{"name": "a", "members": [1, 2]}.',
            place,
        )
    names = (record[key] for key in _NAME_KEYS if key in record and key != lists[0])
    return next(names, None), record[lists[0]]
