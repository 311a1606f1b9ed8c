"""The pictures of an exercise: the sets that are picked, and what is right or wrong with them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial

from ksp_core.analysis.practice.attempt import Attempt
from ksp_core.analysis.practice.tasks import FindLayer, FindTailChange, Grade, Task
from ksp_core.scenes.highlight import Highlight, highlight_of, set_tips
from ksp_core.scenes.labels import with_distinct_labels
from ksp_core.scenes.layout.bipartite import width_needed
from ksp_core.scenes.layout.plane import HALF, WIDE, Placement
from ksp_core.scenes.layout.rows import plan_rows
from ksp_core.scenes.layout.vertices import place_vertices
from ksp_core.scenes.picking import position_of
from ksp_core.scenes.pictures.auxiliary import MOST_EDGES, MultigraphFigure
from ksp_core.scenes.pictures.cards import CardsFigure, shows_everything
from ksp_core.scenes.pictures.closeup import closeup_of
from ksp_core.scenes.pictures.conflicts import ConflictsFigure
from ksp_core.scenes.pictures.layers import LayersFigure, layer_groups
from ksp_core.scenes.pictures.neighborhood import sets_to_show
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Panel, PickTask, Picture, Position, Row, Scene, Storyboard
from ksp_core.search.inspection import Inspector

_CONFLICTS = Row((Panel({"conflicts": "Conflict graph"}),), 0.8)
_SETS = Panel({"sets": "Sets and elements"})
_AUXILIARY = Panel({"auxiliary": "Auxiliary multigraph", "closeup": "Close-up"})
_FEW_VERTICES = 10


class Stage:
    """The layout of one task, which keeps still while sets are picked.

    A small multigraph keeps the conflict graph's order, unless it is to be `untangled`.
    """

    def __init__(
        self, task: Task, shown: tuple[str, ...], size: complex = WIDE, untangled: bool = False
    ) -> None:
        self.task, self.shown, self._untangled = task, shown, untangled
        self._size = size
        self._rows: Placement = plan_rows(task.graph, shown, size=size)[0]

    def conflicts(self, highlight: Highlight) -> Picture:
        if isinstance(self.task, FindLayer):
            return _LayersSoFar(self.task, self.shown, self._size).show(highlight)
        return ConflictsFigure(self.task.graph, self._rows).show(highlight)

    def position(self, lit: tuple[str, ...] = ()) -> Position:
        return position_of(
            self.task.graph, self.shown, _pictures(self, Highlight(lit=lit))[0].values()
        )

    @cached_property
    def auxiliary(self) -> MultigraphFigure:
        """Without the edges that need tail changes: finding those is the exercise."""
        instance = self.task.instance
        inspector = Inspector(instance, self.task.packing, tail_size=0)
        edges = [edge for name in self.shown for edge in inspector.edges_of(name)]
        edges = [edge for edge in edges if set(edge.ends) <= set(self.shown)]
        places = self._rows.places
        packed = [name for name in self.shown if name in self.task.graph.packed]
        note = "sets of degree 1 and 2 only"
        if self._untangled or len(packed) > _FEW_VERTICES:
            placement = place_vertices(packed, [edge.ends for edge in edges], HALF)
            return MultigraphFigure(instance, edges, placement, note=note)
        placement = _zigzag(sorted(packed, key=lambda name: places[name].real))
        return MultigraphFigure(instance, edges, placement, min(len(edges), MOST_EDGES), note)


def stage_for(attempt: Attempt, previous: Stage | None = None) -> Stage:
    """The whole instance, or the neighborhood of the picked sets when it is too large."""
    task = attempt.task
    shown = sets_to_show(task.graph, (*attempt.hinted, *attempt.picked))
    if previous is not None and previous.task is task and previous.shown == shown:
        return previous
    return Stage(task, shown)


def practice_storyboard(attempt: Attempt, stage: Stage, title: str) -> Storyboard:
    task, verdict = attempt.task, attempt.verdict
    highlight = highlight_for(task, attempt.picked, verdict, attempt.hinted)
    pictures, rows = _pictures(stage, highlight)
    if verdict and verdict.step:
        pictures["closeup"] = closeup_of(task.instance, verdict.step)
    is_open = bool(task.choices) and not attempt.solved
    scene = Scene(
        len(attempt.credits),
        "practice",
        _caption(attempt),
        pictures,
        status=_status(attempt) if is_open else task.count(attempt.picked),
        front=tuple(slot for slot in ("closeup", "sets", "auxiliary") if slot in pictures),
        focus="sets" if verdict and verdict.clash and "sets" in pictures else "conflicts",
        position=stage.position(attempt.hinted) if is_open else None,
        task=pick_task(task)._replace(question=_question(attempt), picked=attempt.picked)
        if is_open
        else None,
    )
    tips = set_tips(task.instance, stage.shown)
    footer = "Click or tap a set to pick it or put it back. By keys: M, then ← → and Space."
    legend = wording(task)
    return with_distinct_labels(
        Storyboard(title, (scene,), rows, (), tips, footer * is_open, legend)
    )


def pick_task(task: Task) -> PickTask:
    """The task as the player's judge takes it."""
    if isinstance(task, FindTailChange):
        return PickTask("tail", owner=task.owner, at=task.at)
    if isinstance(task, FindLayer):
        return PickTask("layer", layer=task.depth + 1, peeled=task.position)
    return PickTask("improvement")


