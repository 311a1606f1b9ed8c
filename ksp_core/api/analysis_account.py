"""An analysis in words: what `ksp analyze` prints."""

from collections.abc import Iterator, Sequence

from ksp_core.analysis.ladder import RUNGS, Payment
from ksp_core.analysis.ledger import Ledger
from ksp_core.analysis.optimum import Optimum
from ksp_core.analysis.proof import Proof
from ksp_core.scenes.ladder.captions import verdict
from ksp_core.scenes.proof import captions

_MOST_SHOWN = 20


def account(
    ladder: Sequence[Payment], proof: Proof, ledger: Ledger, optimum: Optimum
) -> Iterator[str]:
    layering = proof.layering
    found = "an optimum" if optimum.proved else "the best packing found"
    source = found if proof.instance.reference is None else "the file's reference packing"
    yield f"Size {len(proof.graph.packed):,} of optimum {optimum.text}. B is {source}."
    yield captions.opening(layering)
    if not layering.b:
        return
    yield "\nThe ladder: each set of A pays tokens to the sets of B that it meets"
    for payment in ladder:
        outcome = "holds" if payment.holds else "fails"
        yield f"  {outcome}  {payment.rung}, b/a ≤ {RUNGS[payment.rung].ratio}: {verdict(payment)}"
    layers = [captions.layer(layering, j) for j in range(1, len(layering.layers) + 1)]
    if layering.stop == "empty":
        layers.append(captions.no_further_layer(layering))
    yield from _section(f"Layers (ε = {float(layering.epsilon):g})", layers)
    yield from _section("Matches", [captions.result(layering, match) for match in proof.matches])
    yield from _section("Tail changes", [captions.read_back(tail) for tail in proof.read_backs])
    yield from _section("Corollary 1", [captions.collection(proof)])
    classes = [
        captions.one_class(symbol, names) for symbol, names in proof.classes.items() if names
    ]
    yield from _section("Classes", classes)
    yield "\nLedger, with the margin ε′ = 3ε"
    yield from _ledger_lines(ledger)
    yield f"\n{ledger.conclusion}"


def _section(title: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield f"\n{title}"
    yield from (f"  {line}" for line in lines[:_MOST_SHOWN])
    if len(lines) > _MOST_SHOWN:
        yield f"  … and {len(lines) - _MOST_SHOWN:,} more; --json lists them all."


def _ledger_lines(ledger: Ledger) -> Iterator[str]:
    indent = " " * 9
    for line in ledger.lines:
        yield f"  {'holds' if line.holds else 'FAILS'}  {line.title}: {line.symbols}"
        yield f"{indent}{line.totals} {line.verdict}"
        if failure := ledger.failures.get(line.key):
            yield indent + failure.explanation
            if failure.improvement:
                yield indent + captions.revealed(failure.improvement)
