"""The views of the Analysis page. To add one, write its function and add it to `VIEWS`."""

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
    #: The line at the top of the page: what the view asks, and the answer in short.
    question: str
    answer: str
    reads_epsilon: bool = False


#: By the name that links keep. The page opens on the first.
VIEWS: Mapping[str, View] = {
    "Ladder": View(
        "The ladder",
        show_ladder,
        "How far from the best can the search stop?",
        "With large enough exchanges, by a factor of about (k+1)/3 at most. Count tokens to see "
        "why.",
    ),
    "Lemma": View(
        "Short binoculars",
        show_lemma,
        "Why is it enough to look for short exchanges?",
        "A graph with many more edges than vertices always has a small part with more edges than "
        "vertices.",
    ),
    "Gain": View(
        "Small tails",
        show_gain,
        "What is new in this paper?",
        "The side trades that make room for an exchange can stay small, and that saves time.",
    ),
    "Claim": View(
        "Why six shapes",
        show_claim,
        "Why does the search look for just six shapes?",
        "Watch an exchange that the proof finds turn into one of them.",
    ),
    "Watch": View(
        "The paper’s proof",
        show_film,
        "How does the paper prove its ratio?",
        "Follow its steps on two packings: A from the search, and a rival B. The smaller ε is, the "
        "nearer the ratio comes to (k+1)/3.",
        reads_epsilon=True,
    ),
    "Ledger": View(
        "Ledger",
        show_ledger,
        "Does the proof hold for these two packings?",
        "Here is each of its inequalities, with the numbers of the search’s packing A and its "
        "rival B.",
        reads_epsilon=True,
    ),
}


def view_switch(workspace: Workspace) -> str:
    look: dict[str, Any] = {"buttons": True, "label_visibility": "collapsed", "wrap": True}
    titles = {name: view.title for name, view in VIEWS.items()}
    return fields.choice(workspace, "analysis_view", "View", titles, format_func=titles.get, **look)
