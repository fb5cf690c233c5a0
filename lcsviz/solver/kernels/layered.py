"""Exact search one layer at a time, for a common subsequence of `threshold` letters.

`textbook/layered_search.py` is its plain twin, and docs/solver.md gives the argument. Children are
made a letter at a time and held as ranks: which occurrence of the letter they use in each string.
Ranks are ordered as positions are, so dominance among them is the same, on a smaller grid.
"""

from typing import NamedTuple

import numpy as np

from lcsviz.native.arrays import empty, zeros
from lcsviz.native.jit import kernel, routine
from lcsviz.solver.kernels.backward import GRID, BackwardTables, Lookup, prune, save_box, shrink_box
from lcsviz.solver.kernels.dominance import dominance_filter, extent
from lcsviz.solver.kernels.grid import CHUNK, Box, lay_out, list_minima, scatter

CELLS_PER_STATE = 150  # a grid emptier than this is slower than the bit sets
TOO_WIDE, TOO_MANY_CELLS, STOPPED = -1, -2, -3


class Occurrences(NamedTuple):
    """Where the letters are in the searched strings. A position counts the letters used up."""

    lengths: np.ndarray
    starts: np.ndarray
    before: np.ndarray
    """[letter, starts[string] + position]: how often the letter occurs before the position."""
    after: np.ndarray
    """[first[letter, string] + rank]: the position just past that occurrence."""
    first: np.ndarray


class Workspace(NamedTuple):
    """The memory that a search works in."""

    fronts: np.ndarray
    """[2, string, state]: the layers of even and of odd depth."""
    children: np.ndarray
    grid: np.ndarray
    """One grid, used again and again; or, for a table, room for them all."""
    boxes: np.ndarray
    """A row for each layer and letter if a table is being made, and otherwise empty."""
    layer_cells: int
    """The most cells that one layer of a table may take."""
    filter_sets: int
    log: np.ndarray
    """[string, state]: the layers that one call makes, end to end. Empty if they are not wanted."""
    log_ends: np.ndarray
    """Where each of those layers ends."""


class SearchState(NamedTuple):
    """How far a search has come."""

    threshold: int
    depth: int
    size: int
    """States in the layer at `depth`."""
    cells: int
    """Cells that the table being made has taken."""


@routine
def _fit_box(
    strings: Occurrences, nearest: np.ndarray, farthest: np.ndarray, lookup: Lookup, box: Box
) -> None:
    """Set the box to the ranks that the front's children have, and that leave enough letters."""
    before = strings.before[lookup.letter]
    for axis in range(len(nearest)):
        at, length = strings.starts[axis], strings.lengths[axis]
        latest = max(0, length - max(lookup.needed - 1, 0))
        lookup.last_rank[axis] = before[at + length] - 1
        box.low[axis] = before[at + nearest[axis]]
        box.high[axis] = min(np.int64(before[at + farthest[axis]]), before[at + latest] - 1)


@routine
def _move(source: np.ndarray, start: int, target: np.ndarray, at: int, count: int) -> None:
    """Copy columns, first to last, so that they may move down within one array."""
    for axis in range(len(source)):
        for child in range(count):
            target[axis, np.uint64(at + child)] = source[axis, np.uint64(start + child)]


@routine
def _translate(
    table: np.ndarray,
    offsets: np.ndarray,
    source: np.ndarray,
    start: int,
    target: np.ndarray,
    at: int,
    count: int,
) -> None:
    """Copy columns through a table for each axis: positions to ranks, or ranks to positions."""
    for axis in range(len(source)):
        own = table[offsets[axis] :]
        for child in range(count):
            target[axis, np.uint64(at + child)] = own[source[axis, np.uint64(start + child)]]


