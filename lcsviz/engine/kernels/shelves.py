"""Expanded nodes by L1 label, laid out to find one that absorbs a new state.

A label's shelf is a chain of blocks of 16 nodes, in order of expansion. A block holds their depths
and their positions in a few probe strings side by side, so that one comparison tests all 16. Only
a node that passes every probe has its whole state read.
"""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.index import NONE, Index, home, put, seek, value_at
from lcsviz.engine.kernels.jit import inline, routine
from lcsviz.engine.kernels.lanes import above, load, lowest_bit, splat, store
from lcsviz.engine.kernels.states import covers
from lcsviz.engine.kernels.structs import Int32, Int32s, Struct, UInt16s
from lcsviz.engine.layout import LANES

PROBES = 7
BLOCK_CELLS = (1 + PROBES) * LANES


class Link(Struct):
    next_block: Int32
    last_seat: Int32
    """In a shelf's first block: the seat filled last. A seat is block * LANES + lane."""


class Shelves(Struct):
    first_blocks: Index
    """By scattered L1 label, which is a tag of its own."""
    probes: UInt16s
    cells: UInt16s
    """For each block a row of depths, zero in empty seats, and a row for each probe."""
    members: Int32s
    links: Annotated[np.ndarray, Link]
    blocks: int


@inline
def depth_cell(seat: int) -> int:
    return seat // LANES * BLOCK_CELLS + seat % LANES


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
        store(shelves.cells, block * BLOCK_CELLS, splat(0))
        if first == NONE:
            first = block
            put(index, place, label, block)
        else:
            shelves.links[shelves.links[first].last_seat // LANES].next_block = block
    shelves.links[first].last_seat = seat
    shelves.members[seat] = node
    for probe in range(PROBES):
        shelves.cells[depth_cell(seat) + (probe + 1) * LANES] = states[at + shelves.probes[probe]]
    return seat


@routine
def absorber(
    shelves: Shelves,
    label: int,
    depth: int,
    states: np.ndarray,
    successors: np.ndarray,
    at: int,
    stride: int,
) -> int:
    """The earliest expanded node that is at least `depth` deep and covers the successor."""
    index, cells = shelves.first_blocks, shelves.cells
    block = value_at(index, seek(index, label, home(index, label)))
    while block != NONE:
        row = block * BLOCK_CELLS
        hopeful = above(load(cells, row), splat(depth - 1))
        for probe in range(PROBES):
            position = splat(successors[at + shelves.probes[probe]])
            hopeful &= ~above(load(cells, row + (probe + 1) * LANES), position)
        while hopeful:
            node = shelves.members[block * LANES + lowest_bit(hopeful)]
            if covers(states, node * stride, successors, at, stride):
                return node
            hopeful &= hopeful - 1
        block = shelves.links[block].next_block
    return NONE
