"""One count of tokens, beat by beat: a rung of the ladder, or the paper's count."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from ksp_core.analysis.ladder import Gift, Obstacle, Payment
from ksp_core.scenes.beat import Beat
from ksp_core.scenes.highlight import Highlight, highlight_of
from ksp_core.scenes.ladder.narration import Narrator
from ksp_core.scenes.ladder.stage import Moment, Stage, collected
from ksp_core.scenes.roles import NodeRole

#: The beat that ends a count whose premise fails.
IMPROVEMENT = "improvement"
#: Rounds of peeling after these many are played as one.
_ROUNDS_PLAYED = 2


class Count:
    """Plays a payment. Each beat starts from the tokens that the one before has moved."""

    def __init__(self, payment: Payment) -> None:
        self._payment, self._stage = payment, Stage(payment)
        self._say = Narrator(payment, self._stage.cast)
        self._now = Moment()

    def opening(self, doubt: str = "") -> Iterator[Beat]:
        """The two packings, before any token."""
        sides = self._payment.sides
        self._now = Moment(tokens=False, slots=False)
        yield self._beat("packings", self._say.packings(doubt))
        busiest = max(self._stage.cast.A, key=sides.degree, default=None)
        if busiest and self._payment.price < 3:  # the higher rungs have enough beats without it
            highlight = Highlight(
                dict.fromkeys(sides.neighbors[busiest], "outside"), [busiest], True
            )
            yield self._beat("conflicts", self._say.limit(busiest), highlight=highlight)

    def beats(self) -> Iterator[Beat]:
        payment, say = self._payment, self._say
        self._now = Moment()
        yield self._beat("tokens", say.tokens(), slots=False)
        yield self._beat("slots", say.slots())
        yield from self._partners()
        yield from self._conflicts()
        if payment.obstacle:
            yield from self._breakdown(payment.obstacle)
            return
        yield from self._spare_tokens()
        question = "What do the filled slots tell us about the sizes of A and B?"
        self._now = Moment(lined_up=True)
        yield self._beat("count", say.count(), question)
        question = "With a sets in A and b in B, what is the bound on b/a?"
        yield self._beat("ratio", say.ratio(), question, headings=say.formulas())

    def _partners(self) -> Iterator[Beat]:
        rounds, say = self._payment.rounds, self._say
        if not rounds:
            return
        first = rounds[0]
        question = "Which sets of B meet a single set of A?" * bool(say.rung)
        yield self._beat(
            "partners", say.partners(first), question, moving={*first}, arrows={*first}
        )
        if not say.rung:  # the paper's partners stay, and go on to pay along their conflicts
            self._pay(first)
            self._now = replace(self._now, highlight=Highlight(_partner_roles(first)))
            return
        played = [[pairs] for pairs in rounds[:_ROUNDS_PLAYED]] + [[*rounds[_ROUNDS_PLAYED:]]]
        for earlier, together in enumerate(filter(None, played)):
            pairs = tuple(gift for pairs in together for gift in pairs)
            self._pay(pairs)
            roles = {**self._now.highlight.roles, **_partner_roles(pairs)}
            self._now = replace(self._now, highlight=Highlight(roles), peeled=roles)
            caption = say.peeled(pairs, earlier, len(together))
            yield self._beat(f"peel {earlier + 1}", caption, arrows={*pairs} if earlier else ())

    def _conflicts(self) -> Iterator[Beat]:
        payment, say = self._payment, self._say
        if not (gifts := payment.given("conflict")):
            return
        if not say.rung:
            used = {(gift.giver, gift.taker) for gift in gifts}
            met, takers = payment.sides.neighbors, {gift.taker for gift in gifts}
            closed = {(packed, name) for name in takers for packed in met[name]} - used
            self._now = replace(self._now, closed=closed)
        yield self._beat("send", say.send(len(self._now.closed)), moving={*gifts})
        self._pay(gifts)
        tokens = collected(self._now.paid)
        short = [name for name in payment.sides.B if tokens[name] < payment.price]
        caption = say.arrived(short, max(tokens.values()) > payment.price)
        question = "Which sets of B will still be short?"
        yield self._beat("arrive", caption, question, highlight=self._lit(short))

    def _spare_tokens(self) -> Iterator[Beat]:
        payment, say = self._payment, self._say
        if nulls := payment.given("null"):
            yield self._beat("null edges", say.null_edges(nulls), moving={*nulls}, arrows={*nulls})
            self._pay(nulls)
        if not (gifts := {*payment.given("owner")}):
            return
        question = "Which set of A should send a spare token to which short set?"
        if payment.price == 2:
            yield self._beat("owners", say.owners(), question, moving=gifts, arrows=gifts)
        else:
            yield self._beat("edges", say.as_edges(), as_edges=True)
            yield self._beat(
                "owners", say.owners(), question, moving=gifts, arrows=gifts, as_edges=True
            )
        self._pay(gifts)
        yield self._beat("filled", say.filled(), arrows=gifts, highlight=self._lit(payment.excused))

    def _breakdown(self, obstacle: Obstacle) -> Iterator[Beat]:
        say, edges = self._say, self._payment.edges
        if as_edges := obstacle.cause == "binocular":
            yield self._beat("edges", say.as_edges(), as_edges=True)
        neighbors = self._payment.sides.neighbors
        ends = {end for name in obstacle.sets for end in edges.get(name, neighbors[name])}
        partners = [gift for gift in self._payment.given("partner") if gift.giver in ends]
        roles: dict[str, NodeRole] = dict.fromkeys(ends, "packed")
        roles |= _partner_roles(partners)
        highlight = Highlight(roles, {*obstacle.sets}, fades=True)
        yield self._beat(
            "obstacle", say.obstacle(obstacle), highlight=highlight, as_edges=as_edges, peeled=()
        )
        self._now = Moment(tokens=False, slots=False, highlight=highlight_of(obstacle.improvement))
        question = "Which sets would you exchange to make A larger?"
        yield self._beat(IMPROVEMENT, say.improvement(obstacle), question)

    def _pay(self, gifts: Iterable[Gift]) -> None:
        self._now = replace(self._now, paid={*self._now.paid, *gifts})

    def _lit(self, names: Iterable[str]) -> Highlight:
        return replace(self._now.highlight, lit={*names})

    def _beat(self, name: str, caption: str, question: str = "", **changes: Any) -> Beat:
        """`changes` to the moment last for this beat only."""
        return Beat(name, caption, self._stage.picture(replace(self._now, **changes)), question)


def _partner_roles(pairs: Iterable[Gift]) -> dict[str, NodeRole]:
    roles: dict[str, NodeRole] = {}
    for gift in pairs:
        roles |= {gift.giver: "tail-out", gift.taker: "tail-in"}
    return roles
