"""The words around the tries: what is watched, each phase, and how the round ended."""

from collections import Counter
from collections.abc import Collection, Sequence

from ksp_core.analysis.moves import rank_of
from ksp_core.analysis.recording import Outcomes, Phase, Recording, WatchedRound
from ksp_core.model.improvement import Improvement
from ksp_core.model.prose import counted, listed
from ksp_core.model.trace import Trace
from ksp_core.scenes.explorer.stop_captions import stop_reason
from ksp_core.scenes.phrases import sharing
from ksp_core.search.events import Reason
from ksp_core.search.recognition import shape_text

#: The outcome of a try that is not dropped for any reason.
ACCEPTED = "accepted"


def tries(count: int) -> str:
    return counted(count, "try", "tries")


def _by_reason(outcomes: Outcomes) -> str:
    counts: Counter[str] = Counter()
    for (_, reason), count in outcomes.items():
        counts[reason or ACCEPTED] += count
    return ", ".join(f"{count:,} {reason}" for reason, count in counts.most_common())


def opening(trace: Trace, number: int, recording: Recording, played: int) -> str:
    total = len(recording.events)
    goal = "the last round" if number > len(trace.steps) else f"the round before step {number:,}"
    caption = (
        f"Inside {goal}: {counted(len(recording.graph.packed), 'set is', 'sets are')} packed, "
        "and the search looks for a way to pack more."
    )
    if not recording.complete:
        return f"{caption} It is followed for only its first {tries(total)}, and then cut short."
    caption += f" It makes {tries(total)}"
    return caption + (f", of which {played:,} are played." if played < total else ".")


def following(follow: Sequence[str], packed: Collection[str], holding: int, held: int) -> str:
    """`holding` tries have `held` of the sets, and none has more."""
    names = listed(f"{name} (packed)" if name in packed else name for name in follow)
    if held == len(follow):
        return f"Following {names}: {'together ' if held > 1 else ''}in {tries(holding)}."
    if not held:
        return f"Following {names}: in none of these tries."
    return f"Following {names}: never all together, but {held} of them are in {tries(holding)}."


def difference(trace: Trace) -> str:
    """How the search that is watched differs from the one that ran."""
    settings = trace.settings
    notes = [
        "This is the plain search. On a tie it may find another improvement than the run took."
    ]
    if trace.verdict:
        notes.append("The run is another program's, which may search differently.")
    if settings.record.uses_colors:
        notes.append(f"{settings.record.title} compares colors; here the sets are compared.")
    if settings.record.limits_pathwidth:
        notes.append(f"{settings.record.title} also skips swaps of a large pathwidth.")
    if settings.deepen:
        notes.append("It stays at the starting sizes, while the deepened run raised them.")
    return " ".join(notes)


def phase_opening(recording: Recording, phase: Phase) -> str:
    sizes, phases = recording.sizes, recording.phases
    if phase is Phase.SWAPS:
        return (
            f"First, swaps: put up to {counted(sizes.swap_size, 'outside set')} in, and take out "
            "the packed sets that they meet. Each set is tried alone, and the candidates that "
            "can still gain then grow, a set at a time."
        )
    if phase is Phase.MULTIGRAPH:
        others = "A set that meets more is left out, as tail changes are off."
        if sizes.tail_size:
            others = "If it meets more, even trades (tail changes) must first clear the others."
        return (
            f"No swap gains, after {tries(len(phases[Phase.SWAPS]))}. Next, each outside set "
            f"becomes an edge between the one or two packed sets that it meets. {others}"
        )
    if not phases[Phase.WALKS]:
        return "No outside set became an edge, so there is nothing to walk along."
    return (
        "Now walk along the edges, from every packed set, shortest walks first. Each edge is a set "
        "to put in, and each vertex a set to take out. The ring marks where the walk has got to."
    )


def ending(trace: Trace, number: int, recording: Recording) -> str:
    taken = trace.steps[number - 1] if number <= len(trace.steps) else None
    found, count = recording.found, tries(len(recording.events))
    if found:
        return f"After {count} it has found {_described(found)}. {_beside(trace, found, taken)}"
    if not recording.complete:
        told = f"Cut short after {count}, none of which gains. The rest are not even counted."
        if taken:
            return f"{told} The run took {_described(taken)}."
        return f"{told} {_run_ended(trace)}"
    if taken:
        return (
            f"Nothing is found at these sizes, in {count}. The run went beyond them, and took "
            f"{_described(taken)}."
        )
    if not recording.events:
        return "Every set is packed, so there is nothing to try, and the search stops."
    too_long = sum(event.reason is Reason.TOO_LONG for event in recording.events)
    told = (
        f"Nothing is left to try after {count}, and no improvement was among them. So this search "
        "stops: a local optimum at its sizes, which need not be the largest packing."
    )
    return f"{told} The sizes cut off {too_long:,} of the tries as too long." if too_long else told


def _described(step: Improvement) -> str:
    out = f", {listed(step.remove, 4)} out" if step.remove else ""
    return f"{shape_text(step)} ({listed(step.add, 4)} in{out})"


def _beside(trace: Trace, found: Improvement, taken: Improvement | None) -> str:
    if taken is None:
        return f"The run did not take it. {_run_ended(trace)}"
    if set(found.add) == set(taken.add):
        return "The run took the same sets."
    if rank_of(found) != rank_of(taken):
        return f"The run took another: {_described(taken)}."
    equal = counted(len(taken.pattern), "edge") if taken.pattern else counted(len(taken.add), "set")
    return f"It is a tie: the run took {_described(taken)}, also of {equal}."


def _run_ended(trace: Trace) -> str:
    if trace.verdict:
        return "The run's legal steps end here."
    return f"The run's own verdict: “{stop_reason(trace)}”"


def why_not(watched: WatchedRound) -> str:
    """On outside sets taken together, whether or not the search came to them."""
    trace, number, add = watched.trace, watched.number, watched.asked
    question, remove = f"Why not {listed(add)}?", watched.recording.graph.neighbors(*add)
    if clash := trace.instance.find_clash(add):
        return f"{question} {sharing(trace.instance, *clash[:2])}, so only one can be packed."
    count = f"{len(add)} in and {len(remove)} out"
    if len(add) > len(remove):
        return f"{question} That would gain: {count}. {watched.remark}"
    told = f"{question} That would push out {listed(remove)}: {count}, so no gain."
    taken = {name for step in trace.steps[number - 1 : number] for name in step.add}
    if taken > set(add):
        others = listed(trace.instance.in_order(taken.difference(add)))
        return f"{told} The run's next step gains by adding {others} as well."
    return told


def details(recording: Recording, tries: Sequence[int], played: int) -> tuple[str, ...]:
    """What became of all the tries with one set, of which some are `played`."""
    which = "the tries" if recording.complete else "the tries that were counted"
    if not tries:
        return (f"It is in none of {which}.",)
    told = f"It is in {len(tries):,} of {which}: {_by_reason(recording.outcomes(tries))}."
    return (told,) if played == len(tries) else (told, f"Played here: {played:,} of them.")
