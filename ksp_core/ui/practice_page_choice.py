"""Kept for older programs. These names live in `ksp_core.ui.practice_page.choice`."""

from ksp_core.ui.practice_page.choice import Choice, choose, class_link, next_exercise

__all__ = ["Choice", "choose", "class_link", "next_exercise"]
