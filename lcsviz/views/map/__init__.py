"""The map of a run: every node at its positions in the two strings of L1."""

from lcsviz.views.map.assets import script, styles
from lcsviz.views.map.data import payload

__all__ = ["payload", "script", "styles"]
