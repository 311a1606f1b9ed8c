"""A scene in the making, for the storyboards that show one picture at a time."""

from typing import NamedTuple

from ksp_core.scenes.scene import Picture


class Beat(NamedTuple):
    name: str
    caption: str
    picture: Picture
    question: str = ""
