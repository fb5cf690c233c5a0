"""Moved to lcsviz.native.memory."""

from lcsviz.native.memory import DEFAULT_SHARE, LARGEST_SHARE, available_memory

__all__ = ["DEFAULT_SHARE", "LARGEST_SHARE", "available_memory"]
