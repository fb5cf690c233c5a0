"""One layered search, kept within its time and memory by raising its threshold."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import EncodedStrings, Subset, starts_of
from lcsviz.solver.kernels.backward import AXES, BOX_FIELDS, MOST_STRINGS, BackwardTables
from lcsviz.solver.kernels.instructions import WORDS
from lcsviz.solver.kernels.layered import (
    CELLS_PER_STATE,
    TOO_MANY_CELLS,
    TOO_WIDE,
    Occurrences,
    SearchState,
    Workspace,
    search_layers,
)
from lcsviz.solver.kernels.tables import fill_occurrences

FIRST_WIDTH = 1024
SLICE_SECONDS = 0.02  # of one call to the kernel
WIDENING = 1.2  # about the factor by which layers grow when the threshold is one lower
DECAY = 0.8  # of a slice's weight in the time that a state takes; the pace changes with the width
GROWTH = 4  # of a slice or a workspace at one step: few steps, and little overshoot
RUN_AHEAD = 4  # letters of one DNA string that a state uses for each that it takes from another
# Larger than these, a single step of a kernel would hold up a stop.
MOST_POSITIONS = 1 << 26
MOST_CELLS = 1 << 27
MOST_SETS = 1 << 17
VIEW_BYTES = 136  # a numpy view, and its place in a list
NO_BOXES = np.zeros((0, BOX_FIELDS), np.int64)
NO_TABLES = BackwardTables(
    np.zeros((0, AXES + MOST_STRINGS), np.int64), NO_BOXES, np.zeros(0, np.uint16)
)


class Query(NamedTuple):
    subset: Subset
    backward: bool
    threshold: int
    ceiling: int
    """The highest threshold that is still of use."""
    deadline: float
    """On the clock of the run's Control."""
    overtime: float = 0.0
    """Seconds that a search which has misjudged its pace may go on past the deadline."""


class TableStore(NamedTuple):
    """Where a search that makes a table leaves its grids."""

    cells: np.ndarray
    boxes: np.ndarray
    layer_cells: int


