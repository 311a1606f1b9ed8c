"""The stages of reading text, in order."""

import re
from dataclasses import replace

from ksp_core.formats.assembly import assemble, with_notes
from ksp_core.formats.decoding import normalized
from ksp_core.formats.options import DELIMITERS, ReadOptions
from ksp_core.formats.text.cells import detect_delimiter, split_rows
from ksp_core.formats.text.columns import take_columns, without_margin
from ksp_core.formats.text.crowded import one_set_each
from ksp_core.formats.text.headings import take_headings
from ksp_core.formats.text.labeled import take_packings, without_remarks
from ksp_core.formats.text.lumps import split_lumps
from ksp_core.formats.text.members import entries
from ksp_core.formats.text.punctuation import refuse_signs, without_full_stops
from ksp_core.formats.text.rows import Row, is_number, is_numbers
from ksp_core.formats.text.statements import statements
from ksp_core.model import limits
from ksp_core.model.instance import Element, Instance

#: The line with which a CSV file tells Excel its delimiter.
_DECLARATION = re.compile(r'"?sep=([,;\t|])"?(?=\n)', re.IGNORECASE)


def read_lines(text: str, options: ReadOptions, source: str = "Text") -> Instance:
    limits.VALUES.check(sum(map(text.count, ",;\t|\"'")))
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
        named = next(name for name, marks in DELIMITERS.items() if declared[1] in marks)
        options = replace(options, delimiter=options.delimiter or named)
    found = statements(text, labels=options.names is not False)
    notes: list[str] = []
    if options.delimiter is None and options.names is not False:
        found = one_set_each(found, notes)
    delimiter = options.delimiter or detect_delimiter(found)
    marks = "spaces" if delimiter == "any" else f"{delimiter}s"
    if options.delimiter == "any":
        marks = "any delimiter"
    rows = split_rows(found, delimiter)
    return with_notes(read_rows(rows, options, f"{source} split at {marks}", delimiter), *notes)


def read_rows(rows: list[Row], options: ReadOptions, source: str, delimiter: str) -> Instance:
    notes: list[str] = []
    packings, rows = take_packings(rows)
    rows = without_margin(without_remarks(rows, notes))
    spaced = " " in DELIMITERS[delimiter]
    table = take_headings(rows, options.header, spaced, notes)
    if not table.header:
        table = table._replace(rows=without_full_stops(table.rows, notes))
    if spaced:
        refuse_signs(table.rows)
    rows = take_columns(table, options, notes)
    if options.delimiter is None:
        rows = split_lumps(rows, delimiter, notes)
    instance = assemble(entries(rows, options.universes, notes), source)
    if instance.k == 1 and not all(row.typed for row in rows):
        notes.append(
            "Every set has one member. Separate members by spaces, commas, semicolons or tabs."
        )
    summary, *oddities = instance.notes
    return replace(
        instance,
        start=packings.get("start"),
        reference=packings.get("reference"),
        notes=(summary, *notes, *oddities),
    )


def read_members(text: str) -> tuple[Element, ...]:
    """The members of one set, as typed into a cell.

    >>> read_members("New York, 2"), read_members("{1, 2 3}")
    (('New York', 2), (1, 2, 3))
    """
    found = statements("set: " + " ".join(normalized(text).split("\n")), labels=True)
    rows = split_rows(found, detect_delimiter(found))
    if any(is_numbers(word) and not is_number(word) for word in rows[0].words):
        rows = split_rows(found, "any")
    return tuple(member for entry in entries(rows, False, []) for member in entry.members)
