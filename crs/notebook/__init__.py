"""Exercises that check themselves. `%load_ext crs` adds the `%%crs` cell magic."""

from crs.notebook.exercise import Exercise

__all__ = ["Exercise"]
