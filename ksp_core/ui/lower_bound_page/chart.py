"""The smallest improvement against n, over the size that the theorem rules out."""

from collections.abc import Mapping
from typing import Any

import altair as alt

from ksp_core.analysis.optimum import SmallestImprovement
from ksp_core.generators.lower_bound import theorem_size
from ksp_core.ui.charts import AMBER, GREEN, INK, chart_of, legible

_TRUE, _THEOREM = "smallest improvement", "the theorem's t"


def size_against_n(k: int, found: Mapping[int, SmallestImprovement], chosen: int) -> alt.LayerChart:
    """An unproved size is a bar between its bounds, and has no point."""
    exact = [{"series": _TRUE, "n": n, "size": one.lower} for n, one in found.items() if one.proved]
    bounded = [
        {"series": _TRUE, "n": n, "size": one.lower, "most": len(one.add)}
        for n, one in found.items()
        if not one.proved
    ]
    theorem = [{"series": _THEOREM, "n": n, "size": theorem_size(k, n)} for n in found]
    series = alt.Scale(domain=[_TRUE, _THEOREM], range=[GREEN, AMBER])
    place: dict[str, Any] = {
        "x": alt.X("n:Q", axis=alt.Axis(tickMinStep=1), scale=alt.Scale(nice=False, padding=12)),
        "y": alt.Y("size:Q", title="Sets added", axis=alt.Axis(tickMinStep=1)),
        "color": alt.Color("series:N", title=None, scale=series),
        "tooltip": ["series:N", "n:Q", alt.Tooltip("size:Q", format=".2~f")],
    }
    here = chart_of([{"n": chosen}]).mark_rule(color=INK, strokeDash=[2, 3])
    layers = [
        here.encode(x=place["x"]),
        chart_of(theorem).mark_line(strokeDash=[7, 4]).encode(**place),
        chart_of(exact).mark_line(point={"size": 90}).encode(**place),
        chart_of(bounded).mark_rule(strokeWidth=6).encode(**place, y2="most:Q"),
    ]
    return alt.LayerChart(layer=layers, height=410, config=legible(orient="top"))
