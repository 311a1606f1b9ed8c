"""The chance of success against the number of colors: measured beside exact."""

import streamlit as st

from ksp_core.analysis.trial_pair import TrialPair
from ksp_core.model.prose import counted
from ksp_core.scenes.charts import hit_rates
from ksp_core.search.coloring.experiments import HitRate
from ksp_core.search.coloring.odds import colors_for
from ksp_core.ui.jobs import job
from ksp_core.ui.player import show_chart

_TRIALS = 200
#: The measurements are taken at the numbers of colors that have these exact chances.
_CHANCES = (0.01, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95)


def show_hit_rates(pair: TrialPair) -> None:
    st.subheader("Success against the number of colors", anchor=False)
    elements, kind = len(pair.elements), pair.step.kind
    colorful, found = _measure(pair)
    most = max(colors_for(elements, _CHANCES[-1]), pair.colors, elements + 1)
    show_chart(hit_rates(elements, pair.colors, colorful, found, most), "coloring chart")
    measured = "The search was not repeated: that is too much work here, or Stop came first."
    if found:
        measured = (
            f"Each diamond is {counted(found[0].trials, 'real search', 'real searches')}. One "
            f"succeeds whenever the {kind} is colorful, and more often if there are other patterns."
        )
    if colorful:
        measured = f"Each circle is {counted(colorful[0].trials, 'random coloring')}. {measured}"
    st.markdown(
        f"With $c$ colors, the {elements:,} elements of this {kind} are colorful with probability "
        f"$\\frac{{c}}{{c}} \\cdot \\frac{{c-1}}{{c}} \\cdots \\frac{{c-{elements - 1}}}{{c}}$. "
        + measured
    )


@job("Repeating the search")
def _measure(pair: TrialPair) -> tuple[list[HitRate], list[HitRate]]:
    counts = {colors_for(len(pair.elements), chance) for chance in _CHANCES} | {pair.colors}
    experiment, points = pair.experiment, sorted(counts)
    colorful = experiment.colorful_rates(pair.step, points, _TRIALS)
    return colorful, experiment.success_rates(points, _TRIALS)
