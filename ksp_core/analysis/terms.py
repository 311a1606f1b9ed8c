"""The counts that the ledger is written in."""

from collections.abc import Iterable

from ksp_core.analysis.formulas import Term
from ksp_core.analysis.ladder.mended import payers_of
from ksp_core.analysis.premises import dense_components, stranded_sets
from ksp_core.analysis.proof import Proof, describe, written


def count_terms(proof: Proof) -> dict[str, Term]:
    """Every term, by its symbol. A small letter counts the sets of its capital."""
    layering = proof.layering
    left = (name for name in layering.A if name not in proof.swapped_out)
    flawed = (tail.matched for tail in proof.read_backs if tail.also_frees)
    longest = max((tail.change.add for tail in proof.tails), key=len, default=())
    components = dense_components(proof)
    in_binoculars = tuple(name for edges in components for name in edges)
    paid_from_tails = [
        name for name, met in payers_of(proof).items() for one in met if one in proof.swapped_out
    ]

    def counting(symbol: str, meaning: str, names: Iterable[str]) -> Term:
        sets = proof.instance.in_order(names)
        return Term(symbol, meaning, len(sets), sets)

    terms = [
        counting("a", "the sets of A", layering.A),
        counting("b", "the sets of B", layering.B),
        counting("a₁", "the sets of A in the layers", layering.owner),
        counting("b₁", "the sets of B in the layers", layering.depth.keys() - layering.owner),
        counting("z", "the sets outside the layers with no neighbor left", stranded_sets(proof)),
        counting("nᵤₘ", "the unmatched sets of B₁¹", (m.set for m in proof.matches if not m.edge)),
        counting("f", "the sets whose match reads back to no tail change", flawed),
        counting("|V|", "the sets that the largest tail change adds", longest),
        counting("d", "the sets of B₁¹ lost with a discarded tail change", _lost(proof)),
        counting("aₜ", "the sets of A that the tail changes remove", proof.swapped_out),
        counting("(a−aₜ)", "the sets of A that remain", left),
        counting("|A₂|", "the vertices of Gᴀ₂", proof.reduced_vertices),
        Term("β", "the components of Gᴀ₂ with a binocular", len(components), in_binoculars),
        Term(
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
