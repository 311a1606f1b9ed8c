"""How many colors a run uses, and what it may claim when no coloring shows an improvement."""

from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.settings import Settings, Sizes
from ksp_core.model.trace import Trace
from ksp_core.search.coloring.odds import colors_for, miss_chance

_ALMOST_NEVER = 1e-12


def most_elements(instance: Instance, sizes: Sizes) -> int:
    """A bound on the elements in the sets that one canonical improvement adds."""
    return min(len(instance.elements), sizes.pattern_size * _elements_of_an_edge(instance, sizes))


def color_count(instance: Instance, settings: Settings) -> int:
    """The user's colors, or the default.

    A perfect family gets a color for every element. A random coloring gets enough colors to make
    even the largest improvement colorful in every other trial.
    """
    if settings.colors is not None:
        return settings.colors
    if not settings.record.colors_at_random:
        return max(len(instance.elements), 1)
    return _enough_at_random(instance, settings)


def colors_used(trace: Trace) -> int:
    """Those of a finished run. A stored run of sw may have drawn its colorings at random."""
    if trace.stop == "trials" and trace.settings.colors is None:
        return _enough_at_random(trace.instance, trace.settings)
    return color_count(trace.instance, trace.settings)


def sizes_covered(instance: Instance, sizes: Sizes, colors: int) -> Sizes:
    """The sizes within which no improvement has more elements than there are colors."""
    if most_elements(instance, sizes) <= colors:
        return sizes
    return sizes._replace(pattern_size=colors // _elements_of_an_edge(instance, sizes))


def stop_sentence(trace: Trace) -> str:
    """What the stop "trials" or "colors" does and does not show. Empty for any other stop."""
    if trace.stop not in ("trials", "colors"):
        return ""
    if trace.upper_bound == len(trace.packing):
        return "The packing meets a proved upper bound, so no coloring can have missed anything."
    colors = colors_used(trace)
    most = most_elements(trace.instance, trace.settings.sizes(trace.instance))
    if trace.stop == "colors":
        return _after_a_perfect_family(colors, most)
    return _after_random_trials(trace, colors, most)


def chance_text(chance: float) -> str:
    """A probability in words, never rounded to a certainty that it is not.

    >>> [chance_text(chance) for chance in (0.25, 0.0123, 0.00004, 0.0, 0.9999)]
    ['25%', '1.2%', '1 in 25,000', 'under 1 in a trillion', 'over 99%']
    """
    if chance < _ALMOST_NEVER:
        return "under 1 in a trillion"
    if chance < 0.001:
        return f"1 in {float(f'{1 / chance:.2g}'):,.0f}"
    return "over 99%" if chance > 0.99 else f"{100 * chance:.2g}%"


def _enough_at_random(instance: Instance, settings: Settings) -> int:
    return colors_for(most_elements(instance, settings.sizes(instance)), 0.5)


def _elements_of_an_edge(instance: Instance, sizes: Sizes) -> int:
    """Its own set, and a tail change for each neighbor beyond its two ends."""
    return instance.k * (1 + max(instance.k - 2, 0) * sizes.tail_size)


def _after_a_perfect_family(colors: int, most: int) -> str:
    shown = (
        f"No coloring of a perfect hash family with {counted(colors, 'color')} showed a pattern, "
        f"so within the sizes none is left that adds at most {counted(colors, 'element')}."
    )
    if most <= colors:
        return f"{shown} These sizes allow no larger one."
    return f"{shown} A larger one may remain: these sizes allow up to {most:,} elements."


def _after_random_trials(trace: Trace, colors: int, most: int) -> str:
    trials = trace.settings.trials
    shown = (
        f"No pattern was colorful in {counted(trials, 'trial')} with {counted(colors, 'color')}, "
        "which does not prove a local optimum."
    )
    # Three sets make the smallest theta, a typical small pattern.
    examples = sorted({min(3 * trace.instance.k, most, colors), min(most, colors)} - {0, 1})
    chances = [
        f"{chance_text(miss_chance(elements, colors, trials))} if it has {elements:,} elements"
        for elements in examples
    ]
    if chances:
        shown += f" The chance of having missed a given improvement is {', and '.join(chances)}"
        shown += ", the most these sizes allow." if most <= colors else "."
    if most > colors:
        shown += f" One with more than {counted(colors, 'element')} is never colorful."
    return shown
