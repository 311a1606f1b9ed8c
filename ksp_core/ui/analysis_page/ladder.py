"""The ladder, one rung at a time."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from ksp_core.analysis.ladder import RUNGS, Payment, climb
from ksp_core.model.instance import Instance
from ksp_core.scenes.ladder.story import ladder_storyboard
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui import fields
from ksp_core.ui.analysis_page.study import Shown, Study
from ksp_core.ui.cache import cached, cached_drawing
from ksp_core.ui.places import play
from ksp_core.ui.workspace import Workspace

#: The fields with the rung, and with a digest of the sets for which it was chosen.
_RUNG, _SUBJECT = "ladder_rung", "ladder_subject"


def show_ladder(workspace: Workspace, study: Study, toolbar: DeltaGenerator) -> Shown:
    ladder = _ladder(study)
    with (
        toolbar,
        st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"),
    ):
        st.markdown("Ratio", width="content")
        rung = _rung_switch(workspace, ladder)
    board, names = _board(study, rung), list(RUNGS)
    height = names.index(rung)

    def climb_on(_direction: int) -> None:
        fields.keep(workspace, _RUNG, names[height + 1])

    turns = (1,) if ladder[rung].holds and rung != names[-1] and study.proof.layering.b else ()
    about = fields.digest((study.digest, rung))
    index = play(workspace, board, "ladder", about, on_turn=climb_on, turns=turns)
    obstacle = ladder[rung].obstacle
    return Shown(board, index, obstacle.improvement if obstacle else None)


def _rung_switch(workspace: Workspace, ladder: dict[str, Payment]) -> str:
    """New sets open on their highest rung that holds. The rung stays when only A changes."""
    subject = _sets_digest(workspace.instance)
    if fields.recall(workspace, _SUBJECT) != subject:
        holding = [name for name, payment in ladder.items() if payment.holds]
        fields.keep(workspace, _SUBJECT, subject)
        fields.keep(workspace, _RUNG, holding[-1] if holding else None)
    labels = {
        name: f"{RUNGS[name].ratio} {'✓' if payment.holds else '✗'}"
        for name, payment in ladder.items()
    }
    return fields.choice(
        workspace,
        _RUNG,
        "Rung",
        labels,
        buttons=True,
        format_func=labels.get,
        label_visibility="collapsed",
    )


@cached()
def _sets_digest(instance: Instance) -> str:
    return fields.digest(list(instance.sets.items()))


@cached_drawing("Counting tokens…")
def _ladder(study: Study) -> dict[str, Payment]:
    layering = study.proof.layering
    packings = (layering.A + layering.shared, layering.B + layering.shared)
    return {payment.rung: payment for payment in climb(study.proof.instance, *packings)}


@cached_drawing("Drawing the count…")
def _board(study: Study, rung: str) -> Storyboard:
    return ladder_storyboard([_ladder(study)[rung]], study.doubt)
