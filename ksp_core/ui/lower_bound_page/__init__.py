"""The Lower bound page."""

from ksp_core.ui.lower_bound_page.page import show

__all__ = ["show"]
