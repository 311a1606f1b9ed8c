"""One visitor's document, and the earlier ones that they can return to."""

from dataclasses import dataclass, field, replace

from ksp_core.formats.lessons import lessons
from ksp_core.model.document import Document, Edit, Open, Restore
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings

#: Each list of documents is at most this long, and its instances have this many members in all.
_MOST_DOCUMENTS, _MOST_MEMBERS = 50, 900_000


@dataclass
class Workspace:
    """It follows the visitor across pages. Pages read `document`, and change it by `apply`."""

    document: Document
    #: The documents before each change of instance, and those that were undone. The latest is last.
    past: list[Document] = field(default_factory=list)
    future: list[Document] = field(default_factory=list)
    #: Edited instances that made way for another, oldest first. The lesson menu offers them.
    set_aside: list[Document] = field(default_factory=list)
    #: Counts changes of the run on show. Widgets that depend on it put this in their key.
    revision: int = 0
    #: Counts the instances opened. Each gets an entry in the browser's history.
    openings: int = 0

    @property
    def instance(self) -> Instance:
        return self.document.instance

    @property
    def settings(self) -> Settings:
        return self.document.settings

    @property
    def step(self) -> int:
        return self.document.step

    def apply(self, *edits: Edit) -> None:
        for edit in edits:
            before, self.document = self.document, edit.apply(self.document)
            self.revision += edit.changes_run
            if self.instance is not before.instance and self.instance != before.instance:
                _push(self.past, before)
                self.future.clear()
                if isinstance(edit, Open | Restore):
                    self.openings += 1
                    self._set_aside(before)

    def undo(self) -> None:
        self._travel(self.past, self.future)

    def redo(self) -> None:
        self._travel(self.future, self.past)

    def _travel(self, source: list[Document], other: list[Document]) -> None:
        """The controls stay as they are: undo is about the sets."""
        if source:
            _push(other, self.document)
            self.document = replace(source.pop(), fields=self.document.fields)
            self.revision += 1

    def _set_aside(self, left: Document) -> None:
        if left.edited and left.instance.sets and left.instance not in lessons().values():
            _push(self.set_aside, left)
        others = [one for one in self.set_aside if one.instance != self.instance]
        if len(others) < len(self.set_aside):
            self.set_aside, self.document = others, replace(self.document, edited=True)


def _push(documents: list[Document], newest: Document) -> None:
    """Append, and drop the oldest while they are too many or too large."""
    documents.append(newest)
    sizes = [sum(map(len, one.instance.sets.values())) for one in documents]
    while len(sizes) > _MOST_DOCUMENTS or (len(sizes) > 1 and sum(sizes) > _MOST_MEMBERS):
        del documents[0], sizes[0]
