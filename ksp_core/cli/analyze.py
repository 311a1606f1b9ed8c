"""`ksp analyze`: follow the proof of the ratio on one packing."""

import json
from collections.abc import Iterator
from typing import Any

import click

from ksp_core.analysis.layers import DEFAULT_EPSILON
from ksp_core.analysis.ledger import Ledger, draw_up_ledger
from ksp_core.analysis.optimum import TIME_LIMIT, Optimum, find_optimum
from ksp_core.analysis.proof import Proof, follow_proof
from ksp_core.analysis.report import report
from ksp_core.cli.reading import read_input, reading_options
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.scenes.proof import narration
from ksp_core.search import start_packing

_MOST_SHOWN = 20


@click.command("analyze")
@click.argument("file")
@click.option("--epsilon", default=DEFAULT_EPSILON, show_default=True, help="The proof's ε.")
@click.option("--time-limit", default=TIME_LIMIT, show_default=True, help="Seconds for HiGHS.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
@reading_options
def command(
    file: str, epsilon: float, time_limit: float, as_json: bool, reading: dict[str, Any]
) -> None:
    """Follow the proof of the ratio on a packing.

    A is the file's start packing (else the greedy one), or a trace's last packing.
    B is the file's reference packing, else an optimum.
    """
    settings = Settings(epsilon=epsilon, time_limit=time_limit)  # refuses values out of range
    content = read_input(file, reading)
    if isinstance(content, Trace):
        instance, packing = content.instance, content.packing
    else:
        instance, packing = content, start_packing(content, settings)
    optimum = find_optimum(instance, time_limit, known=packing)
    reference = optimum.packing if instance.reference is None else instance.reference
    proof = follow_proof(instance, packing, reference, epsilon)
    ledger = draw_up_ledger(proof)
    if as_json:
        click.echo(json.dumps(report(proof, ledger, optimum), ensure_ascii=False))
    else:
        click.echo("\n".join(_account(proof, ledger, optimum)))


def _account(proof: Proof, ledger: Ledger, optimum: Optimum) -> Iterator[str]:
    layering = proof.layering
    found = "an optimum" if optimum.proved else "the best packing found in time"
    source = found if proof.instance.reference is None else "the file's reference packing"
    yield f"Size {len(proof.graph.packed):,} of optimum {optimum.text}. B is {source}."
    yield narration.opening(layering)
    if not layering.b:
        return
    layers = [narration.layer(layering, j) for j in range(1, len(layering.layers) + 1)]
    if layering.stop == "empty":
        layers.append(narration.no_further_layer(layering))
    yield from _section(f"Layers (ε = {float(layering.epsilon):g})", layers)
    yield from _section("Matches", [narration.result(layering, match) for match in proof.matches])
    yield from _section("Tail changes", [narration.read_back(tail) for tail in proof.read_backs])
    yield from _section("Corollary 1", [narration.collection(proof)])
    classes = [
        narration.one_class(symbol, names) for symbol, names in proof.classes.items() if names
    ]
    yield from _section("Classes", classes)
    yield "\nLedger (ε′ = 3ε)"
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
                yield indent + narration.revealed(failure.improvement)
