"""The Practice page."""

from ksp_core.ui.practice_page.page import show

__all__ = ["show"]
