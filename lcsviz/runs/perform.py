"""The old home of a name that is now in `tasks`."""

from lcsviz.runs.tasks import MAX_DIAGRAM_BYTES

__all__ = ["MAX_DIAGRAM_BYTES"]
