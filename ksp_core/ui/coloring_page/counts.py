"""The colors and trials that the paper asks for, beside the user's."""

import math

import streamlit as st

from ksp_core.analysis.trial_pair import TrialPair
from ksp_core.model.prose import superscript
from ksp_core.model.trace import Trace
from ksp_core.search.coloring.claims import chance_text, stop_sentence
from ksp_core.search.coloring.odds import colorful_chance, miss_chance, paper_counts
from ksp_core.ui.coloring_page import controls
from ksp_core.ui.text import plain
from ksp_core.ui.workspace import Workspace


def show_counts(workspace: Workspace, trace: Trace, pair: TrialPair) -> None:
    st.subheader("The paper’s counts, and yours", anchor=False)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        epsilon, trials = controls.epsilon_field(workspace), controls.trials_field(workspace)
    instance, elements, kind = pair.instance, len(pair.elements), pair.step.kind
    paper = paper_counts(instance.k, len(instance.sets), epsilon)
    # More trials than a float can count would only make a miss less likely still.
    papers_trials = math.ceil(10 ** min(paper.log10_trials, 300))
    papers = _column(elements, paper.colors, papers_trials)
    if paper.log10_trials > 9:
        papers[1] = f"over 10{superscript(math.floor(paper.log10_trials))}"
    headings = ("Colors", "Trials in a round", f"This {kind} is colorful", "Every trial misses it")
    rows = zip(headings, papers, _column(elements, pair.colors, trials), strict=True)
    table = [("", "The paper", "You"), (":--", "--:", "--:"), *rows]
    st.markdown("\n".join(f"| {' | '.join(row)} |" for row in table))
    st.markdown(
        f"The paper must catch the largest pattern that its proof may need, so it runs "
        f"$2n^{{8k^3/ε^2}} \\ln n$ trials. That is polynomial in n = {len(instance.sets):,}, but "
        f"at k = {instance.k} and this ε its exponent is {paper.exponent:,.0f}."
    )
    if paper.colors >= len(instance.elements):
        st.markdown(
            f"It also has enough colors for each of the {len(instance.elements):,} elements "
            "to have its own. That one coloring misses nothing. The paper’s search without "
            "random choices, DLI, uses it by default."
        )
    if sentence := stop_sentence(trace):
        st.markdown(f"**How the current run ended.** {plain(sentence)}")


def _column(elements: int, colors: int, trials: int) -> list[str]:
    chances = colorful_chance(elements, colors), miss_chance(elements, colors, trials)
    texts = ("never", "always") if elements > colors else map(chance_text, chances)
    return [f"{colors:,}", f"{trials:,}", *texts]
