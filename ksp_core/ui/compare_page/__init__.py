"""The Compare page."""

from ksp_core.ui.compare_page.page import show

__all__ = ["show"]
