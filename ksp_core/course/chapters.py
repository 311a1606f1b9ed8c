"""From a folder of Markdown files to a course. docs/teaching.md describes the format."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from markdown_it.tree import SyntaxTreeNode

from ksp_core.course.block import Block, SourceLine, one_of
from ksp_core.course.exercises import exercise_of
from ksp_core.course.figure_kinds import source_of
from ksp_core.course.figures import figure_of
from ksp_core.course.parts import Chapter, Course, GlossaryTerm, Passage, Prose
from ksp_core.course.prose import MARKDOWN, PassageWriter, elements, plain_text, with_terms
from ksp_core.model.errors import InputError

CHAPTER_FOLDER = Path(__file__).resolve().parents[1] / "chapters"

_TITLE = "Packing sets, one exchange at a time"
_GLOSSARY = "glossary.md"
_MOST_BYTES = 200_000


def build_course(folder: Path = CHAPTER_FOLDER) -> Course:
    """The chapters are the folder's files named NUMBER-anything.md, in the order of the numbers."""
    numbered = [
        (int(number), file)
        for file in folder.glob("*-*.md")
        if (number := file.name.partition("-")[0]).isdecimal()
    ]
    if not numbered:
        raise InputError(f"{folder} holds no chapter. A chapter's name is like 1-the-problem.md.")
    terms, appendix = _glossary(folder / _GLOSSARY)
    files = [file for _, file in sorted(numbered)]
    chapters = (_chapter(number, file, terms) for number, file in enumerate(files, 1))
    return Course(_TITLE, tuple(chapters), terms, appendix)


def _parsed(file: Path) -> list[SyntaxTreeNode]:
    try:
        if file.stat().st_size > _MOST_BYTES:
            raise InputError(f"{file} is too long: a chapter has at most {_MOST_BYTES:,} bytes.")
        content = file.read_bytes()
        return SyntaxTreeNode(MARKDOWN.parse(content.decode("utf-8-sig"))).children
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.") from error
    except UnicodeDecodeError as error:
        line = SourceLine(file, content.count(b"\n", 0, error.start) + 1)
        raise line.fault("This is not UTF-8. Save the file in that encoding.") from error


def _line(file: Path, node: SyntaxTreeNode) -> SourceLine:
    return SourceLine(file, node.map[0] + 1 if node.map else 1)


def _glossary(file: Path) -> tuple[tuple[GlossaryTerm, ...], Prose]:
    """Its first table has the terms."""
    nodes = _parsed(file) if file.exists() else []
    at = next((at for at, node in enumerate(nodes) if node.type == "table"), None)
    if at is None:
        return (), PassageWriter().blocks(nodes, file)
    terms = []
    for row in list(elements(PassageWriter().blocks([nodes[at]], file), "tr"))[1:]:
        if len(cells := [cell[2:] for cell in row[2:]]) != 3:
            raise _line(file, nodes[at]).fault("The columns are: Term, Also written, Meaning.")
        name, others = plain_text(cells[0]), plain_text(cells[1]).split(",")
        forms = [form.strip().lower() for form in (name, *others) if form.strip()]
        terms.append(GlossaryTerm(name, (*forms, *(f"{form}s" for form in forms)), cells[2]))
    return tuple(terms), PassageWriter().blocks(nodes[at + 1 :], file)


def _chapter(number: int, file: Path, terms: Sequence[GlossaryTerm]) -> Chapter:
    nodes = _parsed(file)
    if not nodes or nodes[0].type != "heading" or nodes[0].tag != "h1":
        raise SourceLine(file, 1).fault("A chapter begins with its title, as in “# The problem”.")
    passages, exercises = [], 0
    for group in _groups(nodes[1:]):
        passage = _passage(file, group)
        if passage.exercise:
            exercises += 1
            passage = replace(passage, title=f"Exercise {number}.{exercises}")
        passages.append(_with_terms(passage, terms))
    return Chapter(_heading(file, nodes[0]), tuple(passages))


def _heading(file: Path, node: SyntaxTreeNode) -> str:
    return plain_text(PassageWriter().blocks([node], file))


def _groups(nodes: Sequence[SyntaxTreeNode]) -> Iterator[list[SyntaxTreeNode]]:
    """A passage begins at each “##” heading. An exercise is a passage of its own."""
    group: list[SyntaxTreeNode] = []
    for node in nodes:
        if group and (node.tag == "h2" or _is_exercise(node) or _is_exercise(group[0])):
            yield group
            group = []
        group.append(node)
    if group:
        yield group


def _is_exercise(node: SyntaxTreeNode) -> bool:
    return node.type == "fence" and node.info.split()[:1] == ["exercise"]


def _passage(file: Path, nodes: list[SyntaxTreeNode]) -> Passage:
    title = _heading(file, nodes.pop(0)) if nodes[0].tag == "h2" else ""
    fences = [at for at, node in enumerate(nodes) if node.type == "fence"]
    if not fences:
        return Passage(title, PassageWriter().blocks(nodes, file), [])
    if len(fences) > 1:
        raise _line(file, nodes[fences[1]]).fault("A second figure needs a “##” heading before it.")
    (at,) = fences
    heading = _line(file, nodes[at])
    purpose, _, kind = nodes[at].info.strip().partition(" ")
    with heading.blamed():
        one_of("kind of block", purpose, ("figure", "exercise"))
    block = Block(heading, nodes[at].content)
    if purpose == "exercise":
        exercise, shown = exercise_of(kind.strip(), block)
        block.refuse_unread()
        return Passage(title, [], [], shown, exercise)

    source = source_of(kind.strip(), block)
    block.refuse_unread()
    if not block.beats:
        raise heading.fault("A figure needs a line “- beat: caption”.")
    writer = PassageWriter(source.facts, beats=[beat.key for beat in block.beats])
    figure = figure_of(source, block.beats, writer)
    before, after = writer.blocks(nodes[:at], file), writer.blocks(nodes[at + 1 :], file)
    return Passage(title, before, after, figure)


def _with_terms(passage: Passage, terms: Sequence[GlossaryTerm]) -> Passage:
    exercise = passage.exercise and replace(
        passage.exercise,
        question=with_terms(passage.exercise.question, terms),
        why=with_terms(passage.exercise.why, terms),
        options=tuple(
            option._replace(reply=with_terms(option.reply, terms))
            for option in passage.exercise.options
        ),
    )
    before, after = with_terms(passage.before, terms), with_terms(passage.after, terms)
    return replace(passage, before=before, after=after, exercise=exercise)
