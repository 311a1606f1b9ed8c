"""PrefLib's kidney exchange pools. The sets are the pairs on each directed cycle of 2 or 3."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from ksp_core.formats.assembly import Entry, assemble, with_notes
from ksp_core.formats.numbered_lines import Line, numbered_lines
from ksp_core.model import limits
from ksp_core.model.errors import InputError
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.model.world import MOST_EDGES_KEPT, World

_NAME = re.compile(r"^# *ALTERNATIVE NAME ([0-9]{1,18}):(.*)$", re.MULTILINE)
_ARC_COUNT = re.compile(r"^# *NUMBER EDGES: *([0-9]{1,18})", re.MULTILINE)
#: PrefLib's files spell it "Alturist".
_ALTRUIST = re.compile("altruist|alturist", re.IGNORECASE)


def read_kidney_pool(text: str) -> Instance:
    lines = numbered_lines(text.replace(",", " "), ("#",))
    names = {int(number): name for number, name in _NAME.findall(text)}
    if names:
        announced = _ARC_COUNT.search(text)
        arc_count, first_vertex = announced and int(announced[1]), 1
    else:
        names, arc_count = _older_header(lines)
        first_vertex = 0
    arcs = list(_arcs(lines, names, first_vertex))
    if arc_count is not None and arc_count != len(arcs):
        raise InputError(
            f"The header announces {counted(arc_count, 'arc')}, but {len(arcs):,} follow."
        )

    # Arcs into an altruist only close chains. They are no donations, and would make false cycles.
    altruists = {number for number, name in names.items() if _ALTRUIST.search(name)}
    donations = sorted({arc for arc in arcs if altruists.isdisjoint(arc) and arc[0] != arc[1]})
    cycles = _short_cycles(donations)
    entries = (Entry("A cycle", None, cycle) for cycle in cycles)
    instance = assemble(entries, "PrefLib kidney pool", noun="cycle", weighted=True)
    world = World("pool", tuple(donations) if len(donations) <= MOST_EDGES_KEPT else ())
    left_out = [f"{counted(len(altruists), 'altruist')} left out."] if altruists else []
    return with_notes(
        replace(instance, world=world),
        "Each set holds the pairs on a cycle of two or three. "
        "The most cycles need not be the most transplants.",
        *left_out,
    )


def _older_header(lines: Iterator[Line]) -> tuple[dict[int, str], int | None]:
    """The row "vertices,arcs", then a row "i,Pair i" for each vertex."""
    header = next(lines, Line(1, []))
    if len(header.words) != 2:
        raise header.refusal("“# ALTERNATIVE NAME” lines, or the header “vertices,arcs”")
    vertex_count, arc_count = header.integers()
    limits.GRAPH_EDGES.check(arc_count, header.place)
    names = {}
    for number, line in enumerate(islice(lines, vertex_count), 1):
        name = " ".join(line.words[1:])
        if line.words[0] != str(number) or not name[:1].isalpha():
            raise line.refusal(f"“{number},Pair {number}”")
        names[number] = name
    return names, arc_count


def _arcs(lines: Iterator[Line], names: dict[int, str], first: int) -> Iterator[tuple[int, int]]:
    """Arcs between the numbers that the names have, which start at 1 even where arcs start at 0."""
    for count, line in enumerate(lines, 1):
        limits.GRAPH_EDGES.check(count, line.place)
        if len(line.words) != 3:
            raise line.refusal("an arc “from,to,weight”")
        donor, patient = (number + 1 - first for number in line.integers(0, 2))
        if donor not in names or patient not in names:
            raise line.refusal("an arc between two of the pairs named above")
        yield donor, patient


def _short_cycles(arcs: Iterable[tuple[int, int]]) -> list[tuple[int, ...]]:
    """The vertex sets, each once, found from their lowest vertex."""
    gives_to: dict[int, set[int]] = defaultdict(set)
    higher_donors: dict[int, set[int]] = defaultdict(set)
    for donor, patient in arcs:
        gives_to[donor].add(patient)
        if donor > patient:
            higher_donors[patient].add(donor)
    cycles: set[tuple[int, ...]] = set()
    for first, donors in higher_donors.items():
        for second in (patient for patient in gives_to[first] if patient > first):
            if second in donors:
                cycles.add((first, second))
            cycles.update((first, *sorted((second, third))) for third in gives_to[second] & donors)
            limits.CYCLES.check(len(cycles))
    return sorted(cycles)
