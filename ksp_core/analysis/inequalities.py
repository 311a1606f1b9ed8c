"""The steps of the proof of the ratio, in the paper's order."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from ksp_core.analysis.formulas import Factor, Inequality, Product, Sum, Term, times


def inequalities(terms: Mapping[str, Term], k: int, epsilon: Fraction) -> list[Inequality]:
    """They use ε′ = 3ε, the least that Claim 1 allows."""
    return [*_on_the_matching(terms, k, epsilon), *_on_the_edges(terms, k, 3 * epsilon)]


def _on_the_matching(terms: Mapping[str, Term], k: int, epsilon: Fraction) -> Iterator[Inequality]:
    yield Inequality(
        "layers",
        "Premise: even layers",
        "The layers hold b₁ sets of B and a₁ of A. More of B would be an improvement.",
        Sum(terms["b₁"]),
        Sum(terms["a₁"]),
    )
    yield Inequality(
        "degree-0",
        "Premise: no degree 0",
        "z sets of B lose all their neighbors to the layers. Each is an improvement.",
        Sum(terms["z"]),
        Sum(),
    )
    yield Inequality(
        "unmatched",
        "Lemma 1",
        "Only nᵤₘ sets of B₁¹ stay unmatched, a small share of B.",
        Sum(terms["nᵤₘ"]),
        Sum(times(Factor("ε", epsilon), terms["b"])),
        ("layers", "degree-0"),
    )
    yield Inequality(
        "read-back",
        "Reading backwards",
        "Every match to an edge of B should give a tail change; f of them do not.",
        Sum(terms["f"]),
        Sum(),
    )
    yield Inequality(
        "tail-size",
        "Tail size",
        "The largest tail change adds |V| sets, few enough for the search.",
        Sum(terms["|V|"]),
        Sum(Product(Factor("2(k−1)/ε", 2 * max(k - 1, 0) / epsilon))),
    )
    yield Inequality(
        "consistent",
        "Corollary 1",
        "Discarding tail changes should lose no set of B₁¹; it loses d.",
        Sum(terms["d"]),
        Sum(),
        ("layers",),
    )
    yield Inequality(
        "left-over",
        "Left over",
        "Only bᵤ sets of degree 1 have neither a null edge nor a tail change.",
        Sum(terms["bᵤ"]),
        Sum(times(Factor("ε′", 3 * epsilon), terms["b"])),
        ("unmatched", "read-back", "consistent"),
    )


def _on_the_edges(terms: Mapping[str, Term], k: int, margin: Fraction) -> Iterator[Inequality]:
    """`margin` is the paper's ε′."""

    def weighted(symbols: str, *weights: int) -> list[Product]:
        return [times(w, terms[symbol]) for w, symbol in zip(weights, symbols.split(), strict=True)]

    classes = "bₙ¹ bᵤ b₂¹ b₂² b₃² b₃³ b₃²′ b₃¹"
    remaining, correction = terms["(a−aₜ)"], weighted("b₂¹ b₃²′ b₃¹", 1, 1, 2)
    per_a = Factor("(k+1+ε′)", k + 1 + margin)
    scaled_b = times(Factor("(3−2ε′)", 3 - 2 * margin), terms["b"])
    credit = Product(Factor("(k−2+ε′)", k - 2 + margin), terms["aₜ"], negative=True)
    yield Inequality(
        "edges",
        "Inequality (1)",
        "Each remaining set of A has k edges, null ones included. Count them from B's side.",
        Sum(*weighted(classes, 2, 1, 1, 2, 2, 3, 2, 1)),
        Sum(times(Factor("k", Fraction(k)), remaining)),
        ("layers",),
    )
    yield Inequality(
        "binocular",
        "Premise: no binocular",
        "β components of G_A₂ hold a binocular. By Claim 1, each is an improvement.",
        Sum(terms["β"]),
        Sum(),
    )
    yield Inequality(
        "sparse",
        "Inequality (2)",
        "Without a short binocular, G_A₂ has hardly more edges than vertices.",
        Sum(*weighted("bₙ¹ b₂¹ b₂² b₃²", 1, 1, 1, 1)),
        Sum(times(Factor("(1+ε′)", 1 + margin), terms["|A₂|"])),
        ("binocular",),
    )
    yield Inequality(
        "vertices",
        "Inequality (2), second half",
        "The vertices of G_A₂ are among the remaining sets of A.",
        Sum(terms["|A₂|"]),
        Sum(remaining),
    )
    yield Inequality(
        "sum",
        "Inequality (3)",
        "Add (1) and (2): most sets of B now count three times.",
        Sum(*weighted(classes, 3, 1, 2, 3, 3, 3, 2, 1)),
        Sum(times(per_a, remaining)),
        ("edges", "sparse"),
    )
    yield Inequality(
        "partition",
        "The classes cover B",
        "Every set of B is in a tail change or in one of the classes.",
        Sum(terms["b"]),
        Sum(terms["bₜ"], *(terms[symbol] for symbol in classes.split())),
        ("layers", "degree-0"),
    )
    yield Inequality(
        "rearranged",
        "Rearranged",
        "Write the classes as b, and use bₜ = aₜ and bᵤ ≤ ε′b.",
        Sum(scaled_b),
        Sum(times(per_a, terms["a"]), credit, *correction),
        ("sum", "partition", "left-over"),
    )
    yield Inequality(
        "tail-edges",
        "Edges leaving the tails",
        "The paper allows each set of Aₜ at most k − 2 edges to the rest of B.",
        Sum(*correction),
        Sum(times(Factor("(k−2)", Fraction(k - 2)), terms["aₜ"])),
    )
    yield Inequality(
        "ratio",
        "The ratio",
        "Combine the last two lines.",
        Sum(scaled_b),
        Sum(times(per_a, terms["a"])),
        ("rearranged", "tail-edges"),
    )
