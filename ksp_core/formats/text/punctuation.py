"""Kept for older programs."""

from ksp_core.formats.text.members import without_full_stops as without_full_stops
