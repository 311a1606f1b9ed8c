"""What a view of the analysis is. `registry.py` lists them."""

from collections.abc import Callable
from typing import NamedTuple

from ksp_core.analysis.study import Study
from ksp_core.model.improvement import Improvement
from ksp_core.scenes.scene import Storyboard


class Topic(NamedTuple):
    """A question that some views answer. On the Analysis page it is a tab, which offers them."""

    #: As in links.
    name: str
    title: str
    #: The line at the top of the page: what the topic asks, and the answer in short.
    question: str
    answer: str
    page: str = "Analysis"


class View(NamedTuple):
    """A story about the user's packing."""

    #: As in `--view`, `view=` and a chapter's figures.
    name: str
    topic: Topic
    story: Callable[[Study], Storyboard]
    #: Its button, and its name in links.
    label: str = "This packing"
    reads_epsilon: bool = False
    #: The improvement that the scene at an index draws, which the page then offers to apply.
    reveals: Callable[[Study, Storyboard, int], Improvement | None] = lambda *_: None


class Example(NamedTuple):
    """A view that brings sets of its own."""

    name: str
    topic: Topic
    story: Callable[[], Storyboard]
    label: str = "An example"
