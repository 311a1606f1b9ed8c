"""The counts that the ledger is written in."""

from collections.abc import Iterable

from ksp_core.analysis.formulas import Term
from ksp_core.analysis.premises import dense_components, stranded_sets
from ksp_core.analysis.proof import CLASSES, Proof


def count_terms(proof: Proof) -> dict[str, Term]:
    """Every term, by its symbol. A small letter counts the sets of its capital."""
    layering = proof.layering
    left = (name for name in layering.A if name not in proof.swapped_out)
    flawed = (tail.matched for tail in proof.read_backs if tail.also_frees)
    longest = max((tail.change.add for tail in proof.tails), key=len, default=())
    components = dense_components(proof)
    in_binoculars = tuple(name for edges in components for name in edges)

    def counting(symbol: str, meaning: str, names: Iterable[str]) -> Term:
        sets = proof.instance.in_order(names)
        return Term(symbol, meaning, len(sets), sets)

    terms = [
        counting("a", "the sets of A", layering.A),
        counting("b", "the sets of B", layering.B),
        counting("a₁", "the sets of A in the layers", layering.owner),
        counting("b₁", "the sets of B in the layers", layering.depth.keys() - layering.owner),
        counting("z", "the sets whose degree drops to 0 in peeling", stranded_sets(proof)),
        counting("nᵤₘ", "the unmatched sets of B₁¹", (m.set for m in proof.matches if not m.edge)),
        counting("f", "the sets whose match reads back to no tail change", flawed),
        counting("|V|", "the sets that the largest tail change adds", longest),
        counting("d", "the sets of B₁¹ lost with a discarded tail change", _lost(proof)),
        counting("aₜ", "the sets of A that the tail changes remove", proof.swapped_out),
        counting("(a−aₜ)", "the sets of A that remain", left),
        counting("|A₂|", "the vertices of G_A₂", proof.reduced_vertices),
        Term("β", "the components of G_A₂ with a binocular", len(components), in_binoculars),
    ]
    for symbol, meaning in CLASSES.items():
        small = "bₙ¹" if symbol == "B_N" else symbol.lower()
        terms.append(counting(small, f"{symbol}, the sets {meaning}", proof.classes[symbol]))
    return {term.symbol: term for term in terms}


def _lost(proof: Proof) -> set[str]:
    discarded = {name for tail in proof.read_backs if tail.displaced_by for name in tail.change.add}
    of_degree_one = {name for name in discarded if proof.layering.degree(name) == 1}
    return of_degree_one.difference(proof.classes["Bₜ"])
