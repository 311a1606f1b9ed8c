"""The algorithm in eight lines, with this run's sizes."""

from enum import IntEnum

from ksp_core.model.prose import counted
from ksp_core.model.trace import Trace


class Line(IntEnum):
    START = 0
    CONFLICTS = 1
    SWAP = 2
    AUXILIARY = 3
    PATTERN = 4
    TAILS = 5
    EXCHANGE = 6
    STOP = 7


def lines(trace: Trace) -> tuple[str, ...]:
    settings = trace.settings
    swap_size, tail_size, pattern_size = settings.sizes(trace.instance)
    narrow = f", pathwidth ≤ {settings.pathwidth}" * settings.record.limits_pathwidth
    found = "colorful " * settings.record.uses_colors
    found += "pattern" if tail_size else "binocular"
    return (
        "start with a packing",
        "repeat: find the conflicts",
        f"   seek a swap of ≤ {counted(swap_size, 'set')}{narrow}",
        "   if none: build the multigraph" if pattern_size else "   (no multigraph is built)",
        f"      seek a {found} of ≤ {counted(pattern_size, 'edge')}"
        if pattern_size
        else "      (no patterns)",
        f"      with tail changes of ≤ {counted(tail_size, 'set')}"
        if tail_size
        else "      (no tail changes)",
        "   exchange the sets",
        "until none is found, even at larger sizes" if settings.deepen else "until none is found",
    )
