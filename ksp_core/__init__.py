"""Fürer and Yu's local search for k-set packing.

>>> trace = solve(Instance({"a": (1, 2), "b": (1, 3), "c": (2, 4)}))
>>> trace.start, trace.packing, trace.stop
(('a',), ('b', 'c'), 'local-optimum')
"""

import math
import time
from os import PathLike
from pathlib import Path
from typing import Any

from ksp_core import search
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace

__all__ = ["InputError", "Instance", "Settings", "Trace", "load", "run", "solve"]


def load(path: str | PathLike[str], **options: Any) -> Instance:
    """The instance in a file of any supported format; see `ksp_core.formats.load`."""
    from ksp_core import formats

    return formats.load(Path(path), **options)


def solve(instance: Instance, algorithm: str | None = None, **settings: Any) -> Trace:
    """Search with these fields of `Settings`; the others are the file's, or the defaults."""
    return run(instance, Settings.for_instance(instance, algorithm=algorithm, **settings))


def run(
    instance: Instance,
    settings: Settings,
    on_progress: search.OnProgress | None = None,
) -> Trace:
    """Search with exactly these settings. `on_progress` returns true to interrupt."""
    if not settings.deepen:
        return search.run(instance, settings, on_progress)
    began = time.monotonic()
    from ksp_core.analysis.optimum import TIME_LIMIT, lp_bound  # loads scipy, so only now
    from ksp_core.analysis.programs import TOLERANCE

    allowed = min(TIME_LIMIT, (settings.time_limit or math.inf) / 4)
    bound = lp_bound(instance, allowed)
    whole = None if bound is None else math.floor(bound + TOLERANCE)
    return search.run(
        instance, settings, on_progress, whole, min(allowed, time.monotonic() - began)
    )
