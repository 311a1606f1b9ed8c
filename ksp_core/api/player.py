"""The player in a notebook."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ksp_core.scenes.scene import Storyboard

HEIGHT = 680


@dataclass(frozen=True, repr=False)
class Player:
    """What `show` returns. A notebook draws it when it ends a cell, or is given to `display`."""

    title: str
    #: A whole web page, which needs no network.
    page: str
    height: int

    def _repr_html_(self) -> str:
        # In a frame of its own, its styles and keys reach neither the notebook nor another player.
        return (
            f'<iframe title="{html.escape(self.title)}" allow="fullscreen" '
            f'style="width: 100%; height: {self.height}px; border: 0" '
            f'srcdoc="{html.escape(self.page)}"></iframe>'
        )

    def __repr__(self) -> str:
        return "<Player: a trusted notebook draws it; elsewhere, use export(…, 'run.html')>"


def player_of(board: Storyboard, height: int = HEIGHT) -> Player:
    from ksp_core.render.html import standalone_html  # loads the drawing libraries

    return Player(board.title, standalone_html(board), height)
