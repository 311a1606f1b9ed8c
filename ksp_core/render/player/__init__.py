"""The browser player: one script that runs inside the app and in an exported page alike."""

from ksp_core.render.player.assets import player_script, player_style

__all__ = ["player_script", "player_style"]
