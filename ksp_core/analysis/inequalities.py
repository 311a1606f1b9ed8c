"""The counts that the proof of the ratio is written in, and its steps in the paper's order."""

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

from ksp_core.analysis.formulas import Factor, Inequality, Product, ProofTerm, Sum, times
from ksp_core.analysis.proof import Proof, describe, written


def count_terms(proof: Proof) -> dict[str, ProofTerm]:
    """Every term, by its symbol. A small letter counts the sets of its capital."""
    layering = proof.layering
    left = (name for name in layering.A if name not in proof.swapped_out)
    flawed = (tail.matched for tail in proof.read_backs if tail.also_frees)
    longest = max((tail.change.add for tail in proof.tails), key=len, default=())
    components = proof.dense_components
    in_binoculars = tuple(name for edges in components for name in edges)
    paid_from_tails = [
        name for name, met in proof.payers.items() for one in met if one in proof.swapped_out
    ]

    def counting(symbol: str, meaning: str, names: Iterable[str]) -> ProofTerm:
        sets = proof.instance.in_order(names)
        return ProofTerm(symbol, meaning, len(sets), sets)

    terms = [
        counting("a", "the sets of A", layering.A),
        counting("b", "the sets of B", layering.B),
        counting("a₁", "the sets of A in the layers", layering.owner),
        counting("b₁", "the sets of B in the layers", layering.depth.keys() - layering.owner),
        counting("z", "the sets outside the layers with no neighbor left", proof.stranded),
        counting("nᵤₘ", "the unmatched sets of B₁¹", (m.set for m in proof.matches if not m.edge)),
        counting("f", "the sets whose match reads back to no tail change", flawed),
        counting("|V|", "the sets that the largest tail change adds", longest),
        counting("d", "the sets of B₁¹ lost with a discarded tail change", _lost(proof)),
        counting("aₜ", "the sets of A that the tail changes remove", proof.swapped_out),
        counting("(a−aₜ)", "the sets of A that remain", left),
        counting("|A₂|", "the vertices of Gᴀ₂", proof.reduced_vertices),
        ProofTerm("β", "the components of Gᴀ₂ with a binocular", len(components), in_binoculars),
        ProofTerm(
            "s",
            "the edges that leave the tail changes, but for the one that each is made for, by "
            "their ends in B",
            len(paid_from_tails),
            tuple(dict.fromkeys(paid_from_tails)),
        ),
    ]
    for key, names in proof.classes.items():
        terms.append(counting(written(key).lower(), f"{written(key)}, {describe(key)}", names))
    by_symbol = {term.symbol: term for term in terms}
    return by_symbol | {"bₙ¹": by_symbol["bₙ"]}  # the paper's own symbol


def _lost(proof: Proof) -> set[str]:
    discarded = {name for tail in proof.read_backs if tail.displaced_by for name in tail.change.add}
    of_degree_one = {name for name in discarded if proof.layering.degree(name) == 1}
    return of_degree_one.difference(proof.classes["Bₜ"])


def inequalities(terms: Mapping[str, ProofTerm], k: int, epsilon: Fraction) -> list[Inequality]:
    """They use ε′ = 3ε, the least that Claim 1 allows. The last two are our repair.

    A reason states what the proof wants and why, so it stays true when its line fails.
    """
    return [
        *_on_the_matching(terms, k, epsilon),
        *_on_the_edges(terms, k, 3 * epsilon),
        *_mended(terms, k),
    ]


