"""The Instance page."""

from ksp_core.ui.instance_page.page import show

__all__ = ["show"]
