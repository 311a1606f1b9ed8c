"""`ksp export`: a run or its analysis as a web page, a picture, slides or a worksheet."""

import os
from pathlib import Path
from typing import Any

import click

from ksp_core.cli.export_source import AnalysisSource, RunSource, parse_steps, source_of
from ksp_core.cli.options import search_options
from ksp_core.cli.reading import read_input, reading_options
from ksp_core.model.errors import InputError
from ksp_core.model.prose import listed
from ksp_core.render import exports
from ksp_core.render.html import standalone_html
from ksp_core.render.missing import missing_characters
from ksp_core.render.slides import front_slot
from ksp_core.render.worksheet import worksheet_file
from ksp_core.scenes.scene import Storyboard

_BY_ENDING = {".html": "html", ".pdf": "pdf"} | {
    ending: kind for kind, ending in exports.PICTURE_FORMATS.items()
}


@click.command("export")
@click.argument("file")
@click.option(
    "--to",
    type=click.Choice([*_BY_ENDING.values(), "worksheet"]),
    help="The format.  [default: by the ending of OUT]",
)
@click.option("-o", "--output", metavar="OUT", required=True, help="The file to write, or -.")
@click.option("--step", metavar="N[-M]", help="A step, or a range of steps; 0 is the start.")
@click.option("--beat", metavar="NAME", help="A beat, by name or number.  [default: the result]")
@click.option("--picture", metavar="NAME", help="conflicts, sets, auxiliary, closeup or layers.")
@click.option("--analysis", is_flag=True, help="Export the proof's scenes in place of the run's.")
@search_options
@reading_options
def command(
    file: str,
    to: str | None,
    output: str,
    step: str | None,
    beat: str | None,
    picture: str | None,
    analysis: bool,
    reading: dict[str, Any],
    **chosen: Any,
) -> None:
    """Export the run on FILE for slides and handouts.

    html is the whole player in one offline file, and pdf has a slide for every beat. svg, png and
    tikz hold one picture, by default the conflict graph at the start. worksheet also writes an
    answer key, to OUT with -key before its ending.

    With --analysis, --epsilon is the proof's ε, and the packing is the one that `ksp analyze`
    takes or, with any other setting given, the one at which that search ends.
    """
    kind = to or _BY_ENDING.get(Path(output).suffix.lower())
    if kind is None:
        raise InputError(f"The name {output} tells no format. Choose one with --to.")
    steps = parse_steps(step)
    _check_choices(kind, steps, beat, picture)
    targets = _targets(output, kind, file)
    source = source_of(read_input(file, reading), chosen, analysis)
    with missing_characters() as missing:
        files = _files(source, kind, steps, beat, picture)
    for target, content in zip(targets, files, strict=True):
        _write(target, content)
    if missing:
        codes = listed(f"U+{ord(character):04X}" for character in sorted(missing))
        click.echo(
            f"Warning: no font on this computer has {codes}, so boxes stand in their place. "
            "Install a font for that script, or export svg or html.",
            err=True,
        )


def _check_choices(kind: str, steps: range | None, beat: str | None, picture: str | None) -> None:
    if kind in exports.PICTURE_FORMATS:
        if steps and len(steps) > 1:
            raise InputError(f"A {kind} file holds one picture, so --step takes one number.")
    elif beat is not None:
        raise InputError("--beat goes with svg, png and tikz only.")
    elif picture is not None and kind != "pdf":
        raise InputError("--picture goes with svg, png, tikz and pdf only.")


def _files(
    source: RunSource | AnalysisSource,
    kind: str,
    steps: range | None,
    beat: str | None,
    picture: str | None,
) -> list[bytes]:
    if kind == "worksheet":
        problems = source.problems(steps)
        return [worksheet_file(problems, key=key) for key in (False, True)]
    if kind in exports.PICTURE_FORMATS:
        board = source.storyboard(steps or range(1))
        index = _scene(board, beat)
        return [exports.picture_file(board, index, _slot(board, index, picture), kind)]
    board = source.storyboard(steps)
    if kind == "html":
        return [standalone_html(board).encode()]
    indices = exports.slide_scenes(board)
    if len(indices) < len(board.scenes):
        click.echo(exports.slides_note(board, indices), err=True)
    if picture is not None:
        having = [index for index in indices if picture in board.scenes[index].pictures]
        _slot(board, (having or indices)[0], picture)
        indices = having
    return [exports.slides_file(board, indices, picture)]


def _scene(board: Storyboard, beat: str | None) -> int:
    """The index of a beat, in the storyboard of one step."""
    beats = [scene.beat for scene in board.scenes]
    if beat is None:
        return next((index for index, scene in enumerate(board.scenes) if scene.landing), 0)
    numbers = [str(number) for number in range(1, len(beats) + 1)]
    if beat in numbers:
        return numbers.index(beat)
    if beat not in beats:
        raise InputError(
            f"Step {board.scenes[0].step} has no beat {beat}. It has: {', '.join(beats)}."
        )
    return beats.index(beat)


def _slot(board: Storyboard, index: int, picture: str | None) -> str:
    slots = exports.picture_names(board, index)
    if picture is None:
        return front_slot(board.rows[0].panels[0], board.scenes[index]) or next(iter(slots))
    if picture not in slots:
        raise InputError(f"There is no picture {picture} here. There are: {', '.join(slots)}.")
    return picture


def _targets(output: str, kind: str, file: str) -> list[str]:
    """Checked before the search, which may be long."""
    path = Path(output)
    if output == "-":
        if kind == "worksheet":
            raise InputError("A worksheet and its key are two files, so -o needs a file name.")
        return [output]
    if not os.access(path.parent, os.F_OK):
        raise InputError(f"Cannot write {output}: there is no folder {path.parent}.")
    if not path.name or output.endswith(("/", os.sep)):
        raise InputError(f"Cannot write {output}: it is a folder.")
    if os.path.realpath(path) == os.path.realpath(file):
        raise InputError(f"Cannot write {output}: it is the file being exported.")
    key = path.with_name(f"{path.stem}-key{path.suffix}")
    return [output, str(key)] if kind == "worksheet" else [output]


def _write(target: str, content: bytes) -> None:
    try:
        with click.open_file(target, "wb") as stream:
            stream.write(content)
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from error
    if target != "-":
        click.echo(f"Wrote {target}", err=True)