def _on_the_matching(
    terms: Mapping[str, ProofTerm], k: int, epsilon: Fraction
) -> Iterator[Inequality]:
    yield Inequality(
        "layers",
        "Premise: even layers",
        "The layers hold b₁ sets of B and a₁ of A. If b₁ is larger, A can be improved.",
        Sum(terms["b₁"]),
        Sum(terms["a₁"]),
    )
    yield Inequality(
        "degree-0",
        "Premise: no degree 0",
        "z sets of B outside the layers have no neighbor left. If there is one, A can be improved.",
        Sum(terms["z"]),
        Sum(),
    )
    yield Inequality(
        "unmatched",
        "Lemma 1",
        "nᵤₘ sets of B₁¹ stay unmatched. The lemma wants them to be at most a share ε of B.",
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
        "The largest tail change adds |V| sets. At the paper's sizes the search tries tail "
        "changes of up to 2(k−1)/ε.",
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
        "bᵤ sets of degree 1 have neither a null edge nor a tail change. The proof allows itself "
        "a margin ε′ = 3ε, and wants them to be at most that share of B.",
        Sum(terms["bᵤ"]),
        Sum(times(Factor("ε′", 3 * epsilon), terms["b"])),
        ("unmatched", "read-back", "consistent"),
    )


def _on_the_edges(terms: Mapping[str, ProofTerm], k: int, margin: Fraction) -> Iterator[Inequality]:
    """`margin` is the paper's ε′."""

    def weighted(symbols: str, *weights: int) -> list[Product]:
        return [times(w, terms[symbol]) for w, symbol in zip(weights, symbols.split(), strict=True)]

    classes = "bₙ bᵤ b₂¹ b₂² b₃² b₃³ b₃²′ b₃¹"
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
        "β components of Gᴀ₂ hold a binocular. If there is one, A can be improved.",
        Sum(terms["β"]),
        Sum(),
    )
    yield Inequality(
        "sparse",
        "Inequality (2)",
        "By Lemma 2, a multigraph with more than 1 + ε′ edges for each vertex has a short "
        "binocular. So at a local optimum at the paper's sizes, Gᴀ₂ has no more.",
        Sum(*weighted("bₙ b₂¹ b₂² b₃²", 1, 1, 1, 1)),
        Sum(times(Factor("(1+ε′)", 1 + margin), terms["|A₂|"])),
        ("binocular",),
    )
    yield Inequality(
        "vertices",
        "Inequality (2), second half",
        "The vertices of Gᴀ₂ are among the remaining sets of A.",
        Sum(terms["|A₂|"]),
        Sum(remaining),
    )
    yield Inequality(
        "sum",
        "Inequality (3)",
        "Add (1) and (2). Each class counts three times, except Bᵤ, B₂¹, B₃²′ and B₃¹: the next "
        "lines make up for those.",
        Sum(*weighted(classes, 3, 1, 2, 3, 3, 3, 2, 1)),
        Sum(times(per_a, remaining)),
        ("edges", "sparse"),
    )
    yield Inequality(
        "partition",
        "The classes cover B",
        "If no set loses all its neighbors, each set of B is in Bₜ or in one of these classes.",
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
        "As printed, each set of Aₜ has at most k − 2 edges to the rest of B. But the root of a "
        "tail change can have k − 1, so this step can fail. The last two lines repair it.",
        Sum(*correction),
        Sum(times(Factor("(k−2)", Fraction(k - 2)), terms["aₜ"])),
    )
    yield Inequality(
        "ratio",
        "The ratio",
        "The paper ends by combining the two lines before this one.",
        Sum(scaled_b),
        Sum(times(per_a, terms["a"])),
        ("rearranged", "tail-edges"),
    )


def _mended(terms: Mapping[str, ProofTerm], k: int) -> Iterator[Inequality]:
    yield Inequality(
        "mended-edges",
        "Our repair",
        "Leave out the one edge that each tail change is made for. Of the edges that leave the "
        "tail changes s remain, and each set of Aₜ has at most k − 2 of those.",
        Sum(terms["s"]),
        Sum(times(Factor("(k−2)", Fraction(k - 2)), terms["aₜ"])),
    )
    yield Inequality(
        "mended",
        "The mended count",
        "Each set of A gets k + 1 tokens. Unless an improvement is in the way, they pay 3 to "
        "every set of B, and 2 to the left-over ones. This count is ours: it can add loops that "
        "carry tails to Gᴀ₂, and we have not redone Claim 1 for them.",
        Sum(times(3, terms["b"]), times(1, terms["bᵤ"])._replace(negative=True)),
        Sum(times(Factor("(k+1)", Fraction(k + 1)), terms["a"])),
        ("mended-edges",),
    )
