"""The proof from the first layer to the ratio, one scene at a time."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ksp_core.analysis.ladder import mended_payment
from ksp_core.analysis.layers import DEFAULT_EPSILON
from ksp_core.analysis.ledger import Ledger, draw_up_ledger
from ksp_core.analysis.matching import Match, ReadBack
from ksp_core.analysis.proof import Proof, follow_proof
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.model.prose import superscript
from ksp_core.scenes.highlight import Highlight, tips_for
from ksp_core.scenes.labels import told_apart
from ksp_core.scenes.ladder import stage
from ksp_core.scenes.ladder.beats import IMPROVEMENT, Count
from ksp_core.scenes.ladder.storyboard import SLOT as TOKENS
from ksp_core.scenes.pictures.closeup import Closeup
from ksp_core.scenes.proof import classes, multigraphs, narration, peeling
from ksp_core.scenes.proof.peeling import PeelingProgress, PeelingView
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard

LEGEND = {
    "node:packed": "in A",
    "node:outside": "in B",
    "node:slot": "empty slot",
    "edge:edge": "edge that remains",
    "edge:entering": "match, payment or improvement",
    "edge:tail": "walk, or tail change",
}
_TABS = {
    "graph": peeling.TITLE,
    "classes": classes.TITLE,
    "multigraphs": multigraphs.TITLE,
    TOKENS: stage.TITLE,
    "improvement": "Improvement",
}
#: Of more layers, searches, vertices in a search or tail changes, this many get scenes.
_MOST_PLAYED = 16
_ALWAYS_SHOWN = ("tail-edges", "mended-edges", "mended")
#: How the beats of the count of tokens begin, since some share a name with a line of the ledger.
_COUNTING = "count: "


class _Shot(NamedTuple):
    beat: str
    caption: str
    slot: str
    picture: Picture
    main: bool = True
    question: str = ""


def proof_storyboard(
    instance: Instance,
    packing: Iterable[str],
    reference: Iterable[str],
    epsilon: float = DEFAULT_EPSILON,
    doubt: str = "",
) -> Storyboard:
    """The proof for `packing` (A) against `reference` (B). `doubt` says why B may be poor."""
    proof = follow_proof(instance, packing, reference, epsilon)
    return storyboard_of(proof, draw_up_ledger(proof), doubt)


def storyboard_of(proof: Proof, ledger: Ledger, doubt: str = "") -> Storyboard:
    """A scene that shows a line of the ledger, or what it reveals, has that line's key as beat."""
    instance, layering, view = proof.instance, proof.layering, PeelingView(proof)
    chapters = {"Layers": list(_layers(proof, view, doubt))}
    if layering.b:
        sorted_view = classes.ClassesView(proof)
        chapters |= {
            "Matching": list(_matching(proof, view)),
            "Tails": list(_tails(proof, view)),
            "Classes": list(_classes(proof, sorted_view)),
            "Counting": list(_counting(proof)),
            "Ledger": list(_ledger(proof, ledger, sorted_view)),
        }
    shots: list[_Shot] = []
    shortcuts = {}
    for name, chapter in chapters.items():
        if chapter and layering.b:
            shortcuts[name] = len(shots)
        shots += chapter
    slots = [shot.slot for shot in shots]
    if "improvement" in slots:
        shortcuts["Failed premise"] = slots.index("improvement")
    # A lesson with a reference packing is about the proof for that packing.
    as_in_lesson = set(instance.reference or ()) == {*layering.B, *layering.shared}
    board = Storyboard(
        f"{instance.name or 'Instance'}: the proof",
        tuple(_scenes(shots, narration.sizes(layering))),
        (Row((Panel({slot: title for slot, title in _TABS.items() if slot in slots}),)),),
        tips=tips_for(instance, (shot.picture for shot in shots)),
        footer=instance.watch_for if as_in_lesson else "",
        legend=LEGEND,
        shortcuts=shortcuts,
    )
    return told_apart(board)


def revealed_at(proof: Proof, ledger: Ledger, scene: Scene) -> Improvement | None:
    """The improvement that a scene of the proof's storyboard draws, if it draws one."""
    if scene.beat == _COUNTING + IMPROVEMENT and (obstacle := mended_payment(proof).obstacle):
        return obstacle.improvement
    return ledger.failures[scene.beat].improvement if scene.focus == "improvement" else None


def _scenes(shots: Sequence[_Shot], status: str) -> Iterator[Scene]:
    """A tab that a scene is not about shows its latest picture, or else its first."""
    pictures = {shot.slot: shot.picture for shot in reversed(shots)}
    step = 0
    for beat, caption, slot, picture, main, question in shots:
        pictures = {**pictures, slot: picture}
        scene = Scene(step, beat, caption, pictures, main, status=status, question=question)
        yield replace(scene, front=(slot,), focus=slot)
        step += main


def _layers(proof: Proof, view: PeelingView, doubt: str) -> Iterator[_Shot]:
    layering, count = proof.layering, len(proof.layering.layers)
    played = [j for j in range(1, count + 1) if j < _MOST_PLAYED or j == count]
    # On a large instance, start where one set of the deepest layer shows the whole descent.
    descent = layering.freeing(layering.layers[played[-1] - 1].A[:1]) if played else {}
    focus = [name for pair in descent.items() for name in pair] if count <= _MOST_PLAYED else []
    yield _Shot(
        "start",
        narration.opening(layering, doubt),
        "graph",
        view.picture(PeelingProgress(), focus=focus),
    )
    for j in played:
        layer = layering.layers[j - 1]
        first = next((name for name in focus if name in layer.B), layer.B[0])
        highlight = Highlight(lit={*layer.B, *layer.A})
        picture = view.picture(PeelingProgress(j), highlight, (first, layering.own_neighbor(first)))
        question = f"Which sets of B have exactly one neighbor left, and form B₁{superscript(j)}?"
        yield _Shot(f"layer {j}", narration.layer(layering, j), "graph", picture, True, question)
    if layering.b and layering.stop == "empty":
        picture = view.picture(PeelingProgress(count))
        yield _Shot("no further layer", narration.no_further_layer(layering), "graph", picture)


