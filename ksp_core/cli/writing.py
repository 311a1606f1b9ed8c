"""Where a command's results go: to files or standard output, and its remarks to standard error."""

import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial

import click

from ksp_core.api.callers import Caller
from ksp_core.formats.outputs import too_large_to_read
from ksp_core.formats.saving import Target, write_files

remark = partial(click.echo, err=True)

TERMINAL = Caller(remark, remark, "--{}".format, "3-5")


def input_file(file: str) -> str | int | None:
    """The `source` of a `Target`. Standard input counts too, as it may be a redirected file."""
    if file != "-":
        return file
    with suppress(OSError):
        return sys.stdin.fileno()
    return None


def data_file(text: str) -> bytes:
    """An instance or a trace, ready to be written, with a warning if it could not be read back."""
    content = text.encode()
    if warning := too_large_to_read(content):
        remark(warning)
    return content


def table(rows: Iterable[Iterable[object]], aligned: Sequence[str] = ()) -> str:
    """Plain columns, never wrapped. Each is `aligned` "left" or "right"."""
    from tabulate import tabulate  # slow to load, and `ksp solve` prints no table

    return tabulate(rows, tablefmt="plain", colalign=aligned, disable_numparse=True)


def deliver(files: Sequence[bytes], targets: Sequence[Target] = ()) -> None:
    """Write each file to its target or, with no targets, to standard output."""
    if not targets:
        click.echo(b"".join(files), nl=False)
        return
    write_files(dict(zip(targets, files, strict=True)))
    for target in targets:
        remark(f"Wrote {target.name}")
