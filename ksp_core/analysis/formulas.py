"""Inequalities that can be evaluated, printed and typeset, all from one description."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

_SCRIPTS = {"_": "₀₁₂₃₄₅₆₇₈₉ₙₜᵤₘ", "^": "⁰¹²³⁴⁵⁶⁷⁸⁹′"}
_LATEX = str.maketrans(
    {"ε": r"\varepsilon ", "−": "-", "·": r"\cdot ", "≤": r"\le ", "′": r"\prime "}
)


@dataclass(frozen=True)
class ProofTerm:
    """A count in the proof, and the sets to light when it is chosen."""

    symbol: str
    meaning: str
    value: int
    sets: tuple[str, ...]


class Factor(NamedTuple):
    symbol: str
    value: Fraction


class Product(NamedTuple):
    """A factor times a term. Without a term, the factor stands alone."""

    factor: Factor
    term: ProofTerm | None = None
    negative: bool = False

    @property
    def value(self) -> Fraction:
        size = self.factor.value * (self.term.value if self.term else 1)
        return -size if self.negative else size

    @property
    def symbols(self) -> str:
        return self.factor.symbol + (self.term.symbol if self.term else "")

    @property
    def numbers(self) -> str:
        factor = [decimal(self.factor.value)] if self.factor.symbol else []
        return "·".join(factor + ([str(self.term.value)] if self.term else []))


class Sum:
    """One side of an inequality.

    >>> side = Sum(ProofTerm("b₂¹", "", 3, ()), times(2, ProofTerm("b₃¹", "", 4, ())))
    >>> side.symbols, side.numbers, int(side.value)
    ('b₂¹ + 2b₃¹', '3 + 2·4', 11)
    """

    def __init__(self, *parts: ProofTerm | Product) -> None:
        self.parts = [times(1, part) if isinstance(part, ProofTerm) else part for part in parts]
        self.value = sum((part.value for part in self.parts), Fraction(0))
        self.terms = tuple(part.term for part in self.parts if part.term)
        self.sets = tuple(dict.fromkeys(name for term in self.terms for name in term.sets))
        self.symbols = self._joined([part.symbols for part in self.parts])
        self.numbers = self._joined([part.numbers for part in self.parts])

    def _joined(self, words: list[str]) -> str:
        signs = (" − " if part.negative else " + " for part in self.parts)
        text = "".join(sign + word for sign, word in zip(signs, words, strict=True))
        return text.removeprefix(" + ") or "0"


@dataclass(frozen=True)
class Inequality:
    """The proof's claim that `left` ≤ `right`."""

    key: str
    title: str
    reason: str
    left: Sum
    right: Sum
    #: The keys of the inequalities that this one is derived from.
    rests_on: tuple[str, ...] = ()

    @property
    def slack(self) -> Fraction:
        return self.right.value - self.left.value

    @property
    def holds(self) -> bool:
        return self.slack >= 0

    @property
    def terms(self) -> tuple[ProofTerm, ...]:
        return tuple(dict.fromkeys(self.left.terms + self.right.terms))

    @property
    def symbols(self) -> str:
        return f"{self.left.symbols} ≤ {self.right.symbols}"

    @property
    def numbers(self) -> str:
        return f"{self.left.numbers} ≤ {self.right.numbers}"

    @property
    def totals(self) -> str:
        return f"{decimal(self.left.value)} ≤ {decimal(self.right.value)}"

    @property
    def verdict(self) -> str:
        if self.holds:
            return f"holds with slack {decimal(self.slack)}"
        return f"fails by {decimal(-self.slack)}"


def times(factor: int | Factor, term: ProofTerm) -> Product:
    if isinstance(factor, int):
        factor = Factor("" if factor == 1 else str(factor), Fraction(factor))
    return Product(factor, term)


def decimal(value: Fraction) -> str:
    """At most three decimals, without trailing zeros.

    >>> decimal(Fraction(43, 24)), decimal(Fraction(-2))
    ('1.792', '−2')
    """
    return f"{float(value):.3f}".rstrip("0").rstrip(".").replace("-", "−")


def latex(formula: str) -> str:
    r"""Typeset one of our own formulas. They never hold a user's text.

    >>> latex("b₃²′ ≤ (k−2)aₜ")
    'b_{3}^{2\\prime } \\le  (k-2)a_{t}'
    """
    for mark, characters in _SCRIPTS.items():
        formula = re.sub(f"([{characters}]+)", rf"{mark}{{\1}}", formula)
    return unicodedata.normalize("NFKC", formula.translate(_LATEX))
