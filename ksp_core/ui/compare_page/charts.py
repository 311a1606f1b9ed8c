"""The Compare page's charts. Every series has a dash and a marker as well as a color."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import cycle, islice
from statistics import fmean
from typing import Any

import altair as alt

from ksp_core.analysis.compare import AlgorithmComparison
from ksp_core.analysis.ratios import KNOWN_RATIOS
from ksp_core.ui.charts import AMBER, BLUE, GRAY, GREEN, INK, ORANGE, PINK, chart_of, legible

_COLORS = (BLUE, AMBER, GREEN, PINK, ORANGE, GRAY)
_DASHES = ((1, 0), (8, 4), (2, 3), (10, 3, 2, 3), (4, 4))
#: Vega's name for each marker, and the character that looks like it.
_MARKERS = {
    "circle": "●",
    "square": "■",
    "triangle-up": "▲",
    "diamond": "◆",
    "cross": "✚",
    "triangle-down": "▼",
    "triangle-left": "◄",
}

_PIXELS_APART = 6
_WIDEST_SPREAD = 15
_MOST_MARKED_STEPS = 25
_GREATEST_K = 10


def size_by_step(comparison: AlgorithmComparison) -> alt.LayerChart:
    """A step nearly always gains one set, so all curves climb along one line. Equal curves are
    therefore drawn once, and the others a little apart and level from where their runs stop.
    """
    curves = curves_of(comparison)
    last_step = max(1, *(len(sizes) - 1 for sizes in curves.values()))
    right_edge = last_step + last_step // 4 + 1
    least, most = len(comparison.start), comparison.optimum.upper
    place: dict[str, Any] = {
        "x": alt.X(
            "step:Q", title="Step (level once a run has stopped)", **_whole_numbers(0, right_edge)
        ),
        "y": alt.Y("size:Q", title="Sets in the packing", **_whole_numbers(least, most)),
    }
    apart = min(_PIXELS_APART, _WIDEST_SPREAD / len(curves))
    layers = []
    for rank, (name, sizes) in enumerate(curves.items()):
        rows = [{"series": name, "step": step, "size": size} for step, size in enumerate(sizes)]
        marked = rows if last_step <= _MOST_MARKED_STEPS else rows[-1:]
        level = {**rows[-1], "step": right_edge}
        layers += _series([*rows, level], marked, place, list(curves), rank * apart)
    optimum = chart_of([{"size": most}]).encode(y=place["y"])
    label = "optimum" if comparison.optimum.proved else "upper bound"
    chart = alt.LayerChart(
        layer=[
            optimum.mark_rule(color=INK, strokeDash=[3, 3]),
            optimum.mark_text(text=label, x=4, dy=-8, align="left", color=INK, fontSize=13),
            *layers,
        ]
    )
    return _finished(chart, height=165)


def legend(names: Iterable[str]) -> str:
    """For a chart with these series. As HTML it wraps on a phone, where Vega's would be cut off."""
    return "".join(
        f'<p class="curve"><span style="color: {color}">{marker}</span> {escape(name)}</p>'
        for name, color, marker in zip(names, cycle(_COLORS), cycle(_MARKERS.values()))
    )


def curves_of(comparison: AlgorithmComparison) -> dict[str, tuple[int, ...]]:
    """Each different curve, the highest first, under its last size and the runs that follow it."""
    titles: dict[tuple[int, ...], list[str]] = {}
    for run in sorted(comparison.runs, key=lambda run: -run.size):
        titles.setdefault(run.trace.size_by_step, []).append(run.title)
    return {f"{sizes[-1]:,}: {', '.join(names)}": sizes for sizes, names in titles.items()}


def shares_of_optimum(shares: Mapping[str, Sequence[float]]) -> alt.LayerChart:
    """A row for each algorithm: a circle for the instances with the same share, and the mean."""
    rows = [{"algorithm": name, "share": share} for name in shares for share in shares[name]]
    means = [{"algorithm": name, "share": fmean(shares[name])} for name in shares]
    place: dict[str, Any] = {
        "y": alt.Y("algorithm:N", title=None, scale=alt.Scale(domain=list(shares))),
        "x": alt.X(
            "share:Q",
            title="Size as a share of the optimum (◆ is the mean)",
            axis=alt.Axis(format="%", tickCount=6),
            scale=alt.Scale(
                domain=[min(0.95, *(row for name in shares for row in shares[name])), 1], padding=20
            ),
        ),
    }
    most = len(rows) // len(shares)
    how_many = alt.Size(
        "count():Q",
        title="Instances",
        scale=alt.Scale(domain=[0, most], range=[20, 500]),
        legend=alt.Legend(values=sorted({1, (most + 1) // 2, most}), format="d"),
    )
    circles = chart_of(rows).mark_circle(color=BLUE, opacity=0.8).encode(**place, size=how_many)
    diamonds = chart_of(means).mark_point(
        shape="diamond", filled=True, size=130, color=INK, opacity=1
    )
    chart = alt.LayerChart(layer=[circles, diamonds.encode(**place)])
    return _finished(chart, height=36 * len(shares))


def known_ratios() -> alt.LayerChart:
    rows = [
        {"series": name, "k": k, "ratio": ratio(k)}
        for name, ratio in KNOWN_RATIOS.items()
        for k in range(3, _GREATEST_K + 1)
    ]
    place: dict[str, Any] = {
        "x": alt.X("k:Q", title="Set size k", **_whole_numbers(3, _GREATEST_K)),
        "y": alt.Y("ratio:Q", title="Optimum / size is at most", **_whole_numbers(1, _GREATEST_K)),
        "tooltip": ["series:N", "k:Q", alt.Tooltip("ratio:Q", format=".3~f")],
    }
    chart = alt.LayerChart(layer=_series(rows, rows, place, list(KNOWN_RATIOS)))
    return _finished(chart, height=360)


def _series(
    rows: Sequence[Mapping[str, object]],
    marked: Sequence[Mapping[str, object]],
    place: Mapping[str, Any],
    names: Sequence[str],
    shift: float = 0,
) -> list[alt.Chart]:
    def scale(choices: Iterable[Any]) -> alt.Scale:
        return alt.Scale(domain=list(names), range=list(islice(cycle(choices), len(names))))

    color = alt.Color("series:N", legend=None, scale=scale(_COLORS))
    dash = alt.StrokeDash("series:N", scale=scale(_DASHES), legend=None)
    marker = alt.Shape("series:N", legend=None, scale=scale(_MARKERS))
    lines = chart_of(rows).mark_line(strokeWidth=2.5, xOffset=shift)
    points = chart_of(marked).mark_point(filled=True, size=90, opacity=1, xOffset=shift)
    return [
        lines.encode(**place, color=color, strokeDash=dash),
        points.encode(**place, color=color, shape=marker),
    ]


def _whole_numbers(least: int, greatest: int) -> dict[str, Any]:
    ticks = list(range(least, greatest + 1, (greatest - least) // 10 + 1))
    return {
        "axis": alt.Axis(values=ticks, format=",d"),
        "scale": alt.Scale(domain=[least, greatest], padding=22, nice=False),
    }


def _finished(chart: alt.LayerChart, height: int) -> alt.LayerChart:
    finished: alt.LayerChart = chart.properties(
        height=height,
        autosize={"type": "fit-x", "contains": "padding"},
        config=legible(orient="right"),
    )
    return finished
