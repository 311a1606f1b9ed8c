"""The ladder, one rung at a time."""

import streamlit as st

from ksp_core.analysis.ladder import RUNGS, Payment
from ksp_core.model.instance import Instance
from ksp_core.ui import fields
from ksp_core.ui.analysis_page.playing import Shown, Tab
from ksp_core.ui.cache import cached
from ksp_core.ui.workspace import Workspace
from ksp_core.views.registry import VIEWS

#: The fields with the rung, and with a digest of the sets for which it was chosen.
_RUNG, _SUBJECT = "ladder_rung", "ladder_subject"


def show_ladder(tab: Tab) -> Shown:
    ladder, names = tab.study.ladder, list(RUNGS)
    with tab.bar.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", width="content"
    ):
        st.markdown("Ratio", width="content")
        rung = _rung_switch(tab.workspace, ladder)

    def climb_on(_direction: int) -> None:
        fields.keep(tab.workspace, _RUNG, names[names.index(rung) + 1])

    turns = (1,) if ladder[rung].holds and rung != names[-1] and ladder[rung].sides.b else ()
    return tab.play(VIEWS[rung], fields.digest((tab.digest, rung)), climb_on, turns)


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


@cached
def _sets_digest(instance: Instance) -> str:
    return fields.digest(list(instance.sets.items()))
