"""The checker of a payment. It reads the sets themselves, and knows no rule of any rung."""

from collections.abc import Collection, Hashable, Iterable, Mapping


class InvalidPayment(AssertionError):
    """A payment that the analysis computed is wrong. That is a bug, and never the user's fault."""


def check_payment(
    sets: Mapping[str, Collection[Hashable]],
    supplies: Mapping[str, int],
    prices: Mapping[str, int],
    transfers: Iterable[tuple[str, str, int]],
    distant: Collection[tuple[str, str]] = (),
) -> None:
    """Raise `InvalidPayment` unless each taker gets its price and no giver exceeds its supply.

    Tokens may pass only between sets that share an element, or between the `distant` pairs.

    >>> check_payment({"a": (1, 2), "b": (2, 3)}, {"a": 2}, {"b": 1}, [("a", "b", 1)])
    """
    held, owed = dict(supplies), dict(prices)
    holders: dict[Hashable, list[str]] = {}
    for giver in held:
        for element in sets[giver]:
            holders.setdefault(element, []).append(giver)
    meeting = {
        (giver, taker) for taker in owed for one in sets[taker] for giver in holders.get(one, ())
    }
    for giver, taker, tokens in transfers:
        if giver not in held or taker not in owed or tokens < 1:
            raise InvalidPayment(f"{giver} cannot give {tokens} to {taker}.")
        if (giver, taker) not in meeting and (giver, taker) not in distant:
            raise InvalidPayment(f"{giver} pays {taker}, but they share no element.")
        held[giver] -= tokens
        owed[taker] -= tokens
    for name, tokens in held.items():
        if tokens < 0:
            raise InvalidPayment(f"{name} spends {-tokens} more than it holds.")
    for name, tokens in owed.items():
        if tokens > 0:
            raise InvalidPayment(f"{name} is {tokens} short.")
