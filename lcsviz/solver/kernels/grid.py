"""Dominance among the children by one letter, on a dense grid. For a few strings.

A child is given by its ranks: which occurrence of the letter it uses in each string. All ranks
but the last address a cell, and the cell holds the least last rank. After a running minimum along
every axis, the children that no other dominates are the cells below all their predecessors.
"""

from typing import NamedTuple

import numpy as np

from lcsviz.native.encoding import ABSENT, LANES
from lcsviz.native.jit import routine
from lcsviz.native.simd import lowest_bit
from lcsviz.solver.kernels.instructions import running_minima

CHUNK = 2048  # children handled at a time, so that they stay in the first-level cache
OUTSIDE = 1 << 40  # added to the address of a child that leaves the box


class Box(NamedTuple):
    """The ranks that a letter's children may have, ends included, and the grid's strides."""

    low: np.ndarray
    high: np.ndarray
    stride: np.ndarray


@routine
def lay_out(box: Box, most: int) -> int:
    """Set the strides and return the number of cells, or -1 if that is above `most`."""
    row_axis = len(box.low) - 2
    box.stride[row_axis] = 1
    cells = (box.high[row_axis] - box.low[row_axis] + LANES) // LANES * LANES
    for axis in range(row_axis - 1, -1, -1):
        if cells > most:
            return -1
        box.stride[axis] = cells
        cells *= box.high[axis] - box.low[axis] + 1
    return cells if cells <= most else -1


@routine
def scatter(
    front: np.ndarray,
    size: int,
    before: np.ndarray,
    starts: np.ndarray,
    box: Box,
    grid: np.ndarray,
    where: np.ndarray,
) -> None:
    """Enter the child of each state of the front in the grid."""
    last = len(box.low) - 1
    for cell in range(len(grid)):
        grid[cell] = ABSENT
    # No rank is below the box, whose low corner is that of the front: addresses are not negative.
    for start in range(0, size, CHUNK):
        count = min(CHUNK, size - start)
        for state in range(count):
            where[state] = 0
        for axis in range(last):
            low, high, stride = box.low[axis], box.high[axis], box.stride[axis]
            ranks = before[starts[axis] :]
            for state in range(count):
                rank = ranks[front[axis, np.uint64(start + state)]]
                where[state] += (rank - low) * stride if rank <= high else OUTSIDE
        high, ranks = box.high[last], before[starts[last] :]
        for state in range(count):
            rank = ranks[front[last, np.uint64(start + state)]]
            if where[state] < OUTSIDE and rank <= high:
                at = np.uint64(where[state])
                grid[at] = min(grid[at], rank)


@routine
def list_minima(grid: np.ndarray, box: Box, children: np.ndarray, scratch: np.ndarray) -> int:
    """Take the running minima, and list the undominated children. Returns how many."""
    row_axis = len(box.low) - 2
    row_length = box.stride[row_axis - 1] if row_axis else len(grid)
    ranks, steps = scratch[0], scratch[1]
    for axis in range(row_axis):
        ranks[axis] = box.low[axis]
    found = 0
    # Rows go in address order, so every predecessor of a cell already holds its running minimum.
    for row in range(0, len(grid), row_length):
        predecessors = 0
        for axis in range(row_axis):
            if ranks[axis] > box.low[axis]:
                steps[predecessors] = box.stride[axis]
                predecessors += 1
        carry = np.uint16(ABSENT)
        for at in range(row, row + row_length, LANES):
            minima = running_minima(grid, at, steps, predecessors, carry)
            carry = grid[np.uint64(at + LANES - 1)]
            while minima:
                cell = at + lowest_bit(minima)
                minima &= minima - 1
                child = np.uint64(found)
                for axis in range(row_axis):
                    children[axis, child] = ranks[axis]
                children[row_axis, child] = box.low[row_axis] + cell - row
                children[row_axis + 1, child] = grid[np.uint64(cell)]
                found += 1
        for axis in range(row_axis - 1, -1, -1):
            if ranks[axis] < box.high[axis]:
                ranks[axis] += 1
                break
            ranks[axis] = box.low[axis]
    return found
