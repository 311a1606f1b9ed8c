"""The `ksp` command."""

from ksp_core.cli.group import COMMANDS, main

__all__ = ["COMMANDS", "main"]
