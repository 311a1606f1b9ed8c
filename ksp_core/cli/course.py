"""`ksp course`: the course as one web page, its lecture as a PDF, or a copy of its chapters."""

from contextlib import suppress
from pathlib import Path

import click

from ksp_core.cli.files import deliver, remark
from ksp_core.course.chapters import CHAPTER_FOLDER, build_course
from ksp_core.course.lecture import lecture_pdf
from ksp_core.course.page import course_html
from ksp_core.formats.saving import Target, write_files
from ksp_core.model.errors import InputError


@click.command("course")
@click.option(
    "-o", "--output", "outputs", metavar="OUT", multiple=True, help="A .html or .pdf file to write."
)
@click.option(
    "--chapters",
    metavar="FOLDER",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    default=CHAPTER_FOLDER,
    help="Build from your own chapters.",
)
@click.option(
    "--copy-to",
    metavar="FOLDER",
    type=click.Path(path_type=Path),
    help="Copy the chapters to a new folder, to edit them.",
)
def command(outputs: tuple[str, ...], chapters: Path, copy_to: Path | None) -> None:
    """Write the course, from the problem to the theorem.

    \b
      ksp course -o course.html     to read or present, with no Python and no network
      ksp course -o lecture.pdf     its slides, to print
    """
    if not outputs and not copy_to:
        raise InputError("Name a file to write, as in: ksp course -o course.html")
    for name in outputs:
        if Path(name).suffix.lower() not in (".html", ".htm", ".pdf"):
            raise InputError(f"Cannot tell what {name} should be. End it with .html or .pdf.")
    targets = [Target(name) for name in outputs]
    if copy_to:
        _copy(chapters, copy_to)
    if outputs:
        course = build_course(chapters)
        is_pdf = (name.lower().endswith(".pdf") for name in outputs)
        deliver(
            [lecture_pdf(course) if pdf else course_html(course).encode() for pdf in is_pdf],
            targets,
        )


def _copy(chapters: Path, folder: Path) -> None:
    """Only into a new folder, so that no edit is ever overwritten."""
    try:
        contents = {file.name: file.read_bytes() for file in chapters.iterdir() if file.is_file()}
        folder.mkdir()
    except OSError as error:
        raise InputError(f"Cannot copy the chapters to {folder}: {error.strerror}.") from error
    try:
        write_files({Target(folder / name): content for name, content in contents.items()})
    except InputError:
        with suppress(OSError):
            folder.rmdir()  # or else a second try would be refused
        raise
    remark(f"Wrote {folder}. Edit it, then run: ksp course --chapters {folder} -o course.html")
