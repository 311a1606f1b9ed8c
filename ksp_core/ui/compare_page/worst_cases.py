"""How bad can it get? The search for a bad case, and the table of those found earlier."""

import streamlit as st

from ksp_core.analysis.worst_case.finder import (
    SECONDS,
    K,
    StoredFind,
    find_worst_case,
    stored_finds,
)
from ksp_core.generators.parameters import SEED
from ksp_core.model.document import Open
from ksp_core.model.settings import Sizes
from ksp_core.ui import fields
from ksp_core.ui.compare_page import controls
from ksp_core.ui.generate import parameter_field
from ksp_core.ui.jobs import job
from ksp_core.ui.shell import go_to_explorer
from ksp_core.ui.widgets import plain
from ksp_core.ui.workspace import Workspace

_SECONDS = (2, SECONDS.default, 60)
#: The grid keeps its columns on a phone, where Streamlit's own would stack.
_TABLE_STYLE = """<style>.st-key-worst-table {
  display: grid; grid-template-columns: 1.1fr repeat(2, 1fr); gap: 6px; align-items: center;
  & > * { min-width: 0; }
  & div, & p { margin: 0; }
  & p { font-size: 14px; line-height: 1.25; }
  & button { padding: 3px 2px; }
}</style>"""

_find_worst_case = job("Working", kept=True)(find_worst_case)


def choose_search(workspace: Workspace) -> tuple[int, int, int]:
    """The fields beside the goal: k, the seed and the seconds."""
    sizes = range(K.least, K.greatest + 1)
    return (
        fields.choice(workspace, "worst-k", K.label, sizes, K.default, width=110),
        parameter_field(workspace, SEED, "example") or 0,
        fields.choice(
            workspace, "worst-seconds", "Seconds, about", _SECONDS, SECONDS.default, width=130
        ),
    )


def show_search(workspace: Workspace, asked: bool, k: int, seed: int, seconds: int) -> None:
    settings = controls.shared_settings(workspace)
    task = (k, settings.sizes(workspace.instance), seed, seconds)
    case = controls.seeded_result(
        workspace,
        "worst case found",
        task,
        asked,
        search=_find_worst_case,
        repeats=lambda found: not found.cut_short,
    )
    if case:
        early = "The search was stopped early. " if case.cut_short else ""
        st.success(plain(f"{early}Confirmed by the real search. {case.instance.description}"))
        controls.offer_instance(workspace, case.instance)


def show_stored_finds(workspace: Workspace) -> None:
    st.markdown(
        "**How bad does it get at small sizes?** Each button opens a packing at which the search "
        "is stuck. Its number says how many times larger the optimum is."
    )
    finds = stored_finds()
    st.html(_TABLE_STYLE)
    with st.container(key="worst-table"):
        st.markdown("**Sizes**")
        for k in next(iter(finds.values())):
            st.markdown(f"**k = {k}**", text_alignment="center")
        for sizes, row in finds.items():
            st.markdown(_row_title(sizes))
            for find in row.values():
                origin = f"Found by `{find.command}`"
                if st.button(_cell(find), find.command, origin, width="stretch"):
                    go_to_explorer(workspace, Open(find.case.instance))
    st.caption(
        "“Worst case” means that nothing worse is possible, by a proof. Elsewhere the worst case "
        "lies between the two numbers. “Find me an example” searches at sizes of your choice."
    )


def _row_title(sizes: Sizes) -> str:
    named = zip(("swaps", "tails", "patterns"), sizes, strict=True)
    return ", ".join(f"{name}\N{NO-BREAK SPACE}{size}" for name, size in named if size).capitalize()


def _cell(find: StoredFind) -> str:
    case = find.case
    if case.is_tight:
        return f"**{float(case.ratio):.4g}**  \nworst case"
    return f"**{float(case.ratio):.4g}** found  \n{float(case.bound):.4g} proved"
