"""The views of the Analysis page. To add one, write its function and add a line to `VIEWS`."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from streamlit.delta_generator import DeltaGenerator

from ksp_core.ui import fields
from ksp_core.ui.analysis_page.claim import show_claim
from ksp_core.ui.analysis_page.film import show_film
from ksp_core.ui.analysis_page.gain import show_gain
from ksp_core.ui.analysis_page.ladder import show_ladder
from ksp_core.ui.analysis_page.ledger import show_ledger
from ksp_core.ui.analysis_page.lemma import show_lemma
from ksp_core.ui.analysis_page.study import Shown, Study
from ksp_core.ui.workspace import Workspace


class View(NamedTuple):
    title: str
    #: Draws the view. Its own controls go into the container, beside the choice of view.
    show: Callable[[Workspace, Study, DeltaGenerator], Shown]
    reads_epsilon: bool = True


#: By the name that links keep. The page opens on the first.
VIEWS: Mapping[str, View] = {
    "Ladder": View("The ladder", show_ladder, reads_epsilon=False),
    "Lemma": View("Short binoculars", show_lemma, reads_epsilon=False),
    "Gain": View("Small tails", show_gain, reads_epsilon=False),
    "Claim": View("Why six shapes", show_claim, reads_epsilon=False),
    "Watch": View("The paper’s proof", show_film),
    "Ledger": View("Ledger", show_ledger),
}


def view_switch(workspace: Workspace) -> str:
    look: dict[str, Any] = {"buttons": True, "label_visibility": "collapsed", "wrap": True}
    titles = {name: view.title for name, view in VIEWS.items()}
    return fields.choice(workspace, "analysis_view", "View", titles, format_func=titles.get, **look)