def _matching(proof: Proof, view: PeelingView) -> Iterator[_Shot]:
    if not proof.matches:
        return
    peeled = len(proof.layering.layers)
    picture = view.picture(PeelingProgress(peeled, ()))
    yield _Shot("surplus edges", narration.surplus_edges(proof.layering), "graph", picture)
    for done, match in enumerate(proof.matches[:_MOST_PLAYED]):
        yield from _search(proof, view, match, proof.matches[:done])
    picture = view.picture(PeelingProgress(peeled, proof.matches))
    yield _Shot("matched", narration.tally(proof, _MOST_PLAYED), "graph", picture)


def _search(
    proof: Proof, view: PeelingView, match: Match, earlier: Sequence[Match]
) -> Iterator[_Shot]:
    layering, last = proof.layering, match.visits[-1]
    target = [match.edge.set] if match.edge and match.edge.set else []
    # A question is asked over the scene before its answer, which must show what it is about.
    picture = view.picture(
        PeelingProgress(len(layering.layers), earlier),
        Highlight(lit=[match.set]),
        [match.set, match.visits[0].at],
    )
    yield _Shot("next search", narration.next_search(match), "graph", picture, main=False)
    for visit in (*match.visits[:-1][:_MOST_PLAYED], last):
        route, is_last = match.route_to(visit), visit == last
        progress = PeelingProgress(len(layering.layers), [*earlier, *[match] * is_last], route)
        lit = [visit.at, *target * is_last, match.set]
        walk = [name for stop in reversed(route) for name in (stop.at, stop.via)]
        picture = view.picture(progress, Highlight(lit=lit), lit + walk)
        caption = narration.search_step(layering, match, visit)
        question = f"Which surplus edge will {match.set} get?" * (visit.before is None)
        yield _Shot("search", caption, "graph", picture, is_last, question)


def _tails(proof: Proof, view: PeelingView) -> Iterator[_Shot]:
    if not proof.matches:
        return
    peeled = len(proof.layering.layers)
    matches = {match.set: match for match in proof.matches}
    for tail in islice(proof.read_backs, _MOST_PLAYED):
        highlight = _tail_highlight([tail])
        progress = PeelingProgress(peeled, [matches[tail.matched]])
        focus = [tail.set, tail.change.at, *highlight.roles]
        picture = view.picture(progress, Highlight(lit=focus[:2]), focus)
        yield _Shot("matched edge", narration.next_read_back(tail), "graph", picture, main=False)
        picture = view.picture(progress, highlight, focus)
        question = f"Which even exchange frees {tail.set} from {tail.change.at}?"
        yield _Shot("tail change", narration.read_back(tail), "graph", picture, True, question)
    progress = PeelingProgress(peeled, [matches[tail.matched] for tail in proof.tails])
    picture = view.picture(progress, _tail_highlight(proof.tails))
    yield _Shot("Corollary 1", narration.collection(proof), "graph", picture)


def _tail_highlight(tails: Sequence[ReadBack]) -> Highlight:
    roles: dict[str, NodeRole] = {}
    for tail in tails:
        roles |= dict.fromkeys(tail.change.add, "tail-in")
        roles |= dict.fromkeys(tail.change.remove, "tail-out")
    return Highlight(roles, {tail.set for tail in tails}, fades=bool(tails))


def _classes(proof: Proof, view: classes.ClassesView) -> Iterator[_Shot]:
    for symbol, names in proof.classes.items():
        if names:
            caption = narration.one_class(symbol, names)
            yield _Shot(symbol, caption, "classes", view.picture(names), main=False)
    yield _Shot("classes", narration.classes(proof), "classes", view.picture())
    picture = multigraphs.multigraphs_picture(proof)
    yield _Shot("multigraphs", narration.multigraphs(proof), "multigraphs", picture)


def _counting(proof: Proof) -> Iterator[_Shot]:
    for name, caption, picture, question in Count(mended_payment(proof)).beats():
        yield _Shot(f"{_COUNTING}{name}", caption, TOKENS, picture, True, question)


def _ledger(proof: Proof, ledger: Ledger, view: classes.ClassesView) -> Iterator[_Shot]:
    """The left and right keys stop only at the lines that fail, and at the slip and its repair."""
    for line in ledger.lines:
        failure = ledger.failures.get(line.key)
        main = bool(failure) or line.key in _ALWAYS_SHOWN
        step = failure.improvement if failure else None
        picture = view.picture(step.add if step else line.left.sets, (line.symbols, line.numbers))
        yield _Shot(line.key, narration.ledger_line(line, failure), "classes", picture, main)
        if failure and step:
            picture = Closeup(proof.instance, step).picture()
            question = f"{failure.explanation} Which improvement does that give?"
            caption = f"{failure.explanation} {narration.revealed(step)}"
            yield _Shot(line.key, caption, "improvement", picture, True, question)
    last = ledger.lines[-1]
    picture = view.picture(formulas=(last.symbols, last.totals))
    yield _Shot("conclusion", ledger.conclusion, "classes", picture)
