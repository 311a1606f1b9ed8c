"""The thing itself: the elements in their own world, with the packing on top."""

from ksp_core.scenes.world.kinds import world_of
from ksp_core.scenes.world.picture import WorldView

__all__ = ["WorldView", "world_of"]
