"""What a small ε costs: the size of the tails, and the running time."""

from ksp_core.analysis.epsilon.peeling import costs
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture, powers_of_ten
from ksp_core.scenes.scene import Picture

#: The values of 1/ε that are plotted.
STEPS = range(2, 13)
EPSILON_AXIS = Axis("ε, shrinking to the right", {step: f"1/{step}" for step in STEPS[::2]})

_SIZE = complex(760, 380)


def tail_plot(k: int) -> Picture:
    """The most sets in one tail, for k ≥ 3."""
    rows = [(step, costs(k, step)) for step in STEPS]
    plain = [_point(step, cost.plain_tail, "about {} sets") for step, cost in rows]
    paper = [_point(step, cost.paper_tail, "at most {} sets") for step, cost in rows]
    names = "plain peeling: exponential", "Fürer–Yu: 2(k−1)/ε"
    return _plot("How large must a tail be?", "sets in a tail", names, plain, paper, f"k = {k}")


def time_plot(k: int) -> Picture:
    """The power of n in the running time, for k ≥ 3."""
    rows = [(step, costs(k, step)) for step in STEPS]
    cygan = [_point(step, cost.cygan_power, "n to the power {}") for step, cost in rows]
    paper = [_point(step, cost.paper_power, "n to the power {}") for step, cost in rows]
    note = f"k = {k}, without constant factors"
    names = "Cygan: exponential in 1/ε", "Fürer–Yu: k³/ε²"
    return _plot("How long does it run?", "time is n to this power", names, cygan, paper, note)


def _point(step: int, value: float, words: str) -> Point:
    return Point(step, value, f"ε = 1/{step}: {words.format(f'{value:,.0f}')}")


def _plot(
    title: str, unit: str, names: tuple[str, str], old: list[Point], new: list[Point], note: str
) -> Picture:
    values = [point.y for point in (*old, *new)]
    curves = [Curve(names[1], new, "entering", name_below=True), Curve(names[0], old, "clash")]
    y = powers_of_ten(unit, min(values), max(values))
    return plot_picture(title, EPSILON_AXIS, y, curves, _SIZE, note)
