"""The Explorer page."""

from ksp_core.ui.explorer_page.page import show

__all__ = ["show"]
