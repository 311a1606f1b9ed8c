"""Kept for older programs. These names live in `ksp_core.formats.text.members`."""

from ksp_core.formats.text.members import without_full_stops

__all__ = ["without_full_stops"]
