"""The picture of a count. A token keeps its id, so it glides from its set to a line to a slot."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import count
from statistics import fmean

from ksp_core.analysis.ladder import Gift, Payment
from ksp_core.model.prose import counted
from ksp_core.scenes.highlight import NO_HIGHLIGHT, Highlight, sharing
from ksp_core.scenes.ladder.cast import cast_of
from ksp_core.scenes.ladder.floor import (
    PILE_LINE,
    PITCH,
    TEXT_LINE,
    Floor,
    LineUp,
    upright_floor,
    wide_floor,
)
from ksp_core.scenes.pictures.window import hidden_note
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Frame, Node, Picture, Text

TITLE = "Tokens"

#: Where on its line a travelling token may stand, the best first.
_STOPS = (0.4, 0.5, 0.6, 0.3, 0.7, 0.78, 0.22)
_LOOP_WIDTH = 18


@dataclass(frozen=True)
class Moment:
    """How far a count has come."""

    tokens: bool = True
    slots: bool = True
    paid: Collection[Gift] = ()
    moving: Collection[Gift] = ()
    #: The gifts whose lines carry an arrow.
    arrows: Collection[Gift] = ()
    highlight: Highlight = NO_HIGHLIGHT
    #: The sets whose conflicts no longer count.
    peeled: Collection[str] = ()
    #: The conflicts, each from A to B, that no token will cross.
    closed: Collection[tuple[str, str]] = ()
    #: Of B, only the sets that need an owner, drawn as edges and loops.
    as_edges: bool = False
    #: All tokens beside all slots, where there is room.
    lined_up: bool = False
    #: In place of the numbers at the top and the bottom.
    headings: tuple[str, str] | None = None


class Stage:
    def __init__(self, payment: Payment) -> None:
        self.payment, self.cast = payment, cast_of(payment)
        #: The ids of the tokens in each gift to or from the cast. Spare tokens come last.
        self.tokens: dict[Gift, list[str]] = {}
        spent: Counter[str] = Counter()
        for gift in payment.gifts:
            first = payment.supply - gift.tokens if gift.reason == "owner" else spent[gift.giver]
            spent[gift.giver] += gift.tokens
            if self.cast.shows(gift.giver) or self.cast.shows(gift.taker):
                self.tokens[gift] = [_token_id(gift.giver, first + n) for n in range(gift.tokens)]

    def picture(self, moment: Moment) -> Picture:
        dots = max(self.payment.supply, self.payment.price)
        wide, upright = (
            _Drawing(self, moment, floor(*self.cast, dots)).picture()
            for floor in (wide_floor, upright_floor)
        )
        return replace(wide, upright=upright)


def _token_id(giver: str, number: int) -> str:
    return f"token\n{number}\n{giver}"  # no set's name has a line break


class _Drawing:
    """One moment on one floor."""

    def __init__(self, stage: Stage, moment: Moment, floor: Floor) -> None:
        self.payment, self.cast, self.ids = stage.payment, stage.cast, stage.tokens
        self.moment, self.floor = moment, floor
        self.dots: list[Node] = []
        self.texts: list[Text] = []
        self.frames: list[Frame] = []

    def picture(self) -> Picture:
        payment, moment, size = self.payment, self.moment, self.floor.size
        hidden = hidden_note(payment.sides, self.cast.A + self.cast.B)
        line_up = None
        if moment.lined_up and not hidden:
            line_up = self.floor.line_up(payment.tokens, payment.price - bool(payment.excused))
        if line_up:
            places, lines = self._line_up(line_up), []
        else:
            places = self._places()
            lines = list(self._lines(places))
            self._lay_dots(places)
        sets = (
            moment.highlight.node(name, place, "packed" if name in self.cast.A else "outside")
            for name, place in places.items()
        )
        over, under = moment.headings or self._headings()
        self.texts += [
            Text(over, size.real / 2, TEXT_LINE / 2, strong=True),
            Text(under, size.real / 2, size.imag - TEXT_LINE / 2, strong=True),
        ]
        return Picture(
            TITLE,
            size.real,
            size.imag,
            (*sets, *self.dots),
            (*lines,),
            (*self.texts,),
            (*self.frames,),
            hidden and f"{hidden}the totals count them all",
        )

    def _headings(self) -> tuple[str, str]:
        payment, moment = self.payment, self.moment
        a, b, price = len(payment.sides.A), payment.sides.b, payment.price
        over, under = f"A has a = {counted(a, 'set')}", f"B has b = {counted(b, 'set')}"
        if moment.tokens:
            over = f"A has {a:,} × {payment.supply} = {counted(payment.tokens, 'token')}"
        if moment.slots:
            under = f"B has {b:,} × {price} = {counted(b * price, 'slot')}"
        if moment.lined_up and payment.excused:
            under = f"B has {b:,} × {price} − {len(payment.excused):,} = {payment.slots:,} to fill"
        if moment.paid:
            filled = sum(min(tokens, price) for tokens in collected(moment.paid).values())
            under += f", {filled:,} filled"
        return over, under

    def _places(self) -> dict[str, complex]:
        floor, cast = self.floor, self.cast
        above, below = floor.seats(cast.A), floor.seats(cast.B)
        if self.moment.as_edges:
            wishes = {
                name: fmean([above[end] for end in ends if end in above] or [below[name]])
                for name in cast.B
                if (ends := self.payment.edges.get(name))
            }
            below = floor.seats_near(wishes, max(len(cast.A), len(cast.B)))
        return {name: floor.at(along, floor.row_a) for name, along in above.items()} | {
            name: floor.at(along, floor.row_b) for name, along in below.items()
        }

    def _lines(self, places: Mapping[str, complex]) -> Iterator[Edge]:
        payment, moment = self.payment, self.moment
        arrows = {(gift.giver, gift.taker) for gift in self.ids if gift in moment.arrows}
        ends = payment.edges if moment.as_edges else payment.sides.neighbors
        for name in filter(places.__contains__, self.cast.B):
            for packed in filter(places.__contains__, ends[name]):
                pair = (packed, name)
                line = Edge("\n".join(pair), *pair, self._role(*pair))._replace(
                    tip=sharing(payment.instance, *pair),
                    faded=packed in moment.peeled or any(map(moment.highlight.hides, pair)),
                )
                if moment.as_edges and len(ends[name]) == 1:
                    bend = _LOOP_WIDTH * 2 / abs(places[name] - places[packed])
                    yield line._replace(id=f"back\n{line.id}", bend=min(bend, 0.4))
                if pair in arrows:
                    line = line._replace(role="entering", arrow=True, faded=False)
                    arrows.remove(pair)
                yield line
        for pair in sorted(arrows):  # the token of a null edge can come from afar
            if places.keys() >= set(pair):
                yield Edge("\n".join(pair), *pair, "null", arrow=True)

    def _role(self, packed: str, name: str) -> EdgeRole:
        roles = self.moment.highlight.roles
        if self.moment.as_edges:
            return "edge"
        if (packed, name) in self.moment.closed:
            return "tail"
        return "entering" if roles.get(name) == "entering" and packed in roles else "conflict"

    def _lay_dots(self, places: Mapping[str, complex]) -> None:
        payment, moment = self.payment, self.moment
        paid = [gift for gift in self.ids if gift in moment.paid]
        moving = [gift for gift in self.ids if gift in moment.moving]
        away = {token for gift in paid + moving for token in self.ids[gift]}
        for gift in moving:
            if gift.giver in places and gift.taker in places:
                self._travel(gift, places[gift.giver], places[gift.taker])
        for name in self.cast.A * moment.tokens:
            held = (_token(name, number) for number in range(payment.supply))
            pile = (None if dot.id in away else dot for dot in held)
            if payment.supply <= 2 * PILE_LINE:
                self._pile(pile, payment.supply, places[name], of_a=True)
            else:
                own = (gift for gift in paid + moving if gift.giver == name)
                given = len({token for gift in own for token in self.ids[gift]})
                self._pile(filter(None, pile), payment.supply - given, places[name], of_a=True)
        for name in filter(places.__contains__, self.cast.B * moment.slots):
            got = [
                (gift.giver, one) for gift in paid if gift.taker == name for one in self.ids[gift]
            ]
            dots = [
                _token(giver)._replace(id=one, faded=at >= payment.price)
                for at, (giver, one) in enumerate(got)
            ]
            dots += (_slot(name, number) for number in range(len(got), payment.price))
            self._pile(dots, len(dots), places[name], of_a=False)

    def _travel(self, gift: Gift, start: complex, end: complex) -> None:
        """Each token stands at the first stop on its line that is clear, or else the clearest."""
        for token in self.ids[gift]:
            taken = [complex(dot.x, dot.y) for dot in self.dots]
            place = max(
                (start + (end - start) * share for share in _STOPS),
                key=lambda stop: min([PITCH, *(abs(stop - other) for other in taken)]),
            )
            self._put(_token(gift.giver)._replace(id=token), place)

    def _pile(self, dots: Iterable[Node | None], total: int, seat: complex, *, of_a: bool) -> None:
        """None keeps the place of a token that has left. Of too many, the rest are counted."""
        places = self.floor.pile(seat, min(total, 2 * PILE_LINE), of_a=of_a)
        if total > len(places):
            middle = sum(places[PILE_LINE:]) / PILE_LINE
            self.texts.append(Text(f"+{total - PILE_LINE:,}", middle.real, middle.imag + 2))
            places = places[:PILE_LINE]
        for place, dot in zip(places, dots, strict=False):
            if dot:
                self._put(dot, place)

    def _line_up(self, line: LineUp) -> dict[str, complex]:
        payment, floor = self.payment, self.floor
        middle, depth = (floor.row_a + floor.row_b) / 2, floor.label_across + 34
        tokens = {name: [_token(name, n) for n in range(payment.supply)] for name in self.cast.A}
        slots = {
            name: [_slot(name, n) for n in range(payment.price - (name in payment.excused))]
            for name in self.cast.B
        }
        places = {}
        for groups, outward in ((tokens, -1), (slots, 1)):
            stops, begin = count(line.start + line.pitch / 2, line.pitch), line.start
            for name, dots in groups.items():
                for dot, along in zip(dots, stops, strict=False):
                    self._put(dot, floor.at(along, middle + outward * 14))
                end = begin + len(dots) * line.pitch
                places[name] = floor.at((begin + end) / 2, middle + outward * (depth / 2 + 11))
                near, far = sorted((middle + outward * 3, middle + outward * depth))
                one, other = floor.at(begin + 0.7, near), floor.at(end - 0.7, far)
                self.frames.append(Frame(one.real, one.imag, other.real, other.imag))
                begin = end
        return places

    def _put(self, dot: Node, place: complex) -> None:
        self.dots.append(dot._replace(x=place.real, y=place.imag))


def collected(gifts: Collection[Gift]) -> Counter[str]:
    """The tokens that each set of B has from these gifts."""
    tokens: Counter[str] = Counter()
    for gift in gifts:
        tokens[gift.taker] += gift.tokens
    return tokens


def _token(giver: str, number: int = 0) -> Node:
    return Node(_token_id(giver, number), "", 0, 0, "token", tip=f"A token of {giver}")


def _slot(taker: str, number: int) -> Node:
    return Node(f"slot\n{number}\n{taker}", "", 0, 0, "slot", tip=f"An empty slot of {taker}")
