"""Renderers of scenes: the browser player, figures and TikZ."""
