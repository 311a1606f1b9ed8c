"""What a figure is cut from: scenes by name, and the facts that a chapter may quote beside them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

from ksp_core.scenes.course.parts import Visit
from ksp_core.scenes.course.script import one_of
from ksp_core.scenes.course.subject import Facts
from ksp_core.scenes.scene import Panel, Picture, Row, Scene, Storyboard

_STILL = "still"


class Reel(NamedTuple):
    #: Gives the tips and the legend.
    board: Storyboard
    #: By the name of its beat.
    scene: Callable[[str], Scene]
    facts: Facts
    visit: Visit | None = None

    def worded(self, legend: Mapping[str, str]) -> "Reel":
        return self._replace(board=replace(self.board, legend={**self.board.legend, **legend}))

    def with_beats(
        self, pictures: Mapping[str, Callable[[], Picture]], slot: str = _STILL
    ) -> "Reel":
        """With beats that only the course has. Each is drawn when a chapter asks for it."""

        def scene(beat: str) -> Scene:
            if beat not in pictures:
                return self.scene(beat)
            return lone_scene(beat, pictures[beat](), slot)

        return self._replace(scene=scene)


def reel_from(
    board: Storyboard, facts: Facts, visit: Visit | None = None, name: str = "{1}"
) -> Reel:
    """`name` is made of a scene's step and beat. Of scenes with one name, the first is meant."""
    scenes = {name.format(scene.step, scene.beat): scene for scene in reversed(board.scenes)}
    return Reel(board, lambda beat: scenes[one_of("beat", beat, [*scenes][::-1])], facts, visit)


def lone_scene(beat: str, picture: Picture, slot: str = _STILL) -> Scene:
    return Scene(0, beat, "", {slot: picture}, focus=slot)


def still(picture: Picture, facts: Facts, legend: Mapping[str, str], beat: str = "all") -> Reel:
    scene = lone_scene(beat, picture)
    rows = (Row((Panel({_STILL: picture.title}),)),)
    return reel_from(Storyboard(picture.title, (scene,), rows, legend=legend), facts)
