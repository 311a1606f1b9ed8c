"""The page's controls. They start from the run's settings, and a link restores them."""

from typing import Any

from ksp_core.model.settings import RANGES
from ksp_core.model.trace import Trace
from ksp_core.ui import fields
from ksp_core.ui.step_menu import step_menu
from ksp_core.ui.workspace import Workspace

#: The field that says which instance the others were set for.
_INSTANCE = "coloring instance"
_NAMES = ("colors", "seed", "trials", "epsilon")
_PAPERS_EPSILON = 0.5


def pattern_menu(workspace: Workspace, trace: Trace) -> int:
    """The number of a step with a pattern; at first, the next from where the visitor was."""
    numbers = [number for number, step in enumerate(trace.steps, 1) if step.pattern]
    current = next((number for number in numbers if number >= workspace.step), numbers[-1])

    def describe(number: int) -> str:
        return f"Step {number:,}: {trace.steps[number - 1].kind}"

    step_menu(workspace, "Step", numbers, current, describe)
    return current


def colors_field(workspace: Workspace, default: int) -> int:
    return int(_field(workspace, "colors", "Colors", default))


def seed_field(workspace: Workspace) -> int:
    return int(_field(workspace, "seed", "Seed", workspace.settings.seed))


def trials_field(workspace: Workspace) -> int:
    return int(_field(workspace, "trials", "Your trials", workspace.settings.trials))


def epsilon_field(workspace: Workspace) -> float:
    default = float(workspace.settings.epsilon or _PAPERS_EPSILON)
    return _field(workspace, "epsilon", "The paper’s ε", default, step=0.1, format="%g")


def _field(workspace: Workspace, name: str, label: str, default: float, **look: Any) -> float:
    """A number of the default's type. It follows the default until the visitor sets it."""
    # Colors that suit one instance rarely suit the next, so another instance starts afresh.
    instance = workspace.instance.fingerprint[:8]
    if fields.recall(workspace, _INSTANCE) != instance:
        for other in _NAMES:
            fields.keep(workspace, f"coloring {other}", None)
        fields.keep(workspace, _INSTANCE, instance)
    look |= {"beside": True, "width": 150}
    return fields.number(workspace, f"coloring {name}", label, default, *RANGES[name], **look)
