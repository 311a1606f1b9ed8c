"""The tab that compares the algorithms on many seeded instances."""

from collections.abc import Sequence

import streamlit as st

from ksp_core.analysis.compare import Comparison
from ksp_core.analysis.compare_sweep import shares_by_algorithm, summary_rows, sweep
from ksp_core.analysis.compare_tables import as_csv
from ksp_core.generators.parameters import Parameter, check_values
from ksp_core.model.errors import InputError
from ksp_core.model.prose import counted
from ksp_core.ui.compare_page import charts, controls
from ksp_core.ui.generate import choose_generator, parameter_field, parameter_fields
from ksp_core.ui.text import plain
from ksp_core.ui.workspace import Workspace

_INSTANCES = Parameter("instances", "Instances", 20, 1, 200)
#: Every run is kept for the download, so their total size is limited.
_MOST_SETS_IN_ALL = 100_000


def show_sweep(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        generator = choose_generator("sweep")
        chosen = parameter_fields(generator, "sweep")
        count = parameter_field(_INSTANCES, "sweep")
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button("Run the sweep", type="primary")
        algorithms = controls.choose_algorithms(workspace)
        controls.choose_settings(workspace)
        st.markdown(
            "Every algorithm runs on every instance; the seed counts up from the one given."
        )
    if asked:
        count = _INSTANCES.default if count is None else count
        check_values({_INSTANCES: count})
        if not algorithms:
            raise InputError("Choose at least one algorithm.")
        if count * len(generator.make(**chosen).sets) > _MOST_SETS_IN_ALL:
            raise InputError(f"A sweep can have at most {_MOST_SETS_IN_ALL:,} sets in total.")
        first = chosen["seed"] or 0
        # Filled as the sweep goes, so that stopping it keeps what is done.
        done: list[Comparison] = []
        st.session_state["sweep"] = (count, done)
        with controls.progress_bar() as report:
            for comparison in sweep(
                lambda seed: generator.make(**chosen | {"seed": seed}),
                range(first, first + count),
                controls.shared_settings(workspace),
                algorithms,
                report,
            ):
                done.append(comparison)
    planned, comparisons = st.session_state.get("sweep", (0, []))
    if comparisons:
        _show_results(comparisons, planned)


def _show_results(comparisons: Sequence[Comparison], planned: int) -> None:
    first = comparisons[0]
    done = counted(len(comparisons), "instance")
    notes = [
        f"{done}." if len(comparisons) == planned else f"Stopped after {done} of {planned}.",
        first.instance.description,
        f"{controls.sizes_text(first.runs[0].trace.settings)}.",
    ]
    if unproved := sum(not comparison.optimum.proved for comparison in comparisons):
        notes.append(
            f"On {unproved} of them the optimum is not settled, and its upper bound is used."
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(' '.join(notes))}**", width="stretch")
        labeled = [(comparison.instance.name, comparison) for comparison in comparisons]
        st.download_button(
            "Download CSV", lambda: as_csv(labeled), "sweep.csv", "text/csv", on_click="ignore"
        )
    plot, table = st.columns(2)
    plot.altair_chart(charts.shares_of_optimum(shares_by_algorithm(comparisons)), width="stretch")
    with table:
        controls.show_table(summary_rows(comparisons))
