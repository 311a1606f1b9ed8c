"""The one way to bring a visitor back to their scene, also in a storyboard that has changed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ksp_core.model.document import GoTo
from ksp_core.scenes.scene import Storyboard
from ksp_core.ui import fields
from ksp_core.ui.player import NO_HOOKS, PlayerHooks, show_player
from ksp_core.ui.workspace import Workspace


class Place(NamedTuple):
    """A scene by the name of its beat, which outlasts other beats being added and removed."""

    #: What the scenes were about. A place in one story says nothing of another.
    about: str
    beat: str
    #: How many scenes of this beat came before it, or None if that is not known.
    repeat: int | None
    #: How many scenes came before it.
    offset: int

    @classmethod
    def of(cls, about: str, beats: Sequence[str], offset: int) -> "Place":
        return cls(about, beats[offset], beats[:offset].count(beats[offset]), offset)

    def among(self, beats: Sequence[str]) -> int:
        """Where this place is now. If its beat is gone, it is the scene that took its position.

        >>> second_tail = Place.of("", ["pattern", "tail", "tail", "count"], 2)
        >>> second_tail.among(["new", "pattern", "tail", "tail"]), second_tail.among(["count"])
        (3, 0)
        """
        same = [offset for offset, beat in enumerate(beats) if beat == self.beat]
        if same and self.repeat is not None:
            return same[min(self.repeat, len(same) - 1)]
        return min(same or range(len(beats)), key=lambda offset: abs(offset - self.offset))


def keep_place(workspace: Workspace, key: str, place: Place) -> None:
    fields.keep(workspace, f"{key} place", list(place))


def forget_place(workspace: Workspace, key: str) -> None:
    fields.keep(workspace, f"{key} place", None)


def kept_place(workspace: Workspace, key: str) -> Place | None:
    match fields.recall(workspace, f"{key} place"):
        case [str(about), str(beat), int() | None as repeat, int(offset)]:
            return Place(about, beat, repeat and max(repeat, 0), offset)
    return None


def play(
    workspace: Workspace,
    board: Storyboard,
    key: str,
    about: str,
    moved: int = 0,
    hooks: PlayerHooks = NO_HOOKS,
) -> int:
    """Show a storyboard at the visitor's place, keep their new place, and return its index.

    `about` names the story, for instance by `fields.digest`. While it stays the same, the place
    carries over to a changed storyboard. When it changes, the player opens at scene `moved`.
    """
    beats, place = [scene.beat for scene in board.scenes], kept_place(workspace, key)
    opening = 0 if place is None else place.among(beats) if place.about in (about, "") else moved
    index = show_player(board, key, scene=opening, story=workspace.revision, hooks=hooks)
    keep_place(workspace, key, Place.of(about, beats, index))
    return index


def play_run(workspace: Workspace, board: Storyboard, key: str, hooks: PlayerHooks) -> int:
    """`play` for a run. Each step is a story of its own, and other pages follow the step."""
    opening = scene_in_run(workspace, board, key)
    index = show_player(board, key, scene=opening, story=workspace.revision, hooks=hooks)
    keep_in_run(workspace, board, key, index)
    return index


def turns_from(workspace: Workspace, shown: range, steps: range) -> dict[int, Callable[[], None]]:
    """For `PlayerHooks.turns`: from the steps that are shown to those on either side."""
    beside = {-1: shown.start - 1, 1: shown.stop}
    return {way: partial(workspace.apply, GoTo(at)) for way, at in beside.items() if at in steps}


def keep_in_run(workspace: Workspace, board: Storyboard, key: str, index: int) -> None:
    workspace.apply(GoTo(board.scenes[index].step))
    first, beats = _beats_of(board, workspace.step)
    keep_place(workspace, key, Place.of(str(workspace.step), beats, index - first))


def scene_in_run(workspace: Workspace, board: Storyboard, key: str) -> int:
    """The kept place if it is in the visitor's step, and else that step's main scene."""
    main_scenes = [index for index, scene in enumerate(board.scenes) if scene.main]
    main = next(
        (at for at in main_scenes if board.scenes[at].step >= workspace.step), main_scenes[-1]
    )
    place = kept_place(workspace, key)
    if place is None or place.about != str(workspace.step):
        return main
    first, beats = _beats_of(board, board.scenes[main].step)
    return first + place.among(beats)


def _beats_of(board: Storyboard, step: int) -> tuple[int, list[str]]:
    """The index of the step's first scene, and the beats of all its scenes."""
    indices = [index for index, scene in enumerate(board.scenes) if scene.step == step]
    return indices[0], [board.scenes[index].beat for index in indices]
