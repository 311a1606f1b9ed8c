"""What the pages' charts share: colors for both themes, and type that a projector can show."""

from collections.abc import Mapping, Sequence
from typing import Any

import altair as alt

# Okabe and Ito's hues, at a lightness that shows on both the light and the dark background.
BLUE, AMBER, GREEN = "#2a7fc1", "#c77f00", "#009e73"
PINK, ORANGE, GRAY = "#c2659a", "#d55e00", "#808893"
#: The theme's own text color.
INK = "currentColor"


def chart_of(rows: Sequence[Mapping[str, object]]) -> alt.Chart:
    return alt.Chart({"values": rows})


def legible(**legend: Any) -> dict[str, Any]:
    """A chart's `config`, with these further properties for its legend."""
    text: dict[str, Any] = {"labelFontSize": 14, "titleFontSize": 14, "labelLimit": 0}
    text |= {"labelColor": INK, "titleColor": INK}
    return {"axis": text, "legend": text | {"direction": "vertical"} | legend}
