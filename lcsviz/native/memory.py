"""How much memory a run may take."""

from contextlib import suppress
from pathlib import Path

import psutil

DEFAULT_SHARE = 0.75
LARGEST_SHARE = 0.9
"""Of the available memory: the limit when none is given, and the most a run takes when one is."""
CONTAINER_LIMITS = (
    Path("/sys/fs/cgroup/memory.max"),
    Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
)
"""Where Linux gives a container's limit, in cgroups 2 and 1. psutil sees only the host."""


def total_memory() -> int:
    """The machine's memory in bytes, or the container's limit if that is less."""
    total = int(psutil.virtual_memory().total)
    for path in CONTAINER_LIMITS:
        with suppress(OSError, ValueError):  # no such file, or "max"
            total = min(total, int(path.read_text()))
    return total


def available_memory() -> int:
    """What the machine has free, or the container's limit if that is less."""
    return min(int(psutil.virtual_memory().available), total_memory())


def default_memory_limit(runs: int = 1) -> int:
    """The limit of each of that many runs at once, when the user gives none."""
    return int(DEFAULT_SHARE * available_memory() / runs)


def usable_memory(limit: float | None) -> int:
    """The bytes that a run with this limit may take for its tables and nodes."""
    if limit is None:
        return default_memory_limit()
    return int(min(limit, LARGEST_SHARE * available_memory()))
