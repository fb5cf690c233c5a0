"""Backward tables: the grids of a finished search, kept to prune searches in the other direction.

A table on some strings answers, with one look-up, whether they have a common subsequence of r
letters that starts with a given occurrence of a letter in each. It only knows of those that are
part of a common subsequence of at least `floor` letters.
"""

from typing import NamedTuple

import numpy as np

from lcsviz.native.jit import routine
from lcsviz.solver.kernels.grid import Box

MOST_STRINGS = 4  # in a table; a grid for more would not fit
# A table's row: where its boxes start, its layers, its floor, its strings' count and their axes.
BOXES, DEPTH, FLOOR, COUNT, AXES = range(5)
# A box's row, one for each layer and letter: where its grid starts (-1: it has none), then Box.
GRID, LOW, HIGH, STRIDE = 0, 1, 1 + MOST_STRINGS, 1 + 2 * MOST_STRINGS
BOX_FIELDS = 3 * MOST_STRINGS
WHERE, PASSED = range(2)  # the rows of prune's scratch


class BackwardTables(NamedTuple):
    rows: np.ndarray
    boxes: np.ndarray
    cells: np.ndarray


class Lookup(NamedTuple):
    """Can a child by `letter` be followed by enough letters to reach `threshold`?"""

    letter: int
    letters: int
    """The size of the alphabet."""
    needed: int
    """Letters from the child's own to the end."""
    threshold: int
    last_rank: np.ndarray
    """The letter's last rank in each string. Ranks from the other end count down from it."""


@routine
def save_box(box: Box, grid_start: int, row: np.ndarray) -> None:
    row[GRID] = grid_start
    for axis in range(len(box.low)):
        row[LOW + axis], row[HIGH + axis] = box.low[axis], box.high[axis]
    for axis in range(len(box.low) - 1):
        row[STRIDE + axis] = box.stride[axis]


@routine
def shrink_box(tables: BackwardTables, lookup: Lookup, box: Box) -> bool:
    """Cut off the ranks that some table rules out on their own. False if none is left."""
    rows, boxes = tables.rows, tables.boxes
    for table in range(len(rows) if lookup.needed > 1 else 0):
        if rows[table, FLOOR] > lookup.threshold:
            continue
        if rows[table, DEPTH] < lookup.needed:
            return False
        at = rows[table, BOXES] + (lookup.needed - 1) * lookup.letters + lookup.letter
        if boxes[at, GRID] < 0:
            return False
        for own in range(rows[table, COUNT]):
            axis = rows[table, AXES + own]
            box.high[axis] = min(box.high[axis], lookup.last_rank[axis] - boxes[at, LOW + own])
    for axis in range(len(box.low)):  # noqa: SIM110 (numba has no all() over a generator)
        if box.high[axis] < box.low[axis]:
            return False
    return True


@routine
def _keep(children: np.ndarray, start: int, size: int, scratch: np.ndarray) -> int:
    """Close up the `size` children from `start` that passed. Returns how many they are."""
    kept = 0
    for child in range(size):
        scratch[WHERE, np.uint64(kept)] = child
        kept += scratch[PASSED, child]
        scratch[PASSED, child] = 1
    for axis in range(len(children) if kept < size else 0):
        for child in range(kept):
            source = np.uint64(start + scratch[WHERE, child])
            children[axis, np.uint64(start + child)] = children[axis, source]
    return kept


@routine
def prune(
    tables: BackwardTables,
    lookup: Lookup,
    box: Box,
    children: np.ndarray,
    span: tuple[int, int],
    scratch: np.ndarray,
) -> int:
    """Keep, in place, the children in `span` that lie in the shrunk box and pass every table.

    `span` is (start, size), and `scratch` has two rows at least that long. Returns the new size.
    """
    rows, boxes, cells = tables
    start, size = span
    for child in range(size):
        scratch[PASSED, child] = 1
    for axis in range(len(children)):
        high = box.high[axis]
        for child in range(size):
            scratch[PASSED, child] &= children[axis, np.uint64(start + child)] <= high
    for table in range(len(rows) if lookup.needed > 1 else 0):
        if table & table - 1 == 0:  # the first tables strike out most, so close up ever more rarely
            size = _keep(children, start, size, scratch)
        if rows[table, FLOOR] > lookup.threshold:
            continue
        at = rows[table, BOXES] + (lookup.needed - 1) * lookup.letters + lookup.letter
        last = rows[table, COUNT] - 1
        for child in range(size):
            scratch[WHERE, child] = 0
        for own in range(last):
            axis = rows[table, AXES + own]
            origin = np.int32(lookup.last_rank[axis] - boxes[at, LOW + own])
            extent = np.int32(boxes[at, HIGH + own] - boxes[at, LOW + own])
            stride = np.int32(boxes[at, STRIDE + own])
            # `shrink_box` cut off the ranks below the table's box, so no offset is negative. Past
            # the box the running minimum no longer changes, so its edge answers.
            for child in range(size):
                offset = np.int32(origin - children[axis, np.uint64(start + child)])
                scratch[WHERE, child] += min(offset, extent) * stride
        axis = rows[table, AXES + last]
        grid, last_rank = boxes[at, GRID], lookup.last_rank[axis]
        for child in range(size):
            least = cells[np.uint64(grid + scratch[WHERE, child])]
            scratch[PASSED, child] &= least + children[axis, np.uint64(start + child)] <= last_rank
    return _keep(children, start, size, scratch)
