"""The Color coding page."""

from ksp_core.ui.coloring_page.page import show

__all__ = ["show"]
