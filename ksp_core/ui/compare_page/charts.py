"""The Compare page's charts. Every series has a dash and a marker as well as a color."""

import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle, islice
from statistics import fmean
from typing import Any

import altair as alt

from ksp_core.analysis.compare import Comparison
from ksp_core.analysis.ratios import KNOWN_RATIOS

# Okabe and Ito's hues, at a lightness that shows on both the light and the dark background.
_COLORS = ("#2a7fc1", "#c77f00", "#009e73", "#c2659a", "#d55e00", "#808893")
_DASHES = ((1, 0), (8, 4), (2, 3), (10, 3, 2, 3), (4, 4))
_MARKERS = ("circle", "square", "triangle-up", "diamond", "cross", "triangle-down", "triangle-left")
_INK = "currentColor"

_PIXELS_APART = 6
_WIDEST_SPREAD = 15
_MOST_MARKED_STEPS = 25
_LEGEND_CHARACTERS = 44
_GREATEST_K = 10


def size_by_step(comparison: Comparison) -> alt.LayerChart:
    """A step nearly always gains one set, so all curves climb along one line. Equal curves are
    therefore drawn once, and the others a little apart and level from where their runs stop.
    """
    titles: dict[tuple[int, ...], list[str]] = {}
    for run in sorted(comparison.runs, key=lambda run: -run.size):
        titles.setdefault(run.trace.size_by_step, []).append(run.title)
    curves = {_legend_entry(sizes[-1], names): sizes for sizes, names in titles.items()}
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
    optimum = _chart([{"size": most}]).encode(y=place["y"])
    label = "optimum" if comparison.optimum.proved else "upper bound"
    chart = alt.LayerChart(
        layer=[
            optimum.mark_rule(color=_INK, strokeDash=[3, 3]),
            optimum.mark_text(text=label, x=4, dy=-8, align="left", color=_INK, fontSize=13),
            *layers,
        ]
    )
    return _finished(chart, height=280, legend_side="bottom")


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
    circles = _chart(rows).mark_circle(color=_COLORS[0], opacity=0.8).encode(**place, size=how_many)
    diamonds = _chart(means).mark_point(
        shape="diamond", filled=True, size=130, color=_INK, opacity=1
    )
    chart = alt.LayerChart(layer=[circles, diamonds.encode(**place)])
    return _finished(chart, height=36 * len(shares), legend_side="right")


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
    return _finished(chart, height=360, legend_side="bottom")


def _series(
    rows: Sequence[Mapping[str, object]],
    marked: Sequence[Mapping[str, object]],
    place: Mapping[str, Any],
    names: Sequence[str],
    shift: float = 0,
) -> list[alt.Chart]:
    def scale(choices: Sequence[Any]) -> alt.Scale:
        return alt.Scale(domain=list(names), range=list(islice(cycle(choices), len(names))))

    legend = alt.Legend(title=None, labelExpr="split(datum.label, '|')", symbolStrokeWidth=0)
    color = alt.Color("series:N", legend=legend, scale=scale(_COLORS))
    dash = alt.StrokeDash("series:N", scale=scale(_DASHES), legend=None)
    marker = alt.Shape("series:N", legend=legend, scale=scale(_MARKERS))
    lines = _chart(rows).mark_line(strokeWidth=2.5, xOffset=shift)
    points = _chart(marked).mark_point(filled=True, size=90, opacity=1, xOffset=shift)
    return [
        lines.encode(**place, color=color, strokeDash=dash),
        points.encode(**place, color=color, shape=marker),
    ]


def _legend_entry(size: int, names: Sequence[str]) -> str:
    """Wrapped between names, with a bar where the legend is to break the line."""
    text = f"{size:,}: " + ", ".join(name.replace(" ", "\N{NO-BREAK SPACE}") for name in names)
    return "|".join(textwrap.wrap(text, _LEGEND_CHARACTERS))


def _chart(rows: Sequence[Mapping[str, object]]) -> alt.Chart:
    return alt.Chart({"values": rows})


def _whole_numbers(least: int, greatest: int) -> dict[str, Any]:
    ticks = list(range(least, greatest + 1, (greatest - least) // 10 + 1))
    return {
        "axis": alt.Axis(values=ticks, format=",d"),
        "scale": alt.Scale(domain=[least, greatest], padding=22, nice=False),
    }


def _finished(chart: alt.LayerChart, height: int, legend_side: Any) -> alt.LayerChart:
    """Type large enough for a projector, in the theme's own text color."""
    text: dict[str, Any] = {"labelFontSize": 13, "titleFontSize": 14, "labelLimit": 0}
    text |= {"labelColor": _INK, "titleColor": _INK}
    legend = {"orient": legend_side, "direction": "vertical"}
    finished: alt.LayerChart = chart.properties(
        height=height,
        autosize={"type": "fit-x", "contains": "padding"},
        config={"axis": text, "legend": text | legend},
    )
    return finished
