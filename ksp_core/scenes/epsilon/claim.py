"""Claim 1, played: why a search needs paths, lollipops and cycles besides binoculars."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ksp_core.analysis.epsilon.claim import Claim1, Opening, follow_claim
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted, listed
from ksp_core.model.shapes import BINOCULARS
from ksp_core.scenes.beat import Beat
from ksp_core.scenes.epsilon.film import film
from ksp_core.scenes.epsilon.sketch import MOST_SETS, Sketch, exchanged
from ksp_core.scenes.highlight import Highlight, highlight_of
from ksp_core.scenes.pictures.message import message_picture
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Storyboard

_TITLE = "Claim 1"
_BEFORE, _AFTER = "Before the trade, as the search sees it", "After the trade, as the proof sees it"
_LEGEND = {
    "node:tail-in": "traded in",
    "node:tail-out": "traded out",
    "edge:edge": "outside set, as an edge",
    "edge:entering": "pattern",
}
_LOOKS = {"path": "a path", "lollipop": "a cycle with a stick, a lollipop", "cycle": "one cycle"}


def claim_storyboard(proof: Proof) -> Storyboard:
    return film(_TITLE, proof.instance, _beats(proof, follow_claim(proof)), _LEGEND)


def _beats(proof: Proof, claim: Claim1 | None) -> Iterable[Beat]:
    if claim is None:
        caption = (
            "After the proof's tail changes, the edges and loops nowhere outnumber their ends. "
            "There is no binocular, so Claim 1 has nothing to turn. "
            "Choose an example, or another A."
        )
        return [Beat("none", caption, message_picture(_TITLE, "There is no binocular here."))]
    play = _Play(proof, claim)
    if len(play.rivals) + len(proof.graph.neighbors(*play.rivals)) > MOST_SETS:
        caption = f"A binocular of {len(claim.binocular.edges)} edges is left. {_verdict(claim)}"
        return [Beat("large", caption, message_picture(_TITLE, "It has too many sets to draw."))]
    return play.beats(Sketch(proof.layering, play.rivals))


class _Play:
    def __init__(self, proof: Proof, claim: Claim1) -> None:
        self.claim, self.met = claim, proof.layering.neighbors
        self.edges = claim.binocular.edges
        leaned_on = {name for edge in self.edges for name in self.met[edge.set]}
        self.tails = [tail for tail in proof.tails if leaned_on.intersection(tail.change.remove)]
        self.traded_in = [name for tail in self.tails for name in tail.change.add]
        self.traded_out = [name for tail in self.tails for name in tail.change.remove]
        names = {*claim.step.add, *self.traded_in, *(edge.set for edge in self.edges)}
        owners = {tail.set for tail in self.tails} - names
        self.rivals = proof.instance.in_order(names | owners)
        #: Drawn only to show what a trade was made for.
        self.aside = [
            *owners,
            *{*proof.graph.neighbors(*owners)} - {*proof.graph.neighbors(*names)},
        ]

    def beats(self, sketch: Sketch) -> Iterator[Beat]:
        yield Beat(
            "conflicts",
            "The boxes are packed sets. The others belong to a rival packing B, and a line joins "
            "two sets that overlap. The proof finds a gain here. Will the search find it too?",
            sketch.picture(_BEFORE),
        )
        yield from self._as_the_proof_sees_it(sketch)
        yield from self._as_the_search_sees_it(sketch)
        step = self.claim.step
        after = sketch.picture("The gain", exchanged(step.add, step.remove))
        yield Beat("result", _verdict(self.claim), after)

    def _as_the_proof_sees_it(self, sketch: Sketch) -> Iterator[Beat]:
        gone = [*self.traded_in, *self.traded_out, *self.aside]
        if self.tails:
            freed = [f"{tail.set} from {tail.change.at}" for tail in self.tails]
            yield Beat(
                "trade",
                f"The proof first trades {listed(self.traded_out)} for {listed(self.traded_in)}. "
                f"That gains nothing and loses nothing, but it frees {listed(freed)}. Such an "
                "even trade is a tail change.",
                sketch.picture(_BEFORE, self._highlight(())),
            )
        caption = "Keep only the sets that matter now. Draw" if gone else "Draw"
        caption += " each set as an edge between the two boxes that it meets, or a loop on the one."
        for opening in self.claim.openings:
            caption += f" {opening.edge.set} has lost {opening.edge.ends[1]}, and is now a loop."
        yield Beat("edges", caption, sketch.picture(_AFTER, edges=self.edges, without=gone))
        binocular = self.claim.binocular
        yield Beat(
            "binocular",
            f"{len(self.edges)} edges on {counted(len(binocular.vertices), 'vertex', 'vertices')}: "
            f"one set more would go in than out. This is a binocular (a {binocular.shape}), and "
            "the paper calls this picture Gᴀ₂.",
            sketch.picture(_AFTER, self._highlight(self.edges), self.edges, gone),
        )

    def _as_the_search_sees_it(self, sketch: Sketch) -> Iterator[Beat]:
        pattern = {edge.set: edge for edge in self.edges}

        def beat(name: str, caption: str, lit: Iterable[str], question: str = "") -> Beat:
            edges = tuple(pattern.values())
            highlight = replace(self._highlight(edges), lit=tuple(lit), fades=True)
            return Beat(name, caption, sketch.picture(_BEFORE, highlight, edges), question)

        if self.tails:
            caption = (
                "But the search does not know B, and has made no trade. Its picture, Gᴀ, still has "
                f"{listed(self.traded_out)}."
            )
            yield beat("back", caption, self.traded_out)
        for opening in self.claim.openings:
            name, (near, far) = opening.edge.set, opening.edge.ends
            pattern[name] = opening.edge
            caption = f"So {name} is no loop there: it opens into an edge from {near} to {far}."
            yield beat(f"open {name}", caption, [name], f"What becomes of the loop {name}?")
            if opening.walk:
                pattern |= {edge.set: edge for edge in opening.walk}
                walked = [edge.set for edge in opening.walk]
                yield beat(f"walk {name}", _walking(opening), walked)
        step = self.claim.step
        if self.claim.objection or step.kind in BINOCULARS:
            return
        vertices = dict.fromkeys(end for edge in step.pattern for end in edge.ends)
        caption = (
            f"The binocular has become {_LOOKS[step.kind]}: {len(step.pattern)} edges on "
            f"{len(vertices)} vertices. That looks like no gain, and a search for binoculars alone "
            "would pass it by."
        )
        plain = [replace(edge, tails=()) for edge in step.pattern]
        beside = [name for name in (*self.traded_in, *self.traded_out) if name not in vertices]
        beside += self.aside
        alone = sketch.picture(_BEFORE, highlight_of(step, tails=()), plain, beside)
        yield Beat("shape", caption, alone)
        twice = [name for tail in step.tails for name in tail.remove if name in vertices]
        caption = (
            f"Yet the trade comes with it, and that pays for {listed(twice)} already. So the "
            f"{len(step.pattern)} edges need only make up for the other "
            f"{counted(len(vertices) - len(twice), 'vertex', 'vertices')}."
        )
        yield beat("overlap", caption, twice, "Where is the gain?")

    def _highlight(self, pattern: Iterable[PatternEdge]) -> Highlight:
        pattern = tuple(pattern)
        roles: dict[str, NodeRole] = {end: "leaving" for edge in pattern for end in edge.ends}
        roles |= dict.fromkeys(self.traded_in, "tail-in")
        roles |= dict.fromkeys(self.traded_out, "tail-out")
        return Highlight(roles | dict.fromkeys((edge.set for edge in pattern), "entering"))


def _walking(opening: Opening) -> str:
    *path, loop = (edge.set for edge in opening.walk)
    way = f"along {listed(path)} " * bool(path)
    return (
        f"The trade at {opening.edge.ends[1]} was made for {opening.tail.set}, which is not in the "
        f"binocular. So the pattern goes on through the traded sets, {way}to a true loop: {loop}."
    )


def _verdict(claim: Claim1) -> str:
    step = claim.step
    count = f"{len(step.add)} sets go in and {len(step.remove)} out"
    if claim.objection:
        return (
            "The paper's argument does not cover this case, and the checker refuses its pattern "
            f"({claim.objection}). The gain is still there, as a plain swap: {count}."
        )
    moral = f"That is why the search looks for a {step.kind} too."
    if step.kind in BINOCULARS:
        moral = "It is still a binocular, so this case needs no new shape."
    return f"{count}, and the checker accepts it as a {step.kind}. {moral}"
