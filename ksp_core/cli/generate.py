"""`ksp generate`: one subcommand for each generator in the catalog."""

import click

from ksp_core.api.generating import generate
from ksp_core.cli.writing import data_file, deliver
from ksp_core.formats import write_json
from ksp_core.generators.catalog import GENERATORS, Generator
from ksp_core.generators.parameters import Parameter


def _subcommand(name: str, generator: Generator) -> click.Command:
    def print_instance(**chosen: int | None) -> None:
        deliver([data_file(write_json(generate(name, **chosen)))])

    size = generator.parameters[1]
    options = [_option(parameter, parameter is size) for parameter in generator.parameters]
    return click.Command(name, callback=print_instance, params=options, help=generator.summary)


def _option(parameter: Parameter, is_size: bool) -> click.Parameter:
    flags = ["--" + parameter.name.replace("_", "-")]
    if is_size and "--n" not in flags:
        flags.append("--n")
    default = "to suit k and the number of sets" if parameter.fitting else parameter.default
    limits = f"from {parameter.least:,} to {parameter.greatest:,}"

    def checked(_context: click.Context, _option: click.Parameter, value: int | None) -> int | None:
        if value is not None:
            parameter.check(value, " or ".join(flags))
        return value

    return click.Option(
        [*flags, parameter.name],
        type=int,
        callback=checked,
        help=f"{parameter.label}, {limits}.  [default: {default}]",
    )


command = click.Group(
    "generate",
    [_subcommand(name, generator) for name, generator in GENERATORS.items()],
    help="Write a seeded instance to standard output, as native JSON.",
)
