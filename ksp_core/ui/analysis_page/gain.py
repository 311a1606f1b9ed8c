"""The view of the paper's gain: plain peeling beside the matching process, and what each costs."""

from streamlit.delta_generator import DeltaGenerator

from ksp_core.analysis.epsilon.examples import deep_example
from ksp_core.scenes.epsilon import gain_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui.analysis_page.study import Shown, Study
from ksp_core.ui.analysis_page.subject import THIS_PACKING, subject_switch, with_epsilon
from ksp_core.ui.cache import cached_drawing
from ksp_core.ui.places import play
from ksp_core.ui.workspace import Workspace


def show_gain(workspace: Workspace, study: Study, bar: DeltaGenerator) -> Shown:
    with bar:
        subject = subject_switch(workspace, "gain subject", ["An example"])
        own = with_epsilon(workspace, study) if subject == THIS_PACKING else None
    board = _board(own)
    return Shown(board, play(workspace, board, "gain", study.digest if own else subject))


@cached_drawing("Peeling the layers…")
def _board(study: Study | None) -> Storyboard:
    return gain_storyboard(study.proof if study else deep_example())
