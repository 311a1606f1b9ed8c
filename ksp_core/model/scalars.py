"""numpy's numbers and texts as Python's own, without loading numpy."""

import sys
from typing import Any


def plain(value: Any) -> Any:
    """The Python value of a numpy scalar. Anything else is returned as it is.

    >>> import numpy
    >>> plain(numpy.int64(3)), plain("x")
    (3, 'x')
    """
    numpy = sys.modules.get("numpy")
    # A numpy date's Python value may be a bare count of nanoseconds.
    if numpy and isinstance(value, numpy.generic) and value.dtype.kind not in "mM":
        return value.item()
    return value
