"""A storyboard with one picture to a beat."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ksp_core.model.instance import Instance
from ksp_core.scenes.beat import Beat
from ksp_core.scenes.highlight import tips_for
from ksp_core.scenes.labels import with_distinct_labels
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard

SLOT = "picture"


def film(
    title: str, instance: Instance, beats: Iterable[Beat], legend: Mapping[str, str]
) -> Storyboard:
    scenes = tuple(
        Scene(step, name, caption, {SLOT: _headed(picture, title)}, question=question, focus=SLOT)
        for step, (name, caption, picture, question) in enumerate(beats)
    )
    board = Storyboard(
        f"{instance.name or 'Instance'}: {title}",
        scenes,
        (Row((Panel({SLOT: title}),)),),
        tips=tips_for(instance, (scene.pictures[SLOT] for scene in scenes)),
        legend=legend,
    )
    return with_distinct_labels(board)


def _headed(picture: Picture, panel_title: str) -> Picture:
    """A panel keeps one title, so a picture's own goes into its note."""
    words = picture.title * (picture.title != panel_title), picture.note
    upright = picture.upright and _headed(picture.upright, panel_title)
    return replace(picture, note=" · ".join(filter(None, words)), upright=upright)
