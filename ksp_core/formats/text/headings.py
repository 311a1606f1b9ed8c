"""Taking the titles and the header off the top of a file, and a total off its end."""

from typing import NamedTuple

from ksp_core.formats.names import quoted
from ksp_core.formats.options import setting
from ksp_core.formats.text.rows import Row
from ksp_core.formats.text.verdicts import MOST_HEADINGS, Verdict, judge
from ksp_core.formats.text.vocabulary import TOTAL_WORDS
from ksp_core.model.errors import InputError

_SAMPLE_ROWS = 2_000


class Headed(NamedTuple):
    #: The headings of the columns, if there are any.
    header: list[str]
    rows: list[Row]


def take_headings(rows: list[Row], choice: bool | None, spaced: bool, notes: list[str]) -> Headed:
    """`choice` is the user's word on whether there is a header; `spaced`, that spaces split."""
    header: list[str] = []
    taken = 0
    while choice is not False and not header and taken < min(len(rows), MOST_HEADINGS):
        row = rows[taken]
        verdict = judge(row, rows[taken + 1 : _SAMPLE_ROWS], spaced)
        if choice and verdict is not Verdict.TITLE and (verdict is not Verdict.SET or not taken):
            verdict = Verdict.HEADER
        if verdict not in (Verdict.TITLE, Verdict.HEADER):
            _keep_as_set(row, verdict, notes)
            break
        if verdict is Verdict.HEADER:
            header = row.cells
        notes.append(
            f"{row.place} was skipped as a {verdict.name.lower()}: {_shown(row)}."
            + ("" if choice else f" If it is a set, {setting('header', False)}.")
        )
        taken += 1
    rows = rows[taken:]
    if header and rows and not rows[-1].typed and rows[-1].words[0].casefold() in TOTAL_WORDS:
        notes.append(f"{rows[-1].place} was skipped as a total.")
        rows = rows[:-1]
    return Headed(header, rows)


def _keep_as_set(row: Row, verdict: Verdict, notes: list[str]) -> None:
    if verdict is Verdict.UNSURE:
        raise InputError(
            f"{row.place}: {_shown(row)} could be a title or header, or a set. To skip it, "
            f"{setting('header', True)}. To keep it, {setting('header', False)}."
        )
    if verdict is Verdict.PROBABLY_SET:
        notes.append(
            f"{row.place} was read as a set. If it is a header, {setting('header', True)}."
        )


def _shown(row: Row) -> str:
    return quoted(" ".join(row.words) or row.name)
