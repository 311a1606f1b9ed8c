"""The Analysis page."""

from ksp_core.ui.analysis_page.page import show

__all__ = ["show"]
