"""The paper's proof, played."""

from streamlit.delta_generator import DeltaGenerator

from ksp_core.scenes.proof.story import revealed_at
from ksp_core.ui.analysis_page.study import Shown, Study
from ksp_core.ui.places import play
from ksp_core.ui.workspace import Workspace


def show_film(workspace: Workspace, study: Study, _toolbar: DeltaGenerator) -> Shown:
    """A change of ε keeps the visitor's place, and a change of packing starts over."""
    board = study.board
    index = play(workspace, board, "analysis", study.digest)
    return Shown(board, index, revealed_at(study.ledger, board.scenes[index]))
