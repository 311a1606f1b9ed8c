"""What one visitor is working on. It follows them across pages and is what a link restores."""

from dataclasses import dataclass, field
from typing import Any

from ksp_core.model.instance import Instance
from ksp_core.model.settings import Settings
from ksp_core.model.trace import Trace


@dataclass
class Workspace:
    instance: Instance
    settings: Settings
    #: The step of the run that the visitor is at; it may lie past the last improvement.
    step: int = 0
    #: The pages' own controls, as JSON values. A link can put anything here: check on use.
    extras: dict[str, Any] = field(default_factory=dict)
    #: A run that searching again would not repeat: read from a file, or cut short.
    trace: Trace | None = None
    #: Counts changes of instance and settings. Widgets that show either put it in their key.
    revision: int = 0

    def open(self, instance: Instance, settings: Settings | None = None) -> None:
        """Switch to an instance, by default with the settings its file suggests."""
        self.settings = settings or Settings.for_instance(instance)
        self.instance = instance
        self.step, self.trace = 0, None
        self.revision += 1

    def open_trace(self, trace: Trace) -> None:
        """Switch to a finished run, which then plays without a search."""
        self.open(trace.instance, trace.settings)
        self.trace = trace

    def number(self, name: str, default: float, least: float, greatest: float) -> float:
        """An entry of `extras`, or the default unless it is a number in this range."""
        value = self.extras.get(name)
        return value if isinstance(value, int | float) and least <= value <= greatest else default
