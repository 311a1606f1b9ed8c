"""The flags that say how to read FILE, shared by every command that takes one."""

import sys
from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from os import PathLike
from typing import Any

import click

from ksp_core import formats
from ksp_core.formats.doubts import Doubt, first_sets
from ksp_core.formats.options import DELIMITERS, FORMATS, GRAPH_SETS, LAYOUTS, ReadOptions
from ksp_core.model import limits
from ksp_core.model.instance import Instance
from ksp_core.model.trace import Trace

_FLAGS = (
    click.option(
        "--format",
        type=click.Choice(list(FORMATS)),
        metavar="NAME",
        help=f"Read FILE as this format: {', '.join(FORMATS)}.",
    ),
    click.option("--encoding", metavar="NAME", help="The encoding of FILE, such as cp1251."),
    click.option("--delimiter", type=click.Choice(list(DELIMITERS)), help="What splits members."),
    click.option("--header/--no-header", default=None, help="The first row is not a set."),
    click.option("--names/--no-names", default=None, help="The first column names the sets."),
    click.option("--universes", is_flag=True, help="Each column is a universe of its own."),
    click.option("--sheet", metavar="NAME", help="The sheet to read in a workbook."),
    click.option("--layout", type=click.Choice(list(LAYOUTS)), help="How a table holds its sets."),
    click.option("--graph", type=click.Choice(GRAPH_SETS), help="FILE is a graph; pack these."),
)


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command, which receives them as one dict called `reading`."""

    @wraps(command)
    def gathered(*arguments: Any, **flags: Any) -> Any:
        reading = {option.name: flags.pop(option.name) for option in fields(ReadOptions)}
        return command(*arguments, reading=reading, **flags)

    for flag in reversed(_FLAGS):
        flag(gathered)
    return gathered


def read_input(file: str | PathLike[str], reading: dict[str, Any]) -> Instance | Trace:
    """Read FILE, or standard input for "-", and say on standard error how it was understood."""
    if str(file) == "-":
        content = formats.read_bytes(sys.stdin.buffer.read(limits.FILE_BYTES.most + 1), **reading)
    else:
        content = formats.read_file(file, **reading)
    instance = formats.instance_of(content)
    shown = [f"  {line}" for line in first_sets(instance, 2)]
    for note in (*instance.notes[:1], *shown, *instance.notes[1:]):
        click.echo(f"Warning: {note}" if isinstance(note, Doubt) else note, err=True)
    return content
