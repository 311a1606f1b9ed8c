"""The ways to look for a pattern. An algorithm's record names the one that it uses."""

from collections.abc import Callable

from ksp_core.model.settings import Settings
from ksp_core.search.budget import WorkBudget
from ksp_core.search.coloring.finder import ColorCodingFinder
from ksp_core.search.finder import Finder
from ksp_core.search.graph import NumberedGraph
from ksp_core.search.patterns import DirectFinder

PATTERN_FINDERS: dict[str, Callable[[NumberedGraph, WorkBudget, Settings], Finder]] = {
    "direct": lambda graph, budget, _: DirectFinder(graph, budget),
    "colors": ColorCodingFinder,
}
