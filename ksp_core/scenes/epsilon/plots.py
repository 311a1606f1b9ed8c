"""Plots of the lengths in Lemma 2, and of what a small ε costs in tails and in time."""

from ksp_core.analysis.epsilon.binoculars import lemma_bound
from ksp_core.analysis.epsilon.peeling import costs
from ksp_core.analysis.epsilon.ring import VERTICES, Ring
from ksp_core.scenes.pictures.plot import Axis, Curve, Point, plot_picture, powers_of_ten
from ksp_core.scenes.scene import Picture

#: The values of 1/ε that are plotted.
STEPS = range(2, 13)
EPSILON_AXIS = Axis("ε, shrinking to the right", {step: f"1/{step}" for step in STEPS[::2]})
#: Lemma 2 on a large graph: its s, and its vertices.
LARGE_S, LARGE_N = 10, 10**6

_ALONE, _BESIDE_THE_RING = complex(760, 380), complex(520, 360)
_EDGE_COUNTS = Axis("edges", {count: str(count) for count in range(VERTICES, 2 * VERTICES + 1, 4)})
_LENGTHS = Axis("edges of the binocular", {4**p: str(4**p) for p in range(5)}, logarithmic=True)


def length_plot(ring: Ring, with_bound: bool = True) -> Picture:
    """The shortest binocular after each added edge."""
    truth, promise = [], []
    for count, found in enumerate(ring.shortest, VERTICES + 1):
        length, bound = len(found.edges), lemma_bound(VERTICES, count)
        truth.append(Point(count, length, f"{count} edges: the shortest binocular has {length}"))
        if bound and with_bound:
            promise.append(Point(count, bound.edges, f"{count} edges: at most {bound.edges}"))
    curves = [
        Curve("the shortest", truth, "entering", name_below=True),
        Curve("Lemma 2's bound", promise, "tail-edge"),
    ]
    title = "How long is the shortest?"
    return plot_picture(title, _EDGE_COUNTS, _LENGTHS, curves, _BESIDE_THE_RING).in_slot("plot")


def growth_plot() -> Picture:
    counts = [10**power for power in range(1, len(str(LARGE_N)))]
    everything = [Point(n, n + 1, f"{n:,} vertices allow {n + 1:,} edges") for n in counts]
    bound = [Point(n, promised_at(n), f"{n:,} vertices: at most {promised_at(n)}") for n in counts]
    curves = [
        Curve("Lemma 2's bound", bound, "tail-edge", name_below=True),
        Curve("the whole graph", everything, "null"),
    ]
    x = powers_of_ten("vertices", counts[0], LARGE_N)
    y = powers_of_ten("edges of the binocular", counts[0], LARGE_N + 1)
    plot = plot_picture("On large graphs", x, y, curves, _BESIDE_THE_RING, f"s = {LARGE_S}")
    return plot.in_slot("plot")


def promised_at(vertices: int) -> int:
    """The most edges of the shortest binocular, at `LARGE_S`."""
    bound = lemma_bound(vertices, vertices + vertices // LARGE_S)
    assert bound
    return bound.edges


def tail_plot(k: int) -> Picture:
    """The most sets in one tail, for k ≥ 3."""
    rows = [(step, costs(k, step)) for step in STEPS]
    plain = [_point(step, cost.plain_tail, "about {} sets") for step, cost in rows]
    paper = [_point(step, cost.paper_tail, "at most {} sets") for step, cost in rows]
    names = "plain peeling: exponential", "Fürer–Yu: 2(k−1)/ε"
    return _cost_plot(
        "How large must a tail be?", "sets in a tail", names, plain, paper, f"k = {k}"
    )


def time_plot(k: int) -> Picture:
    """The power of n in the running time, for k ≥ 3."""
    rows = [(step, costs(k, step)) for step in STEPS]
    cygan = [_point(step, cost.cygan_power, "n to the power {}") for step, cost in rows]
    paper = [_point(step, cost.paper_power, "n to the power {}") for step, cost in rows]
    note = f"k = {k}, without constant factors"
    names = "Cygan: exponential in 1/ε", "Fürer–Yu: k³/ε²"
    return _cost_plot("How long does it run?", "time is n to this power", names, cygan, paper, note)


def _point(step: int, value: float, words: str) -> Point:
    return Point(step, value, f"ε = 1/{step}: {words.format(f'{value:,.0f}')}")


def _cost_plot(
    title: str, unit: str, names: tuple[str, str], old: list[Point], new: list[Point], note: str
) -> Picture:
    values = [point.y for point in (*old, *new)]
    curves = [Curve(names[1], new, "entering", name_below=True), Curve(names[0], old, "clash")]
    y = powers_of_ten(unit, min(values), max(values))
    return plot_picture(title, EPSILON_AXIS, y, curves, _ALONE, note)
