"""The proof, its ledger and their storyboards, worked out once for a choice of A, B and ε."""

from dataclasses import dataclass, field
from functools import cached_property

import streamlit as st

from ksp_core.analysis.formulas import Term
from ksp_core.analysis.ledger import Ledger, draw_up_ledger
from ksp_core.analysis.proof import Proof, follow_proof
from ksp_core.model.improvement import Improvement
from ksp_core.model.instance import Instance
from ksp_core.scenes.proof.spotlight import spotlight
from ksp_core.scenes.proof.storyboard import storyboard_of
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui.digests import digest_of

Subject = Term | Improvement | None


@dataclass(frozen=True)
class Study:
    proof: Proof
    ledger: Ledger
    #: Tells one choice of instance, A and B from another, whatever ε is.
    digest: str
    #: Why B may be a poor rival.
    doubt: str
    _spotlights: dict[Subject, Storyboard] = field(default_factory=dict)

    @cached_property
    def board(self) -> Storyboard:
        return storyboard_of(self.proof, self.ledger, self.doubt)

    def spotlight(self, subject: Subject) -> Storyboard:
        if subject not in self._spotlights:
            self._spotlights[subject] = spotlight(self.proof, self.ledger, subject)
        return self._spotlights[subject]


def study_of(
    instance: Instance,
    packing: tuple[str, ...],
    reference: tuple[str, ...],
    epsilon: float,
    doubt: str,
) -> Study:
    digest = digest_of((instance.fingerprint, packing, reference))
    return _study(digest, epsilon, doubt, instance, packing, reference)


@st.cache_resource(max_entries=32, show_spinner="Following the proof…")
def _study(
    digest: str,
    epsilon: float,
    doubt: str,
    _instance: Instance,
    _packing: tuple[str, ...],
    _reference: tuple[str, ...],
) -> Study:
    proof = follow_proof(_instance, _packing, _reference, epsilon)
    return Study(proof, draw_up_ledger(proof), digest[:8], doubt)
