"""What kept a run from an improvement that it left behind, and what would get past that.

Several things can be in the way at once, and a remedy must name them all. A search that sees an
improvement may still meet another one first, so no sentence promises this very one.
"""

from itertools import count

from ksp_core.model.improvement import Improvement
from ksp_core.model.trace import Trace
from ksp_core.search.budget import OutOfBudget, WorkBudget
from ksp_core.search.coloring.claims import chance_text, colors_used
from ksp_core.search.coloring.odds import colorful_chance
from ksp_core.search.pathwidth import has_pathwidth

_REACH = "would reach it or another one"
_FROM_HERE = f"{_REACH} from here, given enough budget"
_WITHIN = "It is within this run's sizes"
_IF_IT_FITS = ", if its table of colors fits in memory"
_WORK_FOR_PATHWIDTH = 300_000


def remedy(trace: Trace, step: Improvement) -> str:
    """`step` improves the run's last packing, and no part of it does."""
    settings, sizes = trace.settings, trace.settings.sizes(trace.instance)
    is_small = len(step.add) <= sizes.swap_size
    is_short = 0 < len(step.pattern) <= sizes.pattern_size and _tail_size(step) <= sizes.tail_size
    if settings.deepen and trace.stop == "budget" and trace.limit != "memory":
        table = _IF_IT_FITS * settings.record.uses_colors
        return f"Deepening was cut short: {_more_effort(trace)} {_REACH}{table}."
    if is_small and settings.record.limits_pathwidth:
        return _by_pathwidth(trace, step)
    if is_short and not is_small and settings.record.uses_colors:
        return _by_colors(trace, step)
    if is_small or is_short:
        return f"{_WITHIN}: {_more_effort(trace)} {_REACH}."
    return _by_sizes(trace, step)


def _more_effort(trace: Trace) -> str:
    if trace.stop != "budget":  # only a file can stop short for no reason
        return "searching again"
    if trace.limit in ("time", "interrupt"):
        return "more time, with the budget to fill it,"
    return "a larger budget" + ", with the time to spend it," * bool(trace.settings.time_limit)


def _by_sizes(trace: Trace, step: Improvement) -> str:
    size = "Swap size" if trace.settings.record.takes_every_swap else "LI with swap size"
    by_swaps = f"{size} {len(step.add)} {_FROM_HERE}."
    if not step.pattern:
        return by_swaps
    tails = f" and tail size {_tail_size(step)}" * bool(step.tails)
    by_patterns = f"LI with pattern size {len(step.pattern)}{tails}"
    return f"{by_swaps} It is a {step.kind}, so {by_patterns} would too."


def _by_pathwidth(trace: Trace, step: Improvement) -> str:
    allowed, shared = trace.settings.pathwidth, trace.instance.shared
    conflicts = [(new, old) for new in step.add for old in step.remove if shared(new, old)]
    budget = WorkBudget(_WORK_FOR_PATHWIDTH)
    try:
        width = next(width for width in count(allowed) if has_pathwidth(conflicts, width, budget))
    except OutOfBudget:
        return _by_sizes(trace, step)
    if width == allowed:
        return f"{_WITHIN}: {_more_effort(trace)} {_REACH}."
    return (
        f"It is small enough, but too wide for pathwidth {allowed}. Pathwidth {width} {_FROM_HERE}."
    )


def _by_colors(trace: Trace, step: Improvement) -> str:
    colors = colors_used(trace)
    elements = sum(len(trace.instance.sets[name]) for name in step.add)
    without_colors = f"LI needs no colors, and {_FROM_HERE}."
    at_random = trace.stop == "trials" or trace.settings.record.colors_at_random
    if elements > colors:
        too_few = f"it has {elements} elements, so only {elements} colors or more would reach it"
        proviso = "and even then only by luck" if at_random else "given enough budget and memory"
        return f"{_WITHIN}, but {too_few}, {proviso}. {without_colors}"
    if at_random:
        chance = chance_text(colorful_chance(elements, colors))
        by_luck = f"the chance that one random coloring shows it is {chance}"
        return f"{_WITHIN}, but {by_luck}. {without_colors}"
    if trace.limit == "memory":
        return f"{_WITHIN}. {without_colors}"
    return f"{_WITHIN}: {_more_effort(trace)} {_REACH}{_IF_IT_FITS}."


def _tail_size(step: Improvement) -> int:
    return max((len(tail.add) for tail in step.tails), default=0)
