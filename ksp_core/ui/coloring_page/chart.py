"""The chance of success against the number of colors: measured beside exact."""

import math
from collections.abc import Sequence
from typing import Any

import altair as alt
import streamlit as st

from ksp_core.model.prose import counted
from ksp_core.scenes.coloring.story import Story
from ksp_core.search.coloring.experiments import HitRate
from ksp_core.search.coloring.odds import colorful_chance, colors_for
from ksp_core.ui.cache import cached
from ksp_core.ui.charts import BLUE, GREEN, INK, ORANGE, chart_of, legible

_TRIALS = 200
#: The measurements are taken at the numbers of colors that have these exact chances.
_CHANCES = (0.01, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95)
_CURVE_POINTS = 80

_EXACT = "Exact: colorful"
_COLORFUL = "Measured: colorful"
_FOUND = "Measured: the search found a pattern"
#: Each series has a marker of its own as well as a color.
_SERIES = {
    _EXACT: (BLUE, "stroke"),
    _COLORFUL: (GREEN, "circle"),
    _FOUND: (ORANGE, "diamond"),
}


def show_hit_rates(story: Story) -> None:
    st.subheader("Success against the number of colors", anchor=False)
    elements, kind = len(story.elements), story.step.kind
    colorful, found = _measure(story)
    st.altair_chart(_plot(elements, story.colors, colorful, found), width="stretch")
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


def _plot(
    elements: int, chosen: int, colorful: Sequence[HitRate], found: Sequence[HitRate]
) -> alt.LayerChart:
    least, most = min(elements, chosen), max(colors_for(elements, _CHANCES[-1]), chosen)
    counts = {round(least * (most / least) ** (at / _CURVE_POINTS)) for at in range(_CURVE_POINTS)}
    exact = [(colors, colorful_chance(elements, colors)) for colors in sorted({*counts, most})]
    ticks = [m * 10**e for e in range(1 + int(math.log10(most))) for m in (1, 2, 5)]
    x = alt.X(
        "colors:Q",
        title="Colors (logarithmic scale)",
        scale=alt.Scale(type="log", domain=[least, most], nice=False, padding=14),
        axis=alt.Axis(values=[tick for tick in ticks if least <= tick <= most], format=",d"),
    )
    y = alt.Y("chance:Q", title="Share of trials", axis=alt.Axis(format="%", tickCount=5))
    hues, markers = zip(*_SERIES.values(), strict=True)
    color = alt.Color("series:N", title=None, scale=alt.Scale(domain=[*_SERIES], range=[*hues]))
    shape = alt.Shape("series:N", title=None, scale=alt.Scale(domain=[*_SERIES], range=[*markers]))
    tooltip: list[Any] = ["series:N", "colors:Q", alt.Tooltip("chance:Q", format=".1%")]

    def series(name: str, points: Sequence[tuple[int, float]]) -> alt.Chart:
        rows = [{"series": name, "colors": colors, "chance": chance} for colors, chance in points]
        chart: alt.Chart = chart_of(rows).encode(x=x, y=y, color=color, tooltip=tooltip)
        return chart

    def measured(name: str, rates: Sequence[HitRate], size: int) -> alt.Chart:
        points = series(name, [(colors, hits / trials) for colors, trials, hits in rates])
        marks: alt.Chart = points.mark_point(size=size, strokeWidth=2.5, opacity=1)
        return marks.encode(shape=shape)

    yours = chart_of([{"colors": chosen}]).encode(x=x)
    side: Any
    side, shift = ("left", 6) if chosen < most / 3 else ("right", -6)
    return alt.LayerChart(
        layer=[
            yours.mark_rule(color=INK, strokeDash=[3, 3]),
            yours.mark_text(
                color=INK, align=side, text=f"your {chosen:,}", dx=shift, y=10, fontSize=14
            ),
            series(_EXACT, exact).mark_line(strokeWidth=3),
            measured(_FOUND, found, size=300),
            measured(_COLORFUL, colorful, size=50),
        ],
        height=400,
        config=legible(orient="top", symbolSize=160),
    )


@cached("Repeating the search…", stoppable=True)
def _measure(story: Story) -> tuple[list[HitRate], list[HitRate]]:
    counts = {colors_for(len(story.elements), chance) for chance in _CHANCES} | {story.colors}
    experiment, points = story.experiment, sorted(counts)
    colorful = experiment.colorful_rates(story.step, points, _TRIALS)
    return colorful, experiment.success_rates(points, _TRIALS)
