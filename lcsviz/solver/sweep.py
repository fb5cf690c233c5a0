"""One sweep, kept within its time and memory by raising its threshold."""

import math
from typing import NamedTuple

import numpy as np

from lcsviz.solver.board import Board
from lcsviz.solver.kernels.guides import BOX_FIELDS, Guides
from lcsviz.solver.kernels.lanes import WORDS
from lcsviz.solver.kernels.sweep import (
    CELLS_PER_STATE,
    TOO_MANY_CELLS,
    TOO_WIDE,
    Occurrences,
    Room,
    Stand,
    sweep_layers,
)
from lcsviz.solver.kernels.tables import fill_occurrences
from lcsviz.solver.text import Subset, Text

FIRST_WIDTH = 1024
SLICE_SECONDS = 0.02
# Larger than these, a single step of a kernel would hold up a stop.
MOST_POSITIONS = 1 << 26
MOST_CELLS = 1 << 27
MOST_SETS = 1 << 17
NO_BOXES = np.zeros((0, BOX_FIELDS), np.int64)


class Task(NamedTuple):
    subset: Subset
    backward: bool
    threshold: int
    ceiling: int
    """The highest threshold that is still of use."""
    deadline: float
    """On the clock of the run's Control."""
    overtime: float = 0.0
    """Seconds that a sweep which has misjudged its pace may go on past the deadline."""


class Store(NamedTuple):
    """Where a sweep that makes a guide leaves its grids."""

    cells: np.ndarray
    boxes: np.ndarray
    layer_cells: int


class Sweep:
    """Search a subset exactly. After a `run` that ends, its LCS is at most `bound`."""

    def __init__(self, text: Text, board: Board, task: Task, memory: int) -> None:
        self.text, self.board, self.task, self.memory = text, board, task, memory
        self.stand = Stand(task.threshold, 0, 1, 0)
        self.short_of_memory = False
        self.layers: list[np.ndarray] | None = None
        """Every layer so far, if they were asked for and have fitted."""
        self._layer_bytes = 0

    @property
    def bound(self) -> int:
        return max(self.stand.depth, self.stand.threshold - 1)

    def run(self, guides: Guides, store: Store | None = None, keep_layers: bool = False) -> bool:
        """True if the sweep came to its end; False if it gave up."""
        board, task, control = self.board, self.task, self.board.control
        strings = self._occurrences()
        if strings is None:
            return False
        if keep_layers:
            self.layers, self.memory = [], self.memory // 2
        room = self._room(min(FIRST_WIDTH, self._widest()), None, store)
        effort, seconds, states = FIRST_WIDTH, 0.0, 0.0
        last_moment = task.deadline + task.overtime
        while self.stand.threshold <= task.ceiling and control.seconds < last_moment:
            started, effort = control.seconds, 1 if self.layers is not None else effort
            made, expanded, *rest = sweep_layers(
                strings, guides, room, self.stand, effort, board.stop
            )
            board.check()
            board.expansions += expanded
            self.stand = Stand(self.stand.threshold, *rest)
            if made == 0:
                return True
            seconds, states = 0.8 * seconds + control.seconds - started, 0.8 * states + expanded
            state_seconds = max(seconds / states, 1e-8)
            effort = min(4 * effort, int(SLICE_SECONDS / state_seconds) + 1)
            width = room.fronts.shape[2]
            allowed = min(self._affordable(state_seconds), self._widest())
            if made > 0:
                self._keep_layer(room)
            elif made == TOO_WIDE and allowed > 1.2 * width:
                room = self._room(int(min(allowed, 4 * width)), room, store)
            else:
                self.short_of_memory |= made == TOO_MANY_CELLS or 1.2 * width >= self._widest()
                self._raise_threshold()
            for _ in range(int(math.log(max(made / allowed, 1), 1.2))):
                self._raise_threshold()
        return False

    def word(self) -> list[int] | None:
        """A common subsequence as long as the depth reached, if the layers were kept."""
        if self.layers is None:
            return None
        string, codes = self.text.string(self.task.subset[0]), []
        state = None
        for layer in reversed(self.layers):
            self.board.check()
            column = 0 if state is None else int((layer < state[:, None]).all(axis=0).argmax())
            state = layer[:, column]
            codes.append(int(string[state[0] - 1]))
        return codes[::-1]

    def _affordable(self, state_seconds: float) -> float:
        """The width that the time allows. Layers swell to the middle, and then dwindle."""
        threshold, depth = self.stand.threshold, self.stand.depth
        layers_to_come = max(0.45 * (0.9 * threshold - depth), 0.05 * threshold, 1)
        left = self.task.deadline - self.board.control.seconds
        return max(FIRST_WIDTH, left / (state_seconds * layers_to_come))

    def _raise_threshold(self) -> None:
        threshold = self.stand.threshold
        step = 1 + max(0, self.task.ceiling - threshold) // 16
        self.stand = self.stand._replace(threshold=threshold + step)

    def _widest(self) -> int:
        """Half the memory is for states; the rest is for the grid and the sieve."""
        axes = len(self.task.subset)
        return max(1, min(self.memory // 2 // (12 * axes + 24), MOST_POSITIONS // axes))

    def _occurrences(self) -> Occurrences | None:
        text, subset = self.text, self.task.subset
        lengths = text.lengths[list(subset)]
        starts = np.cumsum(lengths + 1) - (lengths + 1)
        letters, rows = len(text.letters), int(lengths.sum()) + len(subset)
        size = 2 * (letters + 1) * rows + 8 * letters * len(subset)
        if size > self.memory // 2:
            self.short_of_memory = True
            return None
        self.memory -= size
        before, after = np.empty((letters, rows), np.uint16), np.empty(rows, np.uint16)
        first = np.empty((len(subset), letters), np.int64)
        for axis, index in enumerate(subset):
            self.board.check()
            codes = text.string(index)[::-1].copy() if self.task.backward else text.string(index)
            fill_occurrences(codes, int(starts[axis]), before, after, first[axis])
        return Occurrences(lengths, starts, before, after, first)

    def _room(self, width: int, old: Room | None, store: Store | None) -> Room:
        axes, side, size = len(self.task.subset), self.stand.depth & 1, self.stand.size
        fronts = np.empty((2, axes, width), np.uint16)
        fronts[side, :, :size] = old.fronts[side, :, :size] if old else 0
        if store is None:
            cells = min(CELLS_PER_STATE * (width + 8), MOST_CELLS, self.memory // 10)
            store = Store(np.empty(cells, np.uint16), NO_BOXES, 0)
        sets = min(MOST_SETS, self.memory // 10 // (8 * WORDS))
        return Room(fronts, np.empty((axes, width), np.uint16), *store, sets)

    def _keep_layer(self, room: Room) -> None:
        if self.layers is not None:
            self.layers.append(room.fronts[self.stand.depth & 1, :, : self.stand.size].copy())
            self._layer_bytes += self.layers[-1].nbytes + 128
            if self._layer_bytes > self.memory:
                self.layers = None
