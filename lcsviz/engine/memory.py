"""A run's memory: every large array is paid for before it is allocated."""

from pathlib import Path
from typing import Any

import numpy as np
import psutil

from lcsviz.engine.run import Run, Stopped

DEFAULT_SHARE = 0.5
LARGEST_SHARE = 0.9
"""Of the available memory: a run's limit when none is given, and the most it takes when one is."""
COPY_BYTES = 2**24
MAX_ITEMS = 2**31 - 1
"""Nodes, arcs and seats are numbered in 32 bits."""


def available_memory() -> int:
    """What the machine has free, or the container's limit if that is less."""
    available = int(psutil.virtual_memory().available)
    try:
        return min(available, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    except (OSError, ValueError):
        return available


class Budget:
    def __init__(self, run: Run) -> None:
        self.run = run
        available, asked = available_memory(), run.control.memory_limit
        share = DEFAULT_SHARE if asked is None else LARGEST_SHARE
        self.left = int(min(asked or available, share * available))

    def take(self, size: int) -> None:
        if size > self.left:
            raise Stopped("memory_limit")
        self.left -= size

    def release(self, array: np.ndarray) -> None:
        self.left += array.nbytes

    def zeros(self, shape: int | tuple[int, int], dtype: Any) -> np.ndarray:
        rows, columns = shape if isinstance(shape, tuple) else (shape, 1)
        self.take(rows * columns * np.dtype(dtype).itemsize)
        return np.zeros(shape, dtype)

    def empty(self, shape: int | tuple[int, int], dtype: Any) -> np.ndarray:
        rows, columns = shape if isinstance(shape, tuple) else (shape, 1)
        self.take(rows * columns * np.dtype(dtype).itemsize)
        return np.empty(shape, dtype)

    def grown(self, array: np.ndarray, rows: int, keep: bool = True) -> np.ndarray:
        """`array` if it has that many rows; otherwise one at least twice as long, to replace it.

        The new half is untouched while the old array lives, so the peak is the new array's size.
        """
        if rows <= len(array):
            return array
        if rows > MAX_ITEMS:
            raise Stopped("memory_limit")
        shape = (min(max(rows, 2 * len(array)), MAX_ITEMS), *array.shape[1:])
        row_bytes = array.itemsize * (shape[1] if array.ndim == 2 else 1)
        self.take(shape[0] * row_bytes - array.nbytes)
        larger = np.empty(shape, array.dtype)
        if keep:
            old, new = array.reshape(-1).view(np.uint8), larger.reshape(-1).view(np.uint8)
            self.run.in_slices(lambda i, j: np.copyto(new[i:j], old[i:j]), len(old), COPY_BYTES)
        return larger
