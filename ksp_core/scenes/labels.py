"""Keeping long names apart once they have been shortened to fit their nodes."""

from dataclasses import replace
from functools import cache
from typing import TypeVar

from ksp_core.scenes.layout.plane import LONGEST_LABEL, label_of
from ksp_core.scenes.scene import Edge, Node, Picture, Position, Scene, Storyboard

_Item = TypeVar("_Item", Node, Edge)
_Holder = TypeVar("_Holder", Scene, Position)


def with_distinct_labels(board: Storyboard) -> Storyboard:
    """The storyboard with a number in each label that would otherwise stand for several sets."""
    alike: dict[str, list[str]] = {}
    for name in board.tips:
        alike.setdefault(label_of(name), []).append(name)
    labels = {
        name: f"{name[: LONGEST_LABEL - 2 - len(str(number))]}…~{number}"
        for number, name in enumerate(
            (name for names in alike.values() if len(names) > 1 for name in names), 1
        )
    }
    if not labels:
        return board

    def relabeled(item: _Item) -> _Item:
        if item.key not in labels:
            return item
        return item._replace(label=item.label.replace(label_of(item.key), labels[item.key]))

    @cache
    def redrawn(picture: Picture) -> Picture:
        nodes, edges = map(relabeled, picture.nodes), map(relabeled, picture.edges)
        upright = picture.upright and redrawn(picture.upright)
        return replace(picture, nodes=tuple(nodes), edges=tuple(edges), upright=upright)

    def renamed(holder: _Holder) -> _Holder:
        pictures = {slot: redrawn(one) for slot, one in holder.pictures.items()}
        return replace(holder, pictures=pictures)

    positions = {id(one.position): one.position and renamed(one.position) for one in board.scenes}
    scenes = (replace(renamed(one), position=positions[id(one.position)]) for one in board.scenes)
    return replace(board, scenes=tuple(scenes))
