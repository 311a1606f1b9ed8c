"""The verdict on a checked run in words, the same in a terminal, a table and a picture."""

from ksp_core.model.prose import counted, listed
from ksp_core.model.runs import Fault, Verdict
from ksp_core.model.trace import Trace


def sizes_claimed(trace: Trace) -> str:
    sizes = trace.settings.sizes(trace.instance)._asdict()
    parts = [f"{name.replace('_', ' ')} {size:,}" for name, size in sizes.items()]
    if trace.settings.record.limits_pathwidth:
        parts.append(f"pathwidth {trace.settings.pathwidth}")
    return listed(parts)


def place_of(fault: Fault, verdict: Verdict) -> str:
    if fault.step > len(verdict.run.steps):
        return "at the end"
    return f"in step {fault.step:,}" if fault.step else "in the start"


def verdict_sentence(trace: Trace, verdict: Verdict) -> str:
    if fault := verdict.fault:
        return f"Fault {place_of(fault, verdict)}: {fault.message}"
    legal = {0: "The start is a packing", 1: "The step is legal"}.get(
        len(trace.steps), f"All {counted(len(trace.steps), 'step')} are legal"
    )
    if verdict.claim == "none":
        return f"Right. {legal}. The run does not claim a local optimum, so none was checked."
    claim = f"a local optimum at {sizes_claimed(trace)}"
    if verdict.claim == "confirmed":
        return f"Right. {legal}, and a full search confirms {claim}."
    endings: dict[str | None, str] = {"time": "ran out of time", "interrupt": "was stopped"}
    ended = endings.get(trace.limit, "ran out of budget")
    return f"Undecided. {legal}, but the search {ended} before it could confirm or refute {claim}."
