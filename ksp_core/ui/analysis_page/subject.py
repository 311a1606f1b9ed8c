"""The choice between a view's own examples and the packing in the toolbar."""

from collections.abc import Sequence
from typing import Any

from ksp_core.ui import fields
from ksp_core.ui.analysis_page.controls import epsilon_field
from ksp_core.ui.analysis_page.study import Study, study_of
from ksp_core.ui.workspace import Workspace

THIS_PACKING = "This packing"


def subject_switch(
    workspace: Workspace, key: str, examples: Sequence[str], default: str | None = None
) -> str:
    look: dict[str, Any] = {"buttons": True, "label_visibility": "collapsed", "wrap": True}
    return fields.choice(workspace, key, "Subject", [*examples, THIS_PACKING], default, **look)


def with_epsilon(workspace: Workspace, study: Study) -> Study:
    """Offer the field for ε, which an example would ignore, and follow the proof for its value."""
    proof = study.proof
    reference = proof.instance.in_order(proof.layering.B + proof.layering.shared)
    epsilon = epsilon_field(workspace)
    return study_of(proof.instance, proof.graph.packing, reference, epsilon, study.doubt)