@routine
def _grid_cells(workspace: Workspace, now: SearchState, used: int, box: Box, row: int) -> int:
    """Lay the box out and return its cells, or -1 if the grid is too large to be used."""
    if len(workspace.boxes) == 0:
        return lay_out(box, min(len(workspace.grid), CELLS_PER_STATE * (now.size + 8)))
    cells = lay_out(box, min(len(workspace.grid), now.cells + workspace.layer_cells) - used)
    save_box(box, used, workspace.boxes[row])
    return cells


@routine
def _advance(
    strings: Occurrences,
    tables: BackwardTables,
    workspace: Workspace,
    now: SearchState,
    stop: np.ndarray,
) -> tuple[int, int]:
    """Make the next layer. Returns its size or what went wrong, and the table's cells by then.

    The front is only read, so after a failure the layer can be tried again.
    """
    front, following = workspace.fronts[now.depth & 1], workspace.fronts[~now.depth & 1]
    children, size, (letters, axes) = workspace.children, now.size, strings.first.shape
    vectors = zeros((6, axes), np.int64)
    box = Box(vectors[0], vectors[1], vectors[2])
    where = empty(min(size, CHUNK), np.int64)
    scratch = empty((2, len(where)), np.int32)
    nearest, farthest = extent(front, size)
    recording, made, used = len(workspace.boxes) > 0, 0, now.cells
    if recording and len(workspace.boxes) < (now.depth + 1) * letters:
        return TOO_MANY_CELLS, used
    for letter in range(letters):
        before, row = strings.before[letter], now.depth * letters + letter
        lookup = Lookup(letter, letters, now.threshold - now.depth, now.threshold, vectors[3])
        _fit_box(strings, nearest, farthest, lookup, box)
        if recording:
            workspace.boxes[row, GRID] = -1
        if not shrink_box(tables, lookup, box):
            continue
        cells, listed = _grid_cells(workspace, now, used, box, row), size
        if cells >= 0:
            grid = workspace.grid[used : used + cells]
            used += cells if recording else 0
            scatter(front, size, before, strings.starts, box, grid, where)
            listed = list_minima(grid, box, children, vectors[4:])
        elif recording:  # a backward table is its grids, so the bit sets will not do
            return TOO_MANY_CELLS, used
        count = 0  # children[:, :count] have passed the tables, and count ≤ start
        for start in range(0, listed, CHUNK):
            if stop[0]:
                return STOPPED, used
            part = min(CHUNK, listed - start)
            if cells >= 0:
                _move(children, start, children, count, part)
            else:
                _translate(before, strings.starts, front, start, children, count, part)
            count += prune(tables, lookup, box, children, (count, part), scratch)
        if cells < 0:
            count = dominance_filter(children, count, workspace.filter_sets, stop)
        if made + count > following.shape[1]:
            return TOO_WIDE, used
        _translate(strings.after, strings.first[letter], children, 0, following, made, count)
        made += count
    return made, used


@kernel
def search_layers(
    strings: Occurrences,
    tables: BackwardTables,
    workspace: Workspace,
    start: SearchState,
    effort: int,
    stop: np.ndarray,
) -> tuple[int, int, int, int, int]:
    """Go on until `effort` states are expanded, the log is full, or a layer is empty or fails.

    Returns the last layer's size or what went wrong, the states expanded, and the new
    depth, size and cells.
    """
    threshold, depth, size, cells = start
    log, expanded, logged = workspace.log, 0, 0
    while True:
        made, used = _advance(
            strings, tables, workspace, SearchState(threshold, depth, size, cells), stop
        )
        expanded += size
        if stop[0]:
            made = STOPPED
        if made > 0:
            depth, size, cells = depth + 1, made, used
            if len(log):
                _move(workspace.fronts[depth & 1], 0, log, logged, size)
                logged = workspace.log_ends[depth - start.depth - 1] = logged + size
        is_full = len(log) > 0 and logged + workspace.fronts.shape[2] > log.shape[1]
        if made <= 0 or expanded >= effort or is_full:
            return made, expanded, depth, size, cells
