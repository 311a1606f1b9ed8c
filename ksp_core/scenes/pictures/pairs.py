"""The gain, ready to be counted: each set that leaves beside one that enters, and what is left."""

import math
from collections.abc import Sequence
from dataclasses import replace

import networkx as nx

from ksp_core.model.improvement import Improvement, TailChange
from ksp_core.model.instance import Instance
from ksp_core.model.prose import counted
from ksp_core.scenes.highlight import highlight_of
from ksp_core.scenes.layout.plane import HALF, widest
from ksp_core.scenes.roles import EdgeRole
from ksp_core.scenes.scene import Edge, Picture, Text

#: A set that leaves and a set that enters. One that has no partner stands beside None.
Pair = tuple[str | None, str | None]

_MOST_BANDS = 2
_BAND_HEIGHT = 104
_ROW_NAMES_WIDTH = 44
_SUM_HEIGHT = 36
_LEAST_WIDTH = 440
_UPRIGHT_WIDTH, _UPRIGHT_LINE = 300, 36


def pair_up(instance: Instance, step: Improvement) -> list[Pair]:
    """Every entering set with a leaving one, which it meets if that can be; those with none last.

    >>> path = Instance({"ab": (1, 2), "bc": (2, 3), "cd": (3, 4)})
    >>> pair_up(path, Improvement("swap", ("ab", "cd"), ("bc",)))
    [('bc', 'ab'), (None, 'cd')]
    """
    replaced: dict[str, str] = {}
    # A tail change is an even exchange, so its sets pair among themselves.
    groups: list[TailChange | Improvement] = [*step.tails, step]
    for group in groups:
        taken = set(replaced.values())
        entering = [name for name in group.add if name not in replaced]
        replaced |= _matched(instance, entering, [old for old in group.remove if old not in taken])
    taken = set(replaced.values())
    alone = (name for name in step.add if name not in replaced)
    replaced |= dict(zip(alone, (old for old in step.remove if old not in taken), strict=False))
    in_tails = {name for tail in step.tails for name in tail.add}
    order = sorted(step.add, key=lambda name: (name not in replaced, name not in in_tails))
    taken = set(replaced.values())
    lost: list[Pair] = [(old, None) for old in step.remove if old not in taken]
    return [*((replaced.get(name), name) for name in order), *lost]


def _matched(instance: Instance, entering: Sequence[str], leaving: Sequence[str]) -> dict[str, str]:
    # By number, the leaving sets from −1 down: with names the matching would vary from run to run.
    owner = {element: ~at for at, old in enumerate(leaving) for element in instance.sets[old]}
    meetings: nx.Graph[int] = nx.Graph(
        (at, owner[element])
        for at, new in enumerate(entering)
        for element in instance.sets[new]
        if element in owner
    )
    mates = nx.bipartite.hopcroft_karp_matching(meetings, [at for at in meetings if at >= 0])
    return {entering[at]: leaving[~mate] for at, mate in mates.items() if at >= 0}


def sum_text(step: Improvement) -> str:
    gain = len(step.add) - len(step.remove)
    result = f"{-gain:,} lost" if gain < 0 else f"{gain:,} gained"
    return f"{len(step.add):,} in − {len(step.remove):,} out = {result}"


def pairs_picture(step: Improvement, pairs: Sequence[Pair]) -> Picture:
    """`pairs` are those of `pair_up`. Of too many, the last are drawn."""
    seat = widest((*step.add, *step.remove)) + 22
    across = int((HALF.real - _ROW_NAMES_WIDTH) // seat)
    shown = pairs[-across * _MOST_BANDS :]
    note = f"{step.kind}: {len(step.add)} in, {len(step.remove)} out"
    if hidden := len(pairs) - len(shown):
        note += f"; {counted(hidden, 'pair')} hidden"
    wide, upright = _in_bands(step, shown, seat, across), _in_lines(step, shown)
    return replace(wide, note=note, upright=replace(upright, note=note))


def _in_bands(step: Improvement, pairs: Sequence[Pair], seat: float, across: int) -> Picture:
    bands = math.ceil(len(pairs) / across)
    across = math.ceil(len(pairs) / bands)
    width = max(_LEAST_WIDTH, _ROW_NAMES_WIDTH + across * seat)
    left = (width - across * seat + _ROW_NAMES_WIDTH) / 2
    down, top = 58j, 24 if bands > 1 else 32
    places = [
        complex(left + (at % across + 0.5) * seat, top + at // across * _BAND_HEIGHT)
        for at in range(len(pairs))
    ]
    names = [
        Text(word, left - 10, (place + offset).imag, "right")
        for place in places[::across]
        for word, offset in (("out", 0), ("in", down))
    ]
    size = complex(width, 2 * top + (bands - 1) * _BAND_HEIGHT + down.imag + _SUM_HEIGHT)
    return _picture(step, pairs, places, down, names, size)


def _in_lines(step: Improvement, pairs: Sequence[Pair]) -> Picture:
    left, right = 0.25 * _UPRIGHT_WIDTH, 0.75 * _UPRIGHT_WIDTH
    places = [complex(left, 50 + at * _UPRIGHT_LINE) for at in range(len(pairs))]
    names = [Text("out", left, 16), Text("in", right, 16)]
    size = complex(_UPRIGHT_WIDTH, places[-1].imag + 26 + _SUM_HEIGHT)
    return _picture(step, pairs, places, right - left, names, size)


def _picture(
    step: Improvement,
    pairs: Sequence[Pair],
    places: Sequence[complex],
    to_partner: complex,
    names: Sequence[Text],
    size: complex,
) -> Picture:
    highlight = highlight_of(step, lit=[new for old, new in pairs if new and old is None])
    nodes, arrows, texts = [], [], [*names]
    for (old, new), place in zip(pairs, places, strict=True):
        for name, at, lack in ((new, place + to_partner, "−1"), (old, place, "+1")):
            if name is None:
                texts.append(Text(lack, at.real, at.imag, strong=True))
            else:
                nodes.append(highlight.node(name, at, "entering" if name == new else "leaving"))
        if old is None or new is None:
            continue
        is_tail = highlight.roles.get(new) == "tail-in"
        tip = f"{new} takes the place of {old}"
        role: EdgeRole = "tail" if is_tail else "entering"
        arrows.append(Edge(f"pair\n{new}", old, new, role, tip=tip, lights=(old, new), arrow=True))
    texts.append(Text(sum_text(step), size.real / 2, size.imag - _SUM_HEIGHT * 0.6, strong=True))
    return Picture("Close-up", size.real, size.imag, (*nodes,), (*arrows,), (*texts,))