def _pictures(stage: Stage, highlight: Highlight) -> tuple[dict[str, Picture], tuple[Row, ...]]:
    task, pictures = stage.task, {"conflicts": stage.conflicts(highlight)}
    if isinstance(task, FindLayer):
        return pictures, (_CONFLICTS,)
    cards = partial(CardsFigure, task.graph, stage.shown)
    if isinstance(task, FindTailChange):
        return {**pictures, "sets": cards().show(highlight)}, (_CONFLICTS, Row((_SETS,), 0.7))
    pictures |= {"sets": cards(HALF).show(highlight), "auxiliary": stage.auxiliary.show(highlight)}
    if shows_everything(pictures["sets"], stage.shown):
        return pictures, (_CONFLICTS, Row((_SETS, _AUXILIARY)))
    pictures["sets"] = cards(complex(WIDE.real, HALF.imag)).show(highlight)
    return pictures, (_CONFLICTS, Row((Panel({**_SETS.tabs, **_AUXILIARY.tabs}),)))


def highlight_for(
    task: Task,
    picked: tuple[str, ...] = (),
    verdict: Grade | None = None,
    lit: tuple[str, ...] = (),
) -> Highlight:
    if verdict and verdict.step:
        return highlight_of(verdict.step)
    met = task.graph.neighbors(*picked)
    roles: dict[str, NodeRole]
    if isinstance(task, FindTailChange):
        roles = {task.owner: "entering", **dict.fromkeys(picked, "tail-in")}
        roles |= dict.fromkeys(met, "tail-out")
        lit += (task.at,)
    else:
        if isinstance(task, FindLayer):
            met = task.partners(picked) if verdict and verdict.right else ()
        roles = {**dict.fromkeys(picked, "entering"), **dict.fromkeys(met, "leaving")}
    if verdict is None:
        return Highlight(roles, lit)
    if verdict.clash:
        roles |= dict.fromkeys(verdict.clash, "clash")
        return Highlight(roles, clashes=(verdict.clash,))
    return Highlight(roles, verdict.blamed)


def wording(task: Task) -> dict[str, str]:
    """What the roles mean in this kind of task, for the legend."""
    if isinstance(task, FindTailChange):
        return {"node:entering": "to become an edge"}
    if isinstance(task, FindLayer):
        return {
            "node:packed": "in A",
            "node:outside": "in B",
            "node:entering": f"picked for {task.symbol}",
            "node:leaving": f"in {task.symbol.replace('B', 'A')}",
            "edge:entering": "the one neighbor left",
            "edge:null": "conflict with a set that is peeled off",
        }
    return {"edge:entering": "exchange"}


def _status(attempt: Attempt) -> str:
    task = attempt.task
    return "" if isinstance(task, FindLayer) else f"A packing of size {len(task.packing):,}"


def _question(attempt: Attempt) -> str:
    return attempt.task.question + (f" Hint: {attempt.hint_text}" if attempt.hints else "")


def _caption(attempt: Attempt) -> str:
    verdict = attempt.verdict
    if verdict is None and not attempt.task.instance.sets:
        return "There are no sets yet. Add some on the Instance page, or choose another task."
    if verdict is None and not attempt.task.graph.outside and not attempt.hints:
        return "Every set is packed, so there is none left to pick."
    if verdict is None:
        return _question(attempt)
    if verdict.right is None:
        return f"Undecided. {verdict.text}"
    if not verdict.right:
        return f"Not yet. {verdict.text}"
    credit = "Right." if attempt.credits[-1] else "Right, but it was shown, so it earns no credit."
    return f"{credit} {verdict.text}"


class _LayersSoFar(LayersFigure):
    """The sets that are peeled off step back."""

    slot = ConflictsFigure.slot
    title = "Conflict graph G(A,B)"

    def __init__(self, task: FindLayer, shown: Sequence[str], room: complex) -> None:
        groups = layer_groups(task.graph, task.layering, shown, task.depth)
        # A picture narrower than its panel is drawn with larger labels.
        width = min(room.real, max(HALF.real, 1.5 * width_needed(*groups, paired=True)))
        super().__init__(task.graph, task.layering, shown, task.depth, complex(width, HALF.imag))
        self._gone = set(task.position)

    def draw(self, highlight: Highlight, room: complex) -> Picture:
        picture, gone = super().draw(highlight, room), self._gone
        nodes = (node._replace(faded=node.id in gone) for node in picture.nodes)
        edges = (
            edge._replace(role="null") if {edge.source, edge.target} & gone else edge
            for edge in picture.edges
        )
        note = f"{picture.note}; the pale sets are peeled off" if gone else picture.note
        return replace(picture, nodes=tuple(nodes), edges=tuple(edges), note=note)


def _zigzag(vertices: list[str]) -> Placement:
    """Two even rows leave more room for many edges among few vertices than a free layout does."""
    stride = HALF.real / max((len(vertices) + 1) // 2, 1)
    rows = (0.22 * HALF.imag, 0.78 * HALF.imag)
    places = {
        name: complex(stride * (i // 2 + 0.5), rows[i % 2]) for i, name in enumerate(vertices)
    }
    return Placement(places, HALF)
