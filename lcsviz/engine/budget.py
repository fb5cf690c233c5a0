"""A run's memory: every large array is paid for before it is allocated."""

import math
from typing import Any

import numpy as np

from lcsviz.engine.run import EngineRun
from lcsviz.native.memory import usable_memory
from lcsviz.native.stop import Stopped

CACHE_LINE = 64
COPY_BYTES = 2**24
"""Copied between two checks: a few milliseconds' worth."""
MAX_ITEMS = 2**31 - 1
"""Nodes, arcs and places are numbered in 32 bits."""


def _aligned(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """An empty array that starts a cache line. In numpy's own, every other state straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.empty(size + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + size].view(dtype).reshape(shape)


class Budget:
    def __init__(self, run: EngineRun) -> None:
        self.run = run
        self.left = usable_memory(run.control.memory_limit)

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
        return _aligned(shape if isinstance(shape, tuple) else (shape,), dtype)

    def _grown(self, array: np.ndarray, rows: int, keep: bool) -> np.ndarray:
        """An array at least twice as long, to replace this one.

        The new half is untouched while the old array lives, so the peak is the new array's size.
        """
        if rows > MAX_ITEMS:
            raise Stopped("memory_limit")
        shape = (min(max(rows, 2 * len(array)), MAX_ITEMS), *array.shape[1:])
        row_bytes = array.itemsize * (shape[1] if array.ndim == 2 else 1)
        self.take(shape[0] * row_bytes - array.nbytes)
        larger = _aligned(shape, array.dtype)
        if keep:
            old, new = array.reshape(-1).view(np.uint8), larger.reshape(-1).view(np.uint8)
            self.run.in_slices(lambda i, j: np.copyto(new[i:j], old[i:j]), len(old), COPY_BYTES)
        return larger

    def grow(self, owner: Any, names: str, rows: int, keep: bool = True) -> None:
        """Give each of the owner's arrays, whose names are set apart by spaces, that many rows."""
        for name in names.split():
            if rows > len(array := getattr(owner, name)):
                setattr(owner, name, self._grown(array, rows, keep))
