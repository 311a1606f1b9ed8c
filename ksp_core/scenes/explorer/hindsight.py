"""Why did it stop? What HiGHS finds beyond the run's last packing, and what would reach it."""

from dataclasses import replace

from ksp_core import search
from ksp_core.analysis.guarantees import earned_guarantee, swaps_ruled_out
from ksp_core.analysis.optimum import Optimum, SmallestImprovement, smallest_improvement
from ksp_core.model.improvement import Improvement
from ksp_core.model.prose import counted, listed
from ksp_core.model.shapes import BINOCULARS
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.remedy import remedy
from ksp_core.search.recognition import explain

_BINOCULAR = " A binocular is a gain whose new sets, its edges, meet one or two packed sets each."


class Hindsight:
    """`step` is the smallest improvement found, and `caption` tells of it or of its absence."""

    def __init__(self, trace: Trace, optimum: Optimum, time_limit: float) -> None:
        found = smallest_improvement(trace.instance, trace.packing, time_limit, optimum)
        if not (found.proved or trace.replayed) and trace.proved.swap_size:
            lower = max(found.lower, swaps_ruled_out(trace) + 1)
            found = replace(found, lower=lower, proved=lower == len(found.add))
        self.step: Improvement | None = None
        #: Whether a run read from a file was shown to claim too much.
        self.refutes = False
        if not found.add:
            self.caption = f"Why did it stop? {_nothing_found(trace, found)}"
            return
        tail_size = trace.settings.sizes(trace.instance).tail_size
        self.step = explain(trace.instance, trace.packing, found.add, tail_size)
        self.refutes = trace.replayed and _claims_too_much(trace, self.step, time_limit)
        advice = "So the file's claim is wrong." if self.refutes else remedy(trace, self.step)
        self.caption = f"Why did it stop? {_found(self.step, found)} {advice}"


def guarantee_line(trace: Trace, optimum: Optimum, hindsight: Hindsight | None) -> str:
    guarantee = earned_guarantee(trace)
    exceeded = guarantee.ratio and optimum.lower > guarantee.ratio * len(trace.packing) + 1e-9
    if trace.replayed and (exceeded or (hindsight and hindsight.refutes)):
        return (
            "No guarantee: the file claims one, but its last packing can be shown not to earn it."
        )
    sentence = guarantee.sentence
    is_named = any(step.kind in BINOCULARS for step in trace.steps)
    if "binocular" in sentence and not is_named:
        sentence += _BINOCULAR
    return f"Guarantee at the end: {sentence}"


def _claims_too_much(trace: Trace, step: Improvement, time_limit: float) -> bool:
    if trace.upper_bound == len(trace.packing) or len(step.add) <= trace.proved.swap_size:
        return True
    if trace.stop != "local-optimum":
        return False
    again = replace(trace.settings, start="file", deepen=False, time_limit=time_limit)
    return bool(search.run(replace(trace.instance, start=trace.packing), again).steps)


def _nothing_found(trace: Trace, found: SmallestImprovement) -> str:
    if found.proved:
        return (
            "No improvement of any size exists: no packing has more than "
            f"{counted(len(trace.packing), 'set')}. So larger sizes cannot gain a set."
        )
    return (
        "HiGHS was cut short before it found an improvement or proved that there is none. "
        f"Any improvement adds at least {found.lower} sets. A higher HiGHS cap may settle it."
    )


def _found(step: Improvement, found: SmallestImprovement) -> str:
    exchange = f"adds {len(step.add)} ({listed(step.add, 4)}) and removes {len(step.remove)}"
    if found.proved:
        return f"The smallest improvement left {exchange}."
    return (
        f"The smallest improvement that HiGHS had found when cut short {exchange}; "
        f"none adds fewer than {found.lower}."
    )
