"""The proof on one instance as plain data: what `ksp analyze --json` prints."""

from typing import Any

from ksp_core.analysis.formulas import Inequality
from ksp_core.analysis.ladder import Payment, climb
from ksp_core.analysis.ledger import Ledger
from ksp_core.analysis.matching import ReadBack
from ksp_core.analysis.optimum import Optimum
from ksp_core.analysis.proof import Proof


def standing(size: int, optimum: Optimum) -> dict[str, Any]:
    """The key `optimum` is None unless it was proved."""
    return {
        "size": size,
        "optimum": optimum.lower if optimum.proved else None,
        "optimum_bounds": [optimum.lower, optimum.upper],
    }


def report(proof: Proof, ledger: Ledger, optimum: Optimum) -> dict[str, Any]:
    """Lists of names are sorted as text."""
    layering = proof.layering
    ladder = climb(proof.instance, layering.A, layering.B)
    return {
        "k": layering.k,
        "epsilon": float(layering.epsilon),
        **standing(len(proof.graph.packed), optimum),
        "A": sorted(layering.A),
        "B": sorted(layering.B),
        "shared": sorted(layering.shared),
        "layers": [{"B": sorted(layer.B), "A": sorted(layer.A)} for layer in layering.layers],
        "layers_stop": layering.stop,
        "matches": {match.set: list(match.edge) for match in proof.matches if match.edge},
        "unmatched": sorted(match.set for match in proof.matches if not match.edge),
        "tails": [_tail(tail) for tail in proof.tails],
        "discarded_tails": [_tail(tail) for tail in proof.read_backs if not tail.kept],
        "classes": {symbol: sorted(names) for symbol, names in proof.classes.items()},
        "ledger": [_line(line, ledger) for line in ledger.lines],
        "ladder": [_payment(payment) for payment in ladder],
        "mended_count": _payment(ledger.payment),
    }


def _payment(payment: Payment) -> dict[str, Any]:
    entry = {
        "rung": payment.rung,
        "supply": payment.supply,
        "price": payment.price,
        "holds": payment.holds,
    }
    if payment.obstacle:
        step = payment.obstacle.improvement
        return entry | {"improvement": {"add": sorted(step.add), "remove": sorted(step.remove)}}
    return entry | {"tokens": [list(transfer) for transfer in payment.transfers]}


def _tail(tail: ReadBack) -> dict[str, Any]:
    at, add, remove = tail.change.at, tail.change.add, tail.change.remove
    return {"set": tail.set, "at": at, "add": sorted(add), "remove": sorted(remove)}


def _line(line: Inequality, ledger: Ledger) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "key": line.key,
        "claim": line.symbols,
        "left": float(line.left.value),
        "right": float(line.right.value),
        "slack": float(line.slack),
        "holds": line.holds,
    }
    if failure := ledger.failures.get(line.key):
        entry["explanation"] = failure.explanation
        if failure.improvement:
            entry["improvement"] = failure.improvement.to_dict()
    return entry
