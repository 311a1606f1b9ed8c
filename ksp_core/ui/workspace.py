"""What one visitor is working on. It follows them across pages and is what a link restores."""

from collections.abc import MutableSequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ksp_core.formats.lessons import lessons
from ksp_core.model.branch import Branch
from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace
from ksp_core.ui.memory import MEGABYTE

#: In `Workspace.extras`: whether the visitor has changed the instance since opening it.
EDITED = "edited"
#: In `Workspace.extras`: the reasons to think that the instance's file was misread.
DOUBTS = "doubts"

#: In `Workspace.extras`: set while a visitor who has a branch looks at the original run.
_ON_ORIGINAL = "on original"

_MOST_SNAPSHOTS = 50
_MOST_SNAPSHOT_BYTES = 128 * MEGABYTE
#: What a member of a set takes up, with its share of the set and of the indexes.
_BYTES_PER_MEMBER = 150


class Snapshot(NamedTuple):
    instance: Instance
    settings: Settings
    trace: Trace | None


def add_snapshot(snapshots: MutableSequence[Snapshot], newest: Snapshot) -> None:
    """Append, and drop the oldest while they are too many or too large."""
    snapshots.append(newest)
    sizes = [_BYTES_PER_MEMBER * sum(map(len, one.instance.sets.values())) for one in snapshots]
    while len(sizes) > _MOST_SNAPSHOTS or (len(sizes) > 1 and sum(sizes) > _MOST_SNAPSHOT_BYTES):
        del snapshots[0], sizes[0]


@dataclass
class Workspace:
    instance: Instance
    settings: Settings
    #: The step of the run that the visitor is at; it may lie past the last improvement.
    step: int = 0
    #: The pages' own state, as JSON values. Pages reach it through `fields`.
    extras: dict[str, Any] = field(default_factory=dict)
    #: A run that searching again would not repeat: read from a file, or cut short.
    trace: Trace | None = None
    #: Counts changes of instance and settings. Widgets that show either put it in their key.
    revision: int = 0
    #: Counts the instances opened. Each gets an entry in the browser's history.
    openings: int = 0
    #: Edited instances that made way for another, oldest first. The lesson menu offers them.
    set_aside: list[Snapshot] = field(default_factory=list)
    #: The visitor's own moves. The algorithm goes on from the last of them.
    branch: Branch | None = None
    #: The `trace` that an edit replaced with a new search. The explorer offers the way back.
    replaced_run: Trace | None = None

    @property
    def on_branch(self) -> bool:
        return self.branch is not None and not self.extras.get(_ON_ORIGINAL)

    @property
    def snapshot(self) -> Snapshot:
        return Snapshot(self.instance, self.settings, self.trace)

    def open(self, instance: Instance, settings: Settings | None = None) -> None:
        """Switch to an instance, by default with the settings its file suggests."""
        if instance != self.instance:
            self.openings += 1
            self.extras.pop(DOUBTS, None)
            if self.extras.pop(EDITED, None) and self.instance.sets:
                add_snapshot(self.set_aside, self.snapshot)
            if instance in (one.instance for one in self.set_aside):
                self.set_aside = [one for one in self.set_aside if one.instance != instance]
                self.extras[EDITED] = True
        self.replaced_run = None
        self._switch(instance, settings or Settings.for_instance(instance))

    def edit(self, instance: Instance, settings: Settings) -> None:
        """Switch to the visitor's own change of the instance, which `open` will not discard."""
        if instance in lessons().values():
            self.extras.pop(EDITED, None)
        elif instance != self.instance:
            self.extras[EDITED] = True
        # A run from a file outranks a later search that was merely cut short.
        if self.trace and not (self.replaced_run and self.replaced_run.replayed):
            self.replaced_run = self.trace
        same_start = instance == self.instance and _start_of(settings) == _start_of(self.settings)
        self._switch(instance, settings, self.branch if same_start else None)

    def follow(self, branch: bool) -> None:
        """Go to the last move of the branch, or to where it leaves the original run."""
        self.extras.pop(_ON_ORIGINAL, None)
        self.step = 0
        if self.branch and not branch:
            self.extras[_ON_ORIGINAL], self.step = True, self.branch.fork
        self.revision += 1

    def open_trace(self, trace: Trace) -> None:
        """Switch to a finished run, which then plays without a search."""
        self.open(trace.instance, trace.settings)
        self.trace, self.branch = trace, trace.branch

    def number(self, name: str, default: float, least: float, greatest: float) -> float:
        """A field's value, or the default unless it is a number in this range."""
        value = self.extras.get(name)
        return value if isinstance(value, int | float) and least <= value <= greatest else default

    def _switch(self, instance: Instance, settings: Settings, branch: Branch | None = None) -> None:
        self.instance, self.settings = instance, settings
        self.step, self.trace, self.branch = 0, None, branch
        if branch is None:
            self.extras.pop(_ON_ORIGINAL, None)
        self.revision += 1


def _start_of(settings: Settings) -> tuple[str, int]:
    return settings.start, settings.seed if settings.start == "shuffled" else 0