class LayeredSearch:
    """Search a subset exactly. After a `run` that ends, its LCS is at most `bound`."""

    def __init__(
        self, strings: EncodedStrings, bounds: SharedBounds, query: Query, memory: int
    ) -> None:
        self.strings, self.bounds, self.query, self.memory = strings, bounds, query, memory
        self.state = SearchState(query.threshold, 0, 1, 0)
        self.short_of_memory = False
        self.layers: list[np.ndarray] | None = None
        """Every layer so far, if they were asked for and have fitted."""
        self._layer_bytes = 0
        self._longest = int(strings.lengths[list(query.subset)].max())

    @property
    def bound(self) -> int:
        return max(self.state.depth, self.state.threshold - 1)

    def run(
        self, tables: BackwardTables, store: TableStore | None = None, keep_layers: bool = False
    ) -> bool:
        """True if the search came to its end; False if it gave up."""
        bounds, query, control = self.bounds, self.query, self.bounds.control
        occurrences = self._occurrences()
        if occurrences is None:
            return False
        if keep_layers:
            self.layers, self.memory = [], self.memory // 2
        workspace = self._workspace(min(FIRST_WIDTH, self._widest()), None, store)
        effort, seconds, states = FIRST_WIDTH, 0.0, 0.0
        last_moment = query.deadline + query.overtime
        while self.state.threshold <= query.ceiling and control.seconds < last_moment:
            started, depth = control.seconds, self.state.depth
            made, expanded, *rest = search_layers(
                occurrences, tables, workspace, self.state, effort, bounds.signal.flag
            )
            bounds.check()
            bounds.expansions += expanded
            self.state = SearchState(self.state.threshold, *rest)
            self._keep_layers(workspace, self.state.depth - depth)
            if made == 0:
                return True
            # The time a state takes, as a moving average, sets the next slice and the width.
            seconds, states = DECAY * seconds + control.seconds - started, DECAY * states + expanded
            state_seconds = max(seconds / states, 1e-8)
            effort = min(GROWTH * effort, int(SLICE_SECONDS / state_seconds) + 1)
            width = workspace.fronts.shape[2]
            allowed = min(self._affordable(state_seconds), self._widest())
            if made == TOO_WIDE and allowed > WIDENING * width:
                workspace = self._workspace(int(min(allowed, GROWTH * width)), workspace, store)
            elif made < 0:
                self.short_of_memory |= made == TOO_MANY_CELLS or WIDENING * width >= self._widest()
                self._raise_threshold()
            for _ in range(int(math.log(max(made / allowed, 1), WIDENING))):
                self._raise_threshold()
        return False

    def word(self) -> list[int] | None:
        """A common subsequence as long as the depth reached, if the layers were kept."""
        if self.layers is None:
            return None
        string, codes = self.strings.string(self.query.subset[0]), []
        state = None  # its parent, or any state that is before it in every string, will do
        for layer in reversed(self.layers):
            self.bounds.check()
            column = 0 if state is None else int((layer < state[:, None]).all(axis=0).argmax())
            state = layer[:, column]
            codes.append(int(string[state[0] - 1]))
        return codes[::-1]

    def _affordable(self, state_seconds: float) -> float:
        """The width that the time allows.

        Layers swell to the middle and then dwindle, so those to come count as under half as many
        of the present width. In alike strings they swell only after a gap, until the states that
        run ahead in a string have used up what it has to spare.
        """
        threshold, depth = self.state.threshold, self.state.depth
        layers_to_come = max(0.45 * (0.9 * threshold - depth), 0.05 * threshold)
        layers_to_come = max(1, min(layers_to_come, (self._longest - threshold) / RUN_AHEAD))
        left = self.query.deadline - self.bounds.control.seconds
        return max(FIRST_WIDTH, left / (state_seconds * layers_to_come))

    def _raise_threshold(self) -> None:
        threshold = self.state.threshold
        step = 1 + max(0, self.query.ceiling - threshold) // 16
        self.state = self.state._replace(threshold=threshold + step)

    def _widest(self) -> int:
        """Half the memory is for states; the rest is for the grid and the bit sets."""
        axes = len(self.query.subset)
        return max(1, min(self.memory // 2 // (12 * axes + 24), MOST_POSITIONS // axes))

    def _occurrences(self) -> Occurrences | None:
        strings, subset = self.strings, self.query.subset
        lengths = strings.lengths[list(subset)]
        starts = starts_of(lengths)
        letters, rows = len(strings.letters), int(lengths.sum()) + len(subset)
        size = 2 * (letters + 1) * rows + 8 * letters * len(subset)
        if size > self.memory // 2:
            self.short_of_memory = True
            return None
        self.memory -= size
        before, after = np.empty((letters, rows), np.uint16), np.empty(rows, np.uint16)
        first = np.empty((len(subset), letters), np.int64)
        for axis, index in enumerate(subset):
            self.bounds.check()
            codes = (
                strings.string(index)[::-1].copy() if self.query.backward else strings.string(index)
            )
            fill_occurrences(codes, int(starts[axis]), before, after, first[axis])
        return Occurrences(lengths, starts, before, after, first.T.copy())

    def _workspace(self, width: int, old: Workspace | None, store: TableStore | None) -> Workspace:
        axes, side, size = len(self.query.subset), self.state.depth & 1, self.state.size
        fronts = np.empty((2, axes, width), np.uint16)
        fronts[side, :, :size] = old.fronts[side, :, :size] if old else 0
        if store is None:
            cells = min(CELLS_PER_STATE * (width + 8), MOST_CELLS, self.memory // 10)
            store = TableStore(np.empty(cells, np.uint16), NO_BOXES, 0)
        sets = min(MOST_SETS, self.memory // 10 // (8 * WORDS))
        log = np.empty((0 if self.layers is None else axes, 2 * width), np.uint16)
        ends = np.empty(width + 1 if len(log) else 0, np.int32)
        return Workspace(fronts, np.empty((axes, width), np.uint16), *store, sets, log, ends)

    def _keep_layers(self, workspace: Workspace, count: int) -> None:
        if self.layers is not None and count:
            ends = [0, *workspace.log_ends[:count].tolist()]
            states = workspace.log[:, : ends[-1]].copy()
            self.layers += [states[:, start:end] for start, end in pairwise(ends)]
            self._layer_bytes += states.nbytes + VIEW_BYTES * count
            if self._layer_bytes + workspace.log.nbytes > self.memory:
                self.layers = None
