"""A run's memory: every large array is paid for before it is allocated."""

import math
from typing import Any

import numpy as np

from lcsviz.engine.kernels.layout import round_up
from lcsviz.engine.run import EngineRun
from lcsviz.model.instance import Instance
from lcsviz.model.results import MemoryPart, MemoryShortfall
from lcsviz.model.settings import Settings
from lcsviz.native.encoding import LANES
from lcsviz.native.memory import usable_memory
from lcsviz.native.stop import Stopped

CACHE_LINE = 64
COPY_BYTES = 2**24
"""Copied between two checks: a few milliseconds' worth."""
MAX_ITEMS = 2**31 - 1
"""Nodes, arcs and places are numbered in 32 bits."""
NODES_PER_OPEN_NODE = 40
NODES_PER_LETTER = 20
"""A*C ends with up to about 40 φ nodes on the benchmark sets, and 20 n more on genomes."""


def usual_node_bytes(
    instance: Instance, settings: Settings, keep_diagram: bool, record_map: bool
) -> int:
    """A rough guess at what a whole run is charged beside its tables; 0 with no limit on width.

    The bytes of a node are those in docs/performance.md, and arrays that double are half as
    large again as their content on average.
    """
    state, depth = 2 * round_up(len(instance.strings), LANES), min(instance.lengths)
    letters = len(set(instance.alphabet).intersection(*instance.strings[:LANES]))
    if settings.method == "astar":
        nodes = NODES_PER_OPEN_NODE * settings.phi + NODES_PER_LETTER * depth if settings.phi else 0
        return 3 * nodes * (state + 200 + 6 * letters + record_map * (50 + 4 * letters)) // 2
    kept = keep_diagram * (state + 12 * letters) + 12 * (keep_diagram or record_map)
    return 3 * (settings.beta or 0) * (letters * (state + 80) + depth * kept) // 2


def _aligned(shape: tuple[int, ...], dtype: Any) -> np.ndarray:
    """An empty array that starts a cache line. In numpy's own, every other state straddles two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    memory = np.empty(size + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + size].view(dtype).reshape(shape)


class Budget:
    def __init__(self, run: EngineRun) -> None:
        self.run = run
        self.limit = self.left = usable_memory(run.control.memory_limit)
        self.table_bytes = 0
        """What the tables take if they have room."""
        self._refused = 0

    def take(self, size: int) -> None:
        if size > self.left:
            self._refused = size
            raise Stopped("memory_limit")
        self.left -= size

    def release(self, array: np.ndarray) -> None:
        self.left += array.nbytes

    def drop(self, owner: Any, names: str) -> None:
        """Free the owner's arrays of these names, which no kernel will read again."""
        for name in names.split():
            self.release(array := getattr(owner, name))
            setattr(owner, name, np.empty(0, array.dtype))

    def shortfall(self, usual_node_bytes: int) -> MemoryShortfall:
        """Why the run has stopped, given what the nodes of such a run usually take.

        Nodes that have come near that, or passed it, are guessed to double once more.
        """
        used = self.limit - self.left
        limit = self.limit if self._refused else used  # the system refused, or numbers ran out
        node_bytes = max(usual_node_bytes, 2 * (used + self._refused - self.table_bytes))
        part: MemoryPart = "tables" if 2 * self.table_bytes > limit else "nodes"
        return MemoryShortfall(limit, self.table_bytes + node_bytes, part)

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
