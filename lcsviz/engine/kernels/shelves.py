"""Expanded nodes by L1 label, laid out to find one that absorbs a new state.

A label's shelf is a chain of blocks of 16 nodes, in order of expansion. A block holds their depths
and their positions in a few probe strings side by side, so that one comparison tests all 16. Only
a node that passes every probe has its whole state read.
"""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.index import NONE, Index, home, put, seek, value_at
from lcsviz.engine.kernels.states import covers
from lcsviz.native.encoding import LANES
from lcsviz.native.jit import inline, routine
from lcsviz.native.simd import (
    above,
    either,
    excess,
    load,
    lowest_bit,
    prefetch,
    splat,
    store,
)
from lcsviz.native.structs import Int32, Int32s, Struct, UInt16s

ROWS_AT_ONCE = 8


class Link(Struct):
    next_block: Int32
    last_seat: Int32
    """In a shelf's first block: the seat filled last. A seat is block * LANES + lane."""


class Shelves(Struct):
    first_blocks: Index
    """By scattered L1 label, which is a tag of its own."""
    rows: int
    """In a block; a multiple of ROWS_AT_ONCE."""
    probes: UInt16s
    """The string that each row but the first is about."""
    cells: UInt16s
    """For each block a row of depths, zero in empty seats, and a row for each probe."""
    members: Int32s
    links: Annotated[np.ndarray, Link]
    blocks: int


@inline
def depth_cell(shelves: Shelves, seat: int) -> int:
    return seat // LANES * shelves.rows * LANES + seat % LANES


@routine
def shelve(shelves: Shelves, label: int, node: int, states: np.ndarray, at: int) -> int:
    """Put a node last on its shelf, and return its seat. The caller fills in its depth."""
    index = shelves.first_blocks
    place = seek(index, label, home(index, label))
    first = value_at(index, place)
    if first != NONE and (shelves.links[first].last_seat + 1) % LANES:
        seat = shelves.links[first].last_seat + 1
    else:
        block = shelves.blocks
        shelves.blocks += 1
        seat = block * LANES
        shelves.links[block].next_block = NONE
        store(shelves.cells, block * shelves.rows * LANES, splat(0))
        if first == NONE:
            first = block
            put(index, place, label, block)
        else:
            shelves.links[shelves.links[first].last_seat // LANES].next_block = block
    shelves.links[first].last_seat = seat
    shelves.members[seat] = node
    cell = depth_cell(shelves, seat)
    for row in range(1, shelves.rows):
        shelves.cells[cell + row * LANES] = states[at + shelves.probes[row]]
    return seat


@inline
def first_block(shelves: Shelves, label: int) -> int:
    """The start of a label's shelf, or NONE. It is fetched ahead, for `absorber`."""
    index = shelves.first_blocks
    block = value_at(index, seek(index, label, home(index, label)))
    _fetch(shelves, block)
    return block


@inline
def _fetch(shelves: Shelves, block: int) -> None:
    for row in range(0, ROWS_AT_ONCE, 2):
        prefetch(shelves.cells, (max(block, 0) * shelves.rows + row) * LANES)


@routine
def absorber(
    shelves: Shelves,
    block: int,
    depth: int,
    states: np.ndarray,
    successors: np.ndarray,
    at: int,
    stride: int,
) -> int:
    """The first node on a shelf that is at least `depth` deep and covers the successor."""
    cells, probes, rows = shelves.cells, shelves.probes, shelves.rows
    while block != NONE:
        onward = shelves.links[block].next_block
        _fetch(shelves, onward)
        start = block * rows * LANES
        worse = excess(splat(depth), load(cells, start))
        for row in range(1, ROWS_AT_ONCE):
            position = splat(successors[at + probes[row]])
            worse = either(worse, excess(load(cells, start + row * LANES), position))
        done = ROWS_AT_ONCE
        while done < rows and above(splat(1), worse):
            for row in range(ROWS_AT_ONCE):
                position = splat(successors[at + probes[done + row]])
                worse = either(worse, excess(load(cells, start + (done + row) * LANES), position))
            done += ROWS_AT_ONCE
        hopeful = above(splat(1), worse)
        while hopeful:
            node = shelves.members[block * LANES + lowest_bit(hopeful)]
            if covers(states, node * stride, successors, at, stride):
                return node
            hopeful &= hopeful - 1
        block = onward
    return NONE
