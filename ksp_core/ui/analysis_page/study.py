"""The proof, its ledger and their storyboards, worked out once for a choice of A, B and ε."""

from dataclasses import dataclass
from typing import NamedTuple

from ksp_core.analysis.formulas import ProofTerm
from ksp_core.analysis.ledger import Ledger, draw_up_ledger
from ksp_core.analysis.proof import Proof, follow_proof
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.scenes.proof.story import ledger_storyboard, proof_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui import fields
from ksp_core.ui.cache import cached, cached_drawing

Subject = ProofTerm | Improvement | None


class Shown(NamedTuple):
    """What a view has on screen, for the page to export, and the improvement that it offers."""

    board: Storyboard
    scene: int = 0
    improvement: Improvement | None = None


@dataclass(frozen=True)
class Study:
    proof: Proof
    ledger: Ledger
    #: Tells one choice of instance, A and B from another, whatever ε is.
    digest: str
    #: Why B may be a poor rival.
    doubt: str

    @property
    def board(self) -> Storyboard:
        return _board(self)

    def spotlight(self, subject: Subject) -> Storyboard:
        return _spotlight(self, subject)


@cached_drawing("Following the proof…")
def study_of(
    instance: Instance,
    packing: tuple[str, ...],
    reference: tuple[str, ...],
    epsilon: float,
    doubt: str,
) -> Study:
    proof = follow_proof(instance, packing, reference, epsilon)
    digest = fields.digest((instance.fingerprint, packing, reference))
    return Study(proof, draw_up_ledger(proof), digest, doubt)


@cached_drawing("Drawing the proof…")
def _board(study: Study) -> Storyboard:
    return proof_storyboard(study.proof, study.ledger, study.doubt)


@cached()
def _spotlight(study: Study, subject: Subject) -> Storyboard:
    return ledger_storyboard(study.proof, study.ledger, subject)
