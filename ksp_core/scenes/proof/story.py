"""The proof from the first layer to the ratio, one scene at a time."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from ksp_core.analysis.formulas import ProofTerm
from ksp_core.analysis.ledger import Ledger
from ksp_core.analysis.matching import Match, ReadBack
from ksp_core.analysis.proof import Proof, written
from ksp_core.model.improvement import Improvement
from ksp_core.model.prose import counted, listed, superscript
from ksp_core.scenes.highlight import tail_roles
from ksp_core.scenes.ladder.story import tell_count
from ksp_core.scenes.ladder.tokens import TokensFigure
from ksp_core.scenes.pictures.closeup import closeup_of
from ksp_core.scenes.proof import captions
from ksp_core.scenes.proof.figures import (
    MULTIGRAPHS,
    ClassesFigure,
    Counted,
    Peeled,
    PeelingFigure,
    multigraphs_picture,
)
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.story import Story, one_panel

_LEGEND = {
    "node:packed": "in A",
    "node:outside": "in B",
    "node:slot": "empty slot",
    "edge:edge": "edge that remains",
    "edge:entering": "match, payment or improvement",
    "edge:tail": "walk, or tail change",
}
_TABS = {
    "graph": PeelingFigure.title,
    "classes": ClassesFigure.title,
    "multigraphs": MULTIGRAPHS,
    "tokens": TokensFigure.title,
    "improvement": "Improvement",
}
#: Of more layers, searches, vertices in a search or tail changes, this many get scenes.
_MOST_PLAYED = 16
_ALWAYS_SHOWN = ("tail-edges", "mended-edges", "mended")
#: The room for a picture beside the ledger.
_COLUMN = complex(610, 400)


def proof_storyboard(proof: Proof, ledger: Ledger, doubt: str = "") -> Storyboard:
    """A scene that shows a line of the ledger, or what it reveals, has that line's key as beat.

    `doubt` says why B may be a poor rival.
    """
    instance, layering = proof.instance, proof.layering
    story = Story(f"{instance.name or 'Instance'}: the proof", instance, one_panel(_TABS), _LEGEND)
    story.status = captions.sizes(layering)
    # A lesson with a reference packing is about the proof for that packing.
    if set(instance.reference or ()) == {*layering.B, *layering.shared}:
        story.footer = instance.watch_for
    graph = PeelingFigure(proof)
    _layers(story, proof, graph, doubt)
    if proof.matches:
        _matching(story, proof, graph)
        _tails(story, proof, graph)
    if layering.b:
        sorted_sets = ClassesFigure(proof)
        _classes(story, proof, sorted_sets)
        _counting(story, ledger)
        _ledger(story, proof, ledger, sorted_sets)
    return story.storyboard()


def ledger_storyboard(
    proof: Proof, ledger: Ledger, subject: ProofTerm | Improvement | None
) -> Storyboard:
    """One scene for beside the ledger: what a term counts, an improvement, or the conclusion."""
    sorted_sets = ClassesFigure(proof, _COLUMN)
    if isinstance(subject, Improvement):
        caption, picture = captions.revealed(subject), closeup_of(proof.instance, subject)
    elif subject:
        caption = f"{subject.symbol} = {subject.value:,} counts {subject.meaning}: "
        caption += f"{listed(subject.sets, 10)}."
        picture = sorted_sets.show(Counted(lit=subject.sets))
    else:
        caption, picture = ledger.conclusion, sorted_sets.show(Counted())
    story = Story(f"{proof.instance.name or 'Instance'}: the ledger", proof.instance)
    story.legend = _LEGEND | {"edge:entering": "improvement", "edge:tail": "tail change"}
    story.status = captions.sizes(proof.layering)
    story.say("ledger", caption, picture.in_slot("spotlight"))
    return story.storyboard()


def _layers(story: Story, proof: Proof, graph: PeelingFigure, doubt: str) -> None:
    layering, count = proof.layering, len(proof.layering.layers)
    played = [j for j in range(1, count + 1) if j < _MOST_PLAYED or j == count]
    # On a large instance, start where one set of the deepest layer shows the whole descent.
    descent = layering.freeing(layering.layers[played[-1] - 1].A[:1]) if played else {}
    focus = [name for pair in descent.items() for name in pair] if count <= _MOST_PLAYED else []
    if layering.b:
        story.shortcut("Layers")
    story.say("start", captions.opening(layering, doubt), graph.show(Peeled(layers=0, focus=focus)))
    for j in played:
        layer = layering.layers[j - 1]
        first = next((name for name in focus if name in layer.B), layer.B[0])
        pair = first, layering.own_neighbor(first)
        story.say(
            f"layer {j}",
            captions.layer(layering, j),
            graph.show(Peeled(lit={*layer.B, *layer.A}, layers=j, focus=pair)),
            question="Which sets of B have exactly one neighbor left, and form "
            f"B₁{superscript(j)}?",
        )
    if layering.b and layering.stop == "empty":
        story.say("no further layer", captions.no_further_layer(layering), graph.show(Peeled()))


def _matching(story: Story, proof: Proof, graph: PeelingFigure) -> None:
    story.shortcut("Matching")
    caption = (
        f"A set of A with fewer than k = {proof.layering.k} lines gets a null edge for each that "
        "it lacks. A surplus edge is a null edge, or an edge that a set of B can give up and still "
        "keep two. Each set of B₁¹ now looks for one of its own."
    )
    story.say("surplus edges", caption, graph.show(Peeled(matches=())))
    for done, match in enumerate(proof.matches[:_MOST_PLAYED]):
        _search(story, proof, graph, match, proof.matches[:done])
    caption = captions.tally(proof, _MOST_PLAYED)
    story.say("matched", caption, graph.show(Peeled(matches=proof.matches)))


def _search(
    story: Story, proof: Proof, graph: PeelingFigure, match: Match, earlier: Sequence[Match]
) -> None:
    last = match.visits[-1]
    # A question is asked over the scene before its answer, which must show what it is about.
    start = [match.set, match.visits[0].at]
    picture = graph.show(Peeled(lit=[match.set], matches=earlier, focus=start))
    caption = f"It is the turn of {match.set}, from B₁¹, to look for a surplus edge."
    story.say("next search", caption, picture, main=False)
    for visit in (*match.visits[:-1][:_MOST_PLAYED], last):
        route, lit, matches = match.route_to(visit), [visit.at, match.set], earlier
        if visit == last:
            matches = [*earlier, match]
            if match.edge and match.edge.set:
                lit.insert(1, match.edge.set)
        focus = lit + [name for stop in reversed(route) for name in (stop.at, stop.via)]
        story.say(
            "search",
            captions.search_step(proof.layering, match, visit),
            graph.show(Peeled(lit=lit, matches=matches, route=route, focus=focus)),
            main=visit == last,
            question=f"Which surplus edge will {match.set} get?" if visit.before is None else "",
        )


def _tails(story: Story, proof: Proof, graph: PeelingFigure) -> None:
    match_of = {match.set: match for match in proof.matches}

    def traded(tails: Sequence[ReadBack]) -> Peeled:
        roles = tail_roles(tail.change for tail in tails)
        lit, matches = {tail.set for tail in tails}, [match_of[tail.matched] for tail in tails]
        return Peeled(roles, lit, fades=bool(tails), matches=matches)

    story.shortcut("Tails")
    for tail in islice(proof.read_backs, _MOST_PLAYED):
        after, ends = traded([tail]), [tail.set, tail.change.at]
        after = replace(after, focus=[*ends, *after.roles])
        before = replace(after, roles={}, lit=ends, fades=False)
        caption = f"{tail.matched} was matched to the edge between {tail.set} and {tail.change.at}."
        story.say("matched edge", caption, graph.show(before), main=False)
        question = f"Which even exchange frees {tail.set} from {tail.change.at}?"
        story.say("tail change", captions.read_back(tail), graph.show(after), question=question)
    story.say("Corollary 1", captions.collection(proof), graph.show(traded(proof.tails)))


def _classes(story: Story, proof: Proof, sorted_sets: ClassesFigure) -> None:
    story.shortcut("Classes")
    for symbol, names in proof.classes.items():
        if names:
            caption = captions.one_class(symbol, names)
            story.say(symbol, caption, sorted_sets.show(Counted(lit=names)), main=False)
    parts = (f"{len(names):,} in {written(key)}" for key, names in proof.classes.items() if names)
    caption = f"The classes split the {counted(proof.layering.b, 'set')} of B: {listed(parts, 10)}."
    story.say("classes", caption, sorted_sets.show(Counted()))
    edges, vertices = len(proof.reduced_edges), len(proof.reduced_vertices)
    caption = (
        f"Gᴀ₂ turns Bₙ and B₂¹ into loops, and B₂² and B₃² into edges: {edges:,} in all, "
        f"on {counted(vertices, 'vertex', 'vertices')}. The search sees Gᴀ instead, which keeps "
        "Aₜ. At the paper's sizes, a short binocular in Gᴀ₂ would give it an improvement."
    )
    story.say("multigraphs", caption, multigraphs_picture(proof).in_slot("multigraphs"))


def _counting(story: Story, ledger: Ledger) -> None:
    story.shortcut("Counting")
    story.prefix = "count: "  # some of its beats share a name with a line of the ledger
    tell_count(story, TokensFigure(ledger.payment))
    story.prefix = ""


def _ledger(story: Story, proof: Proof, ledger: Ledger, sorted_sets: ClassesFigure) -> None:
    """The left and right keys stop only at the lines that fail, and at the slip and its repair."""
    story.shortcut("Ledger")
    for line in ledger.lines:
        failure = ledger.failures.get(line.key)
        step = failure.improvement if failure else None
        lit = step.add if step else line.left.sets
        story.say(
            line.key,
            captions.ledger_line(line, failure),
            sorted_sets.show(Counted(lit=lit, formulas=(line.symbols, line.numbers))),
            main=bool(failure) or line.key in _ALWAYS_SHOWN,
        )
        if failure and step:
            story.shortcut("Failed premise")
            story.say(
                line.key,
                f"{failure.explanation} {captions.revealed(step)}",
                closeup_of(proof.instance, step).in_slot("improvement"),
                question=f"{failure.explanation} Which improvement does that give?",
                offers=step.add,
            )
    last = ledger.lines[-1]
    picture = sorted_sets.show(Counted(formulas=(last.symbols, last.totals)))
    story.say("conclusion", ledger.conclusion, picture)
