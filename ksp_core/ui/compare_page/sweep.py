"""The tab that compares the algorithms on many seeded instances."""

import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import streamlit as st

from ksp_core.analysis.compare import AlgorithmComparison, sweep
from ksp_core.analysis.compare_tables import as_csv, fairness, shares_by_algorithm, summary_rows
from ksp_core.generators.catalog import Generator
from ksp_core.generators.parameters import Parameter, check_values
from ksp_core.model.errors import InputError
from ksp_core.model.prose import counted
from ksp_core.model.settings import Settings
from ksp_core.scenes.charts import shares_of_optimum
from ksp_core.ui import fields
from ksp_core.ui.compare_page import controls
from ksp_core.ui.generate import choose_generator, parameter_field, parameter_fields
from ksp_core.ui.player import show_chart
from ksp_core.ui.text import plain
from ksp_core.ui.workspace import Workspace

_INSTANCES = Parameter("instances", "Instances", 20, 1, 200)
#: Every run is kept for the download, so their total size is limited.
_MOST_SETS_IN_ALL = 100_000
#: The last sweep and how far it came. It is seeded, so a reload runs it again, for a while.
_SWEPT = "swept"
_RESTORING_SECONDS = 20


class _Plan(NamedTuple):
    generator: str
    values: dict[str, int | None]
    instances: int
    settings: Settings
    algorithms: tuple[str, ...]


def show_sweep(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        generator = choose_generator(workspace, "sweep")
        chosen = parameter_fields(workspace, generator, "sweep")
        count = parameter_field(workspace, _INSTANCES, "sweep") or 0
    with st.container(horizontal=True, vertical_alignment="center"):
        asked = st.button("Run the sweep", type="primary")
        algorithms = controls.choose_algorithms(workspace)
        controls.choose_settings(workspace)
        equal = controls.choose_equal_sizes(workspace)
        st.markdown("Every algorithm runs on every instance. Each instance takes the next seed.")
    plan = _Plan(generator.title, chosen, count, controls.shared_settings(workspace), algorithms)
    if asked:
        _run(workspace, generator, plan, equal)
    elif "sweep" not in st.session_state:
        match fields.recall(workspace, _SWEPT):
            case [str(digest), int(done)] if digest == _digest(plan, equal):
                _run(workspace, generator, plan, equal, done, _RESTORING_SECONDS)
    planned, comparisons = st.session_state.get("sweep", (0, []))
    if comparisons:
        _show_results(comparisons, planned)
    elif planned:
        st.info("Stopped before the first instance was done. Try fewer sets or fewer algorithms.")


def _digest(plan: _Plan, equal_sizes: bool) -> str:
    """Links that were made without equal sizes hold the digest of the plan alone."""
    return fields.digest((plan, "equal sizes") if equal_sizes else plan)


def _run(
    workspace: Workspace,
    generator: Generator,
    plan: _Plan,
    equal_sizes: bool,
    most: int = _INSTANCES.greatest,
    seconds: float = math.inf,
) -> None:
    """Stop after `most` instances, or with the first that ends after `seconds`."""
    check_values({_INSTANCES: plan.instances})
    if not plan.algorithms:
        raise InputError("Choose at least one algorithm.")
    if plan.instances * len(generator.make(**plan.values).sets) > _MOST_SETS_IN_ALL:
        raise InputError(f"A sweep can have at most {_MOST_SETS_IN_ALL:,} sets in total.")
    first, deadline = plan.values["seed"] or 0, time.monotonic() + seconds
    # Filled as the sweep goes, so that stopping it keeps what is done.
    done: list[AlgorithmComparison] = []
    st.session_state["sweep"] = (plan.instances, done)
    with controls.progress_bar() as report:
        for comparison in sweep(
            lambda seed: generator.make(**plan.values | {"seed": seed}),
            range(first, first + min(plan.instances, most)),
            plan.settings,
            plan.algorithms,
            report,
            equal_sizes,
        ):
            done.append(comparison)
            fields.keep(workspace, _SWEPT, [_digest(plan, equal_sizes), len(done)])
            if time.monotonic() > deadline:
                break


def _show_results(comparisons: Sequence[AlgorithmComparison], planned: int) -> None:
    first = comparisons[0]
    done = counted(len(comparisons), "instance")
    notes = [
        f"{done}." if len(comparisons) == planned else f"Stopped after {done} of {planned}.",
        first.instance.description,
        f"{controls.sizes_text(first.settings)}.",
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
    with plot:
        show_chart(shares_of_optimum(shares_by_algorithm(comparisons)), "sweep chart")
    with table:
        controls.show_table(summary_rows(comparisons))
        st.markdown(plain(fairness(first)))
