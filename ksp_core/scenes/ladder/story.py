"""A count of tokens, beat by beat: the rungs of the ladder, or the paper's own count."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ksp_core.analysis.ladder import RUNGS, Gift, Obstacle, Payment, collected
from ksp_core.model.improvement import TailChange
from ksp_core.model.prose import counted
from ksp_core.scenes.highlight import highlight_of, tail_roles
from ksp_core.scenes.ladder import captions
from ksp_core.scenes.ladder.tokens import Paid, TokensFigure
from ksp_core.scenes.roles import NodeRole
from ksp_core.scenes.scene import Storyboard
from ksp_core.scenes.story import Story

#: Rounds of peeling after these many are played as one.
_ROUNDS_PLAYED = 2
_LEGEND = {
    "node:packed": "in A",
    "node:outside": "in B",
    "node:tail-out": "peeled, in A",
    "node:tail-in": "peeled, in B",
    "node:slot": "empty slot",
    "edge:entering": "payment, or improvement",
}


def ladder_storyboard(payments: Sequence[Payment], doubt: str = "") -> Storyboard:
    """These rungs in turn, up to the first whose premise fails.

    A rung ends on the beat "ratio", or on "improvement" if its premise fails. `doubt` says why B
    may be a poor rival.

    >>> from ksp_core import Instance
    >>> from ksp_core.analysis.ladder import climb
    >>> payment, *_ = climb(Instance({"a": (1, 2, 3), "x": (1,), "y": (2,)}), "a", "xy")
    >>> [scene.beat for scene in ladder_storyboard([payment]).scenes]
    ['packings', 'conflicts', 'tokens', 'slots', 'send', 'arrive', 'count', 'ratio']
    """
    first, *higher = payments[: sum(payment.holds for payment in payments) + 1]
    instance, sides = first.sides.instance, first.sides
    subject = "The ladder" if higher else f"Rung {RUNGS[first.rung].ratio}"
    title = f"{subject} on “{instance.name}”" if instance.name else subject
    story = Story(title, instance, legend=_LEGEND)
    story.status = f"a = {len(sides.A):,}, b = {sides.b:,}, k = {sides.k}"
    if not sides.b:
        picture = TokensFigure.message("There is nothing to count.")
        story.say("packings", captions.nothing_to_count(sides, doubt), picture)
        return story.storyboard()
    if higher:
        story.shortcut(f"Rung {RUNGS[first.rung].ratio}")
    figure = TokensFigure(first)
    _packings(story, figure, doubt)
    tell_count(story, figure)
    for payment in higher:
        ratio = RUNGS[payment.rung].ratio
        story.shortcut(f"Rung {ratio}")
        tell_count(story, TokensFigure(payment), f"The next rung aims at the ratio {ratio}. ")
    return story.storyboard()


def tell_count(story: Story, figure: TokensFigure, opening: str = "") -> None:
    """From the tokens to the ratio, or to the improvement that is in the way."""
    payment = figure.payment
    story.say("tokens", opening + captions.tokens(payment), figure.show(Paid(slots=False)))
    caption = (
        f"Each set of B gets {counted(payment.price, 'slot')}. If A's tokens can fill "
        "them all, there are no more slots than tokens, and that limits the size of B."
    )
    story.say("slots", caption, figure.show(Paid()))
    paid = _partners(story, figure) if payment.rounds else Paid()
    if payment.given("conflict"):
        paid = _conflicts(story, figure, paid)
    if payment.obstacle:
        _breakdown(story, figure, paid, payment.obstacle)
        return
    _spare_tokens(story, figure, paid)
    question = "What do the filled slots tell us about the sizes of A and B?"
    slots = "slots that must be filled" if payment.excused else "slots"
    caption = (
        f"Now compare all tokens with all {slots}: {captions.verdict(payment)} Each of those slots "
        f"got a token of its own, so {payment.slots:,} ≤ {payment.tokens:,}."
    )
    story.say("count", caption, figure.show(Paid(lined_up=True)), question=question)
    picture = figure.show(Paid(lined_up=True, headings=captions.formulas(payment)))
    question = "With a sets in A and b in B, what is the bound on b/a?"
    story.say("ratio", captions.ratio(payment), picture, question=question)


def _packings(story: Story, figure: TokensFigure, doubt: str) -> None:
    payment, sides, k = figure.payment, figure.payment.sides, figure.payment.sides.k
    bare = Paid(tokens=False, slots=False)
    story.say("packings", captions.packings(payment, doubt), figure.show(bare))
    busiest = max(figure.side_a, key=sides.degree, default=None)
    if busiest and payment.price < 3:  # the higher rungs have enough beats without it
        caption = (
            f"{busiest} has {counted(sides.degree(busiest), 'conflict')}. No set of A can "
            f"have more than k = {k}: it has at most {counted(k, 'element')}, and each lies in at "
            "most one set of B, because those do not overlap."
        )
        met: dict[str, NodeRole] = dict.fromkeys(sides.neighbors[busiest], "outside")
        picture = figure.show(replace(bare, roles=met, lit=[busiest], fades=True))
        story.say("conflicts", caption, picture)


def _partners(story: Story, figure: TokensFigure) -> Paid:
    payment, rounds = figure.payment, figure.payment.rounds
    first, is_rung = {*rounds[0]}, payment.rung in RUNGS
    story.say(
        "partners",
        captions.partners(payment, figure.shown),
        figure.show(Paid(moving=first, arrows=first)),
        question="Which sets of B meet a single set of A?" if is_rung else "",
    )
    if not is_rung:  # the paper's partners stay, and go on to pay along their conflicts
        return Paid(_partner_roles(first), arrived=first)
    paid = Paid()
    played = [[pairs] for pairs in rounds[:_ROUNDS_PLAYED]] + [[*rounds[_ROUNDS_PLAYED:]]]
    for earlier, together in enumerate(filter(None, played)):
        pairs = [gift for pairs in together for gift in pairs]
        roles = {**paid.roles, **_partner_roles(pairs)}
        paid = Paid(roles, arrived={*paid.arrived, *pairs}, peeled=roles)
        story.say(
            f"peel {earlier + 1}",
            captions.peeled(pairs, earlier, len(together), figure.shown),
            figure.show(replace(paid, arrows={*pairs} if earlier else ())),
        )
    return paid


def _conflicts(story: Story, figure: TokensFigure, paid: Paid) -> Paid:
    payment, gifts = figure.payment, {*figure.payment.given("conflict")}
    if payment.rung not in RUNGS:
        used = {(gift.giver, gift.taker) for gift in gifts}
        takers = {gift.taker for gift in gifts}
        conflicts = {(met, name) for name in takers for met in payment.sides.neighbors[name]}
        paid = replace(paid, closed=conflicts - used)
    caption = captions.send(payment, len(paid.closed))
    story.say("send", caption, figure.show(replace(paid, moving=gifts)))
    paid = replace(paid, arrived={*paid.arrived, *gifts})
    tokens = collected(paid.arrived)
    short = [name for name in payment.sides.B if tokens[name] < payment.price]
    story.say(
        "arrive",
        captions.arrived(payment, short, max(tokens.values()) > payment.price, figure.shown),
        figure.show(replace(paid, lit={*short})),
        question="Which sets of B will still be short?",
    )
    return paid


def _spare_tokens(story: Story, figure: TokensFigure, paid: Paid) -> None:
    payment = figure.payment
    if nulls := {*payment.given("null")}:
        picture = figure.show(replace(paid, moving=nulls, arrows=nulls))
        story.say("null edges", captions.null_edges(payment, figure.shown), picture)
    if not (gifts := {*payment.given("owner")}):
        return
    paid = replace(paid, arrived={*paid.arrived, *nulls})
    if as_edges := payment.price > 2:
        story.say("edges", captions.as_edges(payment), figure.show(replace(paid, as_edges=True)))
    story.say(
        "owners",
        captions.owners(payment),
        figure.show(replace(paid, moving=gifts, arrows=gifts, as_edges=as_edges)),
        question="Which set of A should send a spare token to which short set?",
    )
    paid = replace(paid, arrived={*paid.arrived, *gifts}, arrows=gifts, lit={*payment.excused})
    story.say("filled", captions.filled(payment, figure.shown), figure.show(paid))


def _breakdown(story: Story, figure: TokensFigure, paid: Paid, obstacle: Obstacle) -> None:
    payment = figure.payment
    if obstacle.cause == "binocular":
        paid = replace(paid, as_edges=True)
        story.say("edges", captions.as_edges(payment), figure.show(paid))
    neighbors = payment.sides.neighbors
    ends = {end for name in obstacle.sets for end in payment.edges.get(name, neighbors[name])}
    roles: dict[str, NodeRole] = dict.fromkeys(ends, "packed")
    roles |= _partner_roles(gift for gift in payment.given("partner") if gift.giver in ends)
    picture = figure.show(replace(paid, roles=roles, lit={*obstacle.sets}, fades=True, peeled=()))
    story.say("obstacle", captions.obstacle(payment, obstacle, figure.shown), picture)
    roles = dict(highlight_of(obstacle.improvement).roles)
    story.say(
        "improvement",
        captions.improvement(payment, obstacle, figure.shown),
        figure.show(Paid(roles, fades=True, tokens=False, slots=False)),
        question="Which sets would you exchange to make A larger?",
        offers=obstacle.improvement.add,
    )


def _partner_roles(pairs: Iterable[Gift]) -> dict[str, NodeRole]:
    return tail_roles(TailChange(giver, (taker,), (giver,)) for giver, taker, *_ in pairs)
