"""Stepping through a run or an analysis in a notebook."""

from collections.abc import Iterable

from ksp_core.api.analysis import Analysis, to_draw
from ksp_core.api.callers import PYTHON
from ksp_core.api.checking import Check
from ksp_core.api.inputs import Sets
from ksp_core.api.player import HEIGHT, Player, player_of
from ksp_core.model.errors import InputError
from ksp_core.model.scalars import plain

_HEIGHTS = range(300, 5001)


def show(
    subject: Analysis | Check | Sets,
    *,
    step: int | range | str | None = None,
    height: int = HEIGHT,
    watch: bool = False,
    follow: str | Iterable[str] = (),
    view: str | None = None,
) -> Player:
    """Step through a run or an analysis in a notebook's cell.

    The player is stored in the cell's output, so it needs neither a network nor a running kernel.
    Click it, then use the arrow keys.

    Parameters
    ----------
    subject : Trace, Analysis, Check, or anything that `solve` or `check` takes
        Sets are solved first, with the default settings. Another program's run plays up to its
        first fault, which is drawn.
    step : int or range, optional
        The steps to include; 0 is the start. By default all, up to 150 of them.
    height : int, default 680
        In pixels. The width is the cell's.
    watch : bool, optional
        Go inside the round that leads to `step`, by default the last: what the search tried.
    follow : names of sets, optional
        Watch only the tries with these sets, and say why they were not taken.
    view : str, optional
        Draw this view of the packing's analysis in place of the run, such as "ladder" or "claim".
        `analyze` lists the views, and says which packing it takes.

    Returns
    -------
    Player

    Raises
    ------
    InputError
        If the sets cannot be read, or there is no such step.

    Examples
    --------
    >>> from ksp_core import solve
    >>> player = show(solve([{2, 3}, {1, 2}, {3, 4}]))
    >>> player._repr_html_().startswith("<iframe")
    True
    """
    from ksp_core.api.selection import parse_steps, parse_watch, storyboard_of  # loads drawing

    height = plain(height)
    if height not in _HEIGHTS:
        raise InputError(f"The height must be from {_HEIGHTS[0]} to {_HEIGHTS[-1]:,} pixels.")
    steps, watched = parse_steps(step, PYTHON), parse_watch(watch, follow)
    return player_of(storyboard_of(to_draw(subject, view), steps, watched, PYTHON), height)
