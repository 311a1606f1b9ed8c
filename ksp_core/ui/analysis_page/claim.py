"""The view of Claim 1: a binocular of the proof turns into a shape of the search."""

from streamlit.delta_generator import DeltaGenerator

from ksp_core.analysis.epsilon.claim import follow_claim
from ksp_core.analysis.epsilon.examples import CLAIM_EXAMPLES, claim_example
from ksp_core.model.improvement import Improvement
from ksp_core.scenes.epsilon import claim_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui.analysis_page.study import Shown, Study
from ksp_core.ui.analysis_page.subject import THIS_PACKING, subject_switch, with_epsilon
from ksp_core.ui.cache import cached_drawing
from ksp_core.ui.places import play
from ksp_core.ui.workspace import Workspace


def show_claim(workspace: Workspace, study: Study, bar: DeltaGenerator) -> Shown:
    with bar:
        shapes = [shape.capitalize() for shape in CLAIM_EXAMPLES]
        subject = subject_switch(workspace, "claim subject", shapes)
    if subject != THIS_PACKING:
        board = _example(subject.lower())
        return Shown(board, play(workspace, board, "claim", subject))
    with bar:
        study = with_epsilon(workspace, study)
    board, step = _on_packing(study)
    index = play(workspace, board, "claim", study.digest)
    return Shown(board, index, step if index == len(board.scenes) - 1 else None)


@cached_drawing("Following Claim 1…")
def _example(shape: str) -> Storyboard:
    return claim_storyboard(claim_example(shape))


@cached_drawing("Following Claim 1…")
def _on_packing(study: Study) -> tuple[Storyboard, Improvement | None]:
    claim = follow_claim(study.proof)
    return claim_storyboard(study.proof), claim.step if claim else None
