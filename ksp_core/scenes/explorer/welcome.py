"""The start of a run as someone's very first screen: one picture, and no word of the paper's."""

from dataclasses import replace

from ksp_core.model.instance import Instance
from ksp_core.scenes.scene import Storyboard

PROBLEM = "Set packing means choosing as many sets as possible, no two of which overlap."


def with_welcome(board: Storyboard, instance: Instance) -> Storyboard:
    """For the storyboard of a lesson on a board. Only its first scene changes."""
    start, *others = board.scenes
    caption = (
        f"{PROBLEM} Here a set is the k = {instance.k} cells under one piece. "
        f"{instance.description} Try it under “Your move”, or press play to watch a computer try."
    )
    status = f"{len(instance.start or ())} pieces"
    welcome = replace(
        start,
        caption=caption,
        status=status,
        while_asking={**start.while_asking, "caption": caption, "status": status},
        plain=True,
    )
    return replace(board, scenes=(welcome, *others))
