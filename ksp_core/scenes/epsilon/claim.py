"""Claim 1, played: why a search needs paths, lollipops and cycles besides binoculars."""

from collections.abc import Sequence
from dataclasses import replace

from ksp_core.analysis.epsilon.claim import Claim1, Opening
from ksp_core.analysis.proof import Proof
from ksp_core.model.improvement import PatternEdge
from ksp_core.model.prose import counted, listed
from ksp_core.model.shapes import BINOCULARS
from ksp_core.scenes.epsilon.rivals import MOST_SETS, AsEdges, RivalsFigure, exchanged
from ksp_core.scenes.figure import message_picture
from ksp_core.scenes.highlight import highlight_of, tail_roles
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Picture, Storyboard
from ksp_core.scenes.story import Story, one_panel

_TITLE = "Claim 1"
_BEFORE, _AFTER = "Before the trade, as the search sees it", "After the trade, as the proof sees it"
_LEGEND = {
    "node:tail-in": "traded in",
    "node:tail-out": "traded out",
    "edge:edge": "outside set, as an edge",
    "edge:entering": "pattern",
}
_LOOKS = {"path": "a path", "lollipop": "a cycle with a stick, a lollipop", "cycle": "one cycle"}


def claim_storyboard(proof: Proof, claim: Claim1 | None) -> Storyboard:
    """`claim` is what `follow_claim` gives for this proof."""
    title = f"{proof.instance.name or 'Instance'}: {_TITLE}"
    story = Story(title, proof.instance, one_panel({RivalsFigure.slot: ""}), _LEGEND)
    if claim:
        _follow(story, proof, claim)
    else:
        caption = (
            "After the proof's tail changes, the edges and loops nowhere outnumber their ends. "
            "There is no binocular, so Claim 1 has nothing to turn. "
            "Choose an example, or another A."
        )
        story.say("none", caption, message_picture(_TITLE, "There is no binocular here."))
    return story.storyboard()


def _follow(story: Story, proof: Proof, claim: Claim1) -> None:
    graph, step, edges = proof.graph, claim.step, claim.binocular.edges
    in_play = {*step.add, *_traded_in(claim), *(edge.set for edge in edges)}
    owners = {tail.set for tail in claim.tails} - in_play
    rivals = proof.instance.in_order(in_play | owners)
    if len(rivals) + len(graph.neighbors(*rivals)) > MOST_SETS:
        caption = f"A binocular of {len(edges)} edges is left. {_verdict(claim)}"
        picture = message_picture(_TITLE, "It has too many sets to draw.")
        story.say("large", caption, picture, offers=step.add)
        return
    figure = RivalsFigure(proof, rivals)
    caption = (
        "The boxes are packed sets. The others belong to a rival packing B, and a line joins "
        "two sets that overlap. The proof finds a gain here. Will the search find it too?"
    )
    story.say("conflicts", caption, figure.show(AsEdges(title=_BEFORE)))
    # These are drawn only to show what a trade was made for.
    aside = owners | {*graph.neighbors(*owners)} - {*graph.neighbors(*in_play)}
    _as_the_proof_sees_it(story, figure, claim, aside)
    _as_the_search_sees_it(story, figure, claim, aside)
    story.say("result", _verdict(claim), figure.show(exchanged("The gain", step)), offers=step.add)


