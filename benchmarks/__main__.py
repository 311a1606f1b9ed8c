"""Measure everything, or the sections named, and print one Markdown table."""

import os
import platform
from collections.abc import Iterable
from importlib import import_module

import click

from benchmarks.tools import Row, Unavailable

SECTIONS = ("search", "lessons", "deepen", "worst_cases", "peers", "browser", "memory")


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(SECTIONS))
def main(sections: tuple[str, ...]) -> None:
    """Measure the SECTIONS, by default all of them."""
    python = f"{platform.python_implementation()} {platform.python_version()}"
    click.echo(f"{python}, {platform.system()} on {platform.machine()}, {os.cpu_count()} cores\n")
    click.echo("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for section in sections or SECTIONS:
        try:
            rows: Iterable[Row] = import_module(f"benchmarks.{section}").measure()
            for work, measured, target, met in rows:
                click.echo(f"| {work} | {measured} | {target} | {'yes' if met else '**no**'} |")
        except (Unavailable, ModuleNotFoundError) as reason:
            click.echo(f"| Rest of the section {section} | not measured: {reason} | | |")


if __name__ == "__main__":
    main()
