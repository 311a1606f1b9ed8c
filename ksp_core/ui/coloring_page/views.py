"""Whether the page shows the idea on its own example, or a search on the visitor's instance."""

from ksp_core.ui import fields
from ksp_core.ui.address import names_an_instance
from ksp_core.ui.workspace import Workspace

IDEA, OWN = "The idea", "On your instance"
_KEY = "coloring view"


def view_switch(workspace: Workspace) -> str:
    """A link to this page that names an instance and no view is about that instance."""
    if fields.recall(workspace, _KEY) is None and _is_for_an_instance(workspace):
        fields.keep(workspace, _KEY, OWN)
    view = fields.choice(
        workspace, _KEY, "View", (IDEA, OWN), buttons=True, label_visibility="collapsed"
    )
    # Even the default is kept, as a link without it would open the other view.
    fields.keep(workspace, _KEY, view)
    return view


def _is_for_an_instance(workspace: Workspace) -> bool:
    was_here = fields.recall(workspace, "coloring place") is not None
    return was_here or names_an_instance()
