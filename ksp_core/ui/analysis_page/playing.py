"""Playing the registry's views on the Analysis page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from streamlit.delta_generator import DeltaGenerator

from ksp_core.analysis.study import Study
from ksp_core.model.improvement import Improvement
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui import fields
from ksp_core.ui.analysis_page.controls import epsilon_field
from ksp_core.ui.jobs import job
from ksp_core.ui.places import play
from ksp_core.ui.workspace import Workspace
from ksp_core.views.registry import PROOF, VIEWS
from ksp_core.views.view import Example, Topic, View


class Shown(NamedTuple):
    """What is on screen, for the page to export, and the improvement that it offers."""

    board: Storyboard
    scene: int = 0
    improvement: Improvement | None = None


@dataclass(frozen=True)
class Tab:
    """The open tab of the page: its topic, its two packings, and the places for its controls."""

    workspace: Workspace
    topic: Topic
    study: Study
    toolbar: DeltaGenerator
    #: Beside the choice of topic.
    bar: DeltaGenerator

    @property
    def views(self) -> dict[str, View | Example]:
        """By label."""
        return {view.label: view for view in VIEWS.values() if view.topic == self.topic}

    @property
    def digest(self) -> str:
        """Tells one choice of instance, A and B from another, whatever ε is."""
        study = self.study
        return fields.digest((study.instance.fingerprint, study.packing, study.reference))

    def choose(self, labels: Sequence[str], default: str | None = None) -> str:
        if len(labels) == 1:
            return labels[0]
        look: dict[str, Any] = {"buttons": True, "label_visibility": "collapsed", "wrap": True}
        key = f"{self.topic.name.lower()} subject"
        with self.bar:
            return fields.choice(self.workspace, key, "Subject", labels, default, **look)

    def with_epsilon(self) -> Study:
        """Offer the field for ε, and give the study at its value."""
        with self.toolbar:
            return shared(replace(self.study, epsilon=epsilon_field(self.workspace)))

    def play(
        self,
        view: View | Example,
        about: str = "",
        on_turn: Callable[[int], None] | None = None,
        turns: tuple[int, ...] = (),
    ) -> Shown:
        """A change of ε keeps the visitor's place, and a change of packing starts over."""
        key = "analysis" if view.topic == PROOF else view.topic.name.lower()  # as in links
        if isinstance(view, Example):
            board = _storyboard(view.name, None)
            return Shown(board, play(self.workspace, board, key, view.label))
        study = self.with_epsilon() if view.reads_epsilon else self.study
        board = _storyboard(view.name, study)
        about = about or self.digest
        index = play(self.workspace, board, key, about, on_turn=on_turn, turns=turns)
        return Shown(board, index, view.reveals(study, board, index))


def show_views(tab: Tab) -> Shown:
    """For a topic with no controls of its own."""
    return tab.play(tab.views[tab.choose(list(tab.views))])


@job("Following the proof", whole=True)
def shared(study: Study) -> Study:
    """The copy that all runs of the page use, so that each of its parts is computed once."""
    _ = study.ladder, study.ledger
    return study


@job("Drawing", whole=True)
def _storyboard(name: str, study: Study | None) -> Storyboard:
    view = VIEWS[name]
    if isinstance(view, Example):
        return view.story()
    assert study is not None
    return view.story(study)