def _as_the_proof_sees_it(
    story: Story, figure: RivalsFigure, claim: Claim1, aside: set[str]
) -> None:
    binocular, edges = claim.binocular, claim.binocular.edges
    if claim.tails:
        freed = [f"{tail.set} from {tail.change.at}" for tail in claim.tails]
        caption = (
            f"The proof first trades {listed(_traded_out(claim))} for {listed(_traded_in(claim))}. "
            f"That gains nothing and loses nothing, but it frees {listed(freed)}. Such an "
            "even trade is a tail change."
        )
        story.say("trade", caption, figure.show(AsEdges(_roles(claim, ()), title=_BEFORE)))
    gone = {*_traded_in(claim), *_traded_out(claim), *aside}
    caption = "Keep only the sets that matter now. Draw" if gone else "Draw"
    caption += " each set as an edge between the two boxes that it meets, or a loop on the one."
    for opening in claim.openings:
        caption += f" {opening.edge.set} has lost {opening.edge.ends[1]}, and is now a loop."
    multigraph = AsEdges(pattern=edges, absent=gone, title=_AFTER)
    story.say("edges", caption, figure.show(multigraph))
    caption = (
        f"{len(edges)} edges on {counted(len(binocular.vertices), 'vertex', 'vertices')}: "
        f"one set more would go in than out. This is a binocular (a {binocular.shape}), and "
        "the paper calls this picture Gᴀ₂."
    )
    story.say("binocular", caption, figure.show(replace(multigraph, roles=_roles(claim, edges))))


def _as_the_search_sees_it(
    story: Story, figure: RivalsFigure, claim: Claim1, aside: set[str]
) -> None:
    pattern = {edge.set: edge for edge in claim.binocular.edges}

    def so_far(*lit: str) -> Picture:
        edges = tuple(pattern.values())
        roles = _roles(claim, edges)
        return figure.show(AsEdges(roles, lit, fades=True, pattern=edges, title=_BEFORE))

    if traded_out := _traded_out(claim):
        caption = (
            "But the search does not know B, and has made no trade. Its picture, Gᴀ, still has "
            f"{listed(traded_out)}."
        )
        story.say("back", caption, so_far(*traded_out))
    for opening in claim.openings:
        name, (near, far) = opening.edge.set, opening.edge.ends
        pattern[name] = opening.edge
        caption = f"So {name} is no loop there: it opens into an edge from {near} to {far}."
        question = f"What becomes of the loop {name}?"
        story.say(f"open {name}", caption, so_far(name), question=question)
        if walk := {edge.set: edge for edge in opening.walk}:
            pattern |= walk
            story.say(f"walk {name}", _walking(opening), so_far(*walk))
    step = claim.step
    if claim.objection or step.kind in BINOCULARS:
        return
    vertices = {end for edge in step.pattern for end in edge.ends}
    caption = (
        f"The binocular has become {_LOOKS[step.kind]}: {len(step.pattern)} edges on "
        f"{len(vertices)} vertices. That looks like no gain, and a search for binoculars alone "
        "would pass it by."
    )
    alone = AsEdges(
        highlight_of(step, tails=()).roles,
        fades=True,
        pattern=[replace(edge, tails=()) for edge in step.pattern],
        absent={*_traded_in(claim), *traded_out} - vertices | aside,
        title=_BEFORE,
    )
    story.say("shape", caption, figure.show(alone))
    twice = [name for tail in step.tails for name in tail.remove if name in vertices]
    caption = (
        f"Yet the trade comes with it, and that pays for {listed(twice)} already. So the "
        f"{len(step.pattern)} edges need only make up for the other "
        f"{counted(len(vertices) - len(twice), 'vertex', 'vertices')}."
    )
    story.say("overlap", caption, so_far(*twice), question="Where is the gain?")


def _traded_in(claim: Claim1) -> list[str]:
    return [name for tail in claim.tails for name in tail.change.add]


def _traded_out(claim: Claim1) -> list[str]:
    return [name for tail in claim.tails for name in tail.change.remove]


def _roles(claim: Claim1, pattern: Sequence[PatternEdge]) -> dict[str, NodeRole]:
    roles: dict[str, NodeRole] = {end: "leaving" for edge in pattern for end in edge.ends}
    roles |= tail_roles(tail.change for tail in claim.tails)
    return roles | dict.fromkeys((edge.set for edge in pattern), "entering")


def _walking(opening: Opening) -> str:
    *path, loop = (edge.set for edge in opening.walk)
    way = f"along {listed(path)} " if path else ""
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
