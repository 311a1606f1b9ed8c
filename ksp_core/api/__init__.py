"""The functions that `ksp_core` exports, which the commands of the same names call."""
