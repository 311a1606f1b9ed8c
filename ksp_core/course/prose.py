"""Markdown as `Prose`: facts filled in, names of sets checked, and glossary terms marked."""

import inspect
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from ksp_core.course.block import SourceLine, one_of
from ksp_core.course.given_sets import Facts
from ksp_core.course.parts import GlossaryTerm, Prose
from ksp_core.model.errors import InputError
from ksp_core.model.prose import POWER

MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")

#: A formula is not broken across lines.
_SIGN = re.compile(" ([=≤≥+−·×/>]) ")
_FACT = re.compile(r"\{([a-z][^{},]*)\}")


@dataclass
class PassageWriter:
    """Writes the text of one passage."""

    facts: Facts = field(default_factory=dict)
    #: The sets that the figure draws, and its beats. Only these can be pointed to.
    sets: Collection[str] = ()
    beats: Sequence[str] = ()

    def blocks(self, nodes: Sequence[SyntaxTreeNode], file: Path) -> Prose:
        return [part for node in nodes for part in self._block(node, SourceLine(file, 1))]

    def inline(self, line: SourceLine) -> Prose:
        with line.blamed():
            (parsed,) = SyntaxTreeNode(MARKDOWN.parseInline(self.filled(line))).children
            return [part for node in parsed.children for part in self._span(node)]

    def filled(self, line: SourceLine) -> str:
        def fill(match: re.Match[str]) -> str:
            number = line.number + line.text.count("\n", 0, match.start())
            with line._replace(number=number).blamed():
                return self._fact(*match[1].split())

        return _FACT.sub(fill, line.text)

    def _fact(self, name: str, *words: str) -> str:
        given = self.facts[one_of("fact", name, self.facts)]
        fact = given if callable(given) else lambda: given
        try:
            inspect.signature(fact).bind(*words)
        except TypeError:
            wanted = " ".join([name, *map(str.upper, inspect.signature(fact).parameters)])
            raise InputError(f"Write this fact as {{{wanted}}}.") from None
        value = fact(*words)
        return f"{value:,}" if isinstance(value, int) else str(value)

    def _block(self, node: SyntaxTreeNode, line: SourceLine) -> Prose:
        line = line._replace(number=node.map[0] + 1) if node.map else line
        if node.type == "inline":
            return self.inline(line._replace(text=node.content))
        if node.type in ("fence", "code_block"):
            raise line.fault("A figure or an exercise must start at the left margin, with ```.")
        children = [part for child in node.children for part in self._block(child, line)]
        return children if node.hidden else [[node.tag, {}, *children]]

    def _span(self, node: SyntaxTreeNode) -> Prose:
        if node.type == "text":
            return list(self._raised(_SIGN.sub("\u00a0\\1\u00a0", node.content)))
        if node.type == "softbreak":
            return [" "]
        if node.type == "code_inline":
            name = one_of("drawn set", node.content, self.sets)
            return [["span", {"data-set": name}, name]]
        if node.type == "image":
            raise InputError("The course is one file and holds no images. Use a figure.")
        children = [part for child in node.children for part in self._span(child)]
        if node.type != "link":
            return [[node.tag, {}, *children]]
        target = MARKDOWN.normalizeLinkText(str(node.attrs["href"]))
        if target.startswith("#"):
            beat = one_of("beat", target[1:].replace("_", " "), self.beats)
            return [["span", {"data-beat": self.beats.index(beat)}, *children]]
        return [["a", {"href": node.attrs["href"]}, *children]]

    def _raised(self, text: str) -> Iterator[object]:
        for number, piece in enumerate(POWER.split(text)):
            if number % 2:
                yield ["sup", {}, *self._raised(piece)]
            elif piece:
                yield piece


def with_terms(prose: Prose, terms: Sequence[GlossaryTerm]) -> Prose:
    """Each use of a term becomes a span that knows its number in the glossary."""
    numbers = {form: number for number, term in enumerate(terms) for form in term.forms}
    if not numbers:
        return prose
    forms = "|".join(map(re.escape, sorted(numbers, key=len, reverse=True)))
    pattern = re.compile(rf"(?<![\w-])({forms})(?![\w-])", re.IGNORECASE)

    def marked(parts: Prose) -> Iterator[object]:
        for part in _merged(parts):
            if not isinstance(part, str):
                yield part if part[1] else [*part[:2], *marked(part[2:])]
                continue
            for at, piece in enumerate(pattern.split(part)):
                if at % 2 and piece.lower() in numbers:
                    yield ["span", {"data-term": numbers[piece.lower()]}, piece]
                elif piece:
                    yield piece

    return list(marked(prose))


def _merged(parts: Prose) -> Prose:
    """A term may be broken across two lines of the source."""
    merged: Prose = []
    for part in parts:
        if isinstance(part, str) and merged and isinstance(merged[-1], str):
            merged[-1] += part
        else:
            merged.append(part)
    return merged


def plain_text(prose: Prose) -> str:
    """For a caption or a printed slide.

    >>> plain_text(PassageWriter().inline(SourceLine(Path(), 1, "*Time* n^(2^(1/ε))")))
    'Time n^(2^(1/ε))'
    """
    return "".join(part if isinstance(part, str) else _plain_element(part) for part in prose)


def _plain_element(element: Prose) -> str:
    text = plain_text(element[2:])
    return f"^({text})" if element[0] == "sup" else text


def elements(prose: Prose, *tags: str) -> Iterator[Prose]:
    """The outermost elements with these tags, in reading order."""
    for part in prose:
        if not isinstance(part, str):
            yield from [part] if part[0] in tags else elements(part[2:], *tags)
