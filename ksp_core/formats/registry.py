"""The one table of file formats. Detection, menus, flags and `convert` all read it."""

from ksp_core.formats.matrix_market import MATRIX_MARKET

#: In the order in which they are tried.
FORMATS = {one.name: one for one in (MATRIX_MARKET,)}
