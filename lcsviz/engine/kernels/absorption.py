"""Expanded nodes by L1 label, laid out to find one that absorbs a new state.

A label has a chain of blocks of 16 nodes, in order of expansion. A block holds their depths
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
"""Rows compared before looking whether any of a block's nodes is still a candidate."""


class ChainEntry(Struct):
    next_block: Int32
    last_place: Int32
    """In a chain's first block: the place filled last. A place is block * LANES + lane."""


class AbsorptionIndex(Struct):
    first_blocks: Index
    """By scattered L1 label, which is a tag of its own."""
    rows: int
    """In a block; one more than a multiple of ROWS_AT_ONCE."""
    probes_suffice: int
    """Whether every string outside L1 has a probe."""
    probes: UInt16s
    """The string that each row but the first is about."""
    cells: UInt16s
    """For each block a row of depths, zero in empty places, and a row for each probe."""
    members: Int32s
    chains: Annotated[np.ndarray, ChainEntry]
    blocks: int


@inline
def depth_cell(expanded: AbsorptionIndex, place: int) -> int:
    return place // LANES * expanded.rows * LANES + place % LANES


@routine
def add_expanded(
    expanded: AbsorptionIndex, label: int, node: int, states: np.ndarray, at: int
) -> int:
    """Put a node last in its label's chain, and return its place. The caller fills in its depth."""
    index = expanded.first_blocks
    entry = seek(index, label, home(index, label))
    first = value_at(index, entry)
    if first != NONE and (expanded.chains[first].last_place + 1) % LANES:
        place = expanded.chains[first].last_place + 1
    else:
        block = expanded.blocks
        expanded.blocks += 1
        place = block * LANES
        expanded.chains[block].next_block = NONE
        store(expanded.cells, block * expanded.rows * LANES, splat(0))
        if first == NONE:
            first = block
            put(index, entry, label, block)
        else:
            expanded.chains[expanded.chains[first].last_place // LANES].next_block = block
    expanded.chains[first].last_place = place
    expanded.members[place] = node
    cell = depth_cell(expanded, place)
    for row in range(1, expanded.rows):
        expanded.cells[cell + row * LANES] = states[at + expanded.probes[row]]
    return place


@inline
def fetch_chain(expanded: AbsorptionIndex, label: int) -> None:
    prefetch(expanded.first_blocks.entries, home(expanded.first_blocks, label))


@inline
def first_block(expanded: AbsorptionIndex, label: int) -> int:
    """The start of a label's chain, or NONE. It is fetched ahead."""
    index = expanded.first_blocks
    block = value_at(index, seek(index, label, home(index, label)))
    _fetch_block(expanded, block)
    return block


@inline
def _fetch_block(expanded: AbsorptionIndex, block: int) -> None:
    prefetch(expanded.chains, max(block, 0))
    for row in range(0, ROWS_AT_ONCE + 1, 2):  # two rows to a cache line
        prefetch(expanded.cells, (max(block, 0) * expanded.rows + row) * LANES)


@inline
def next_candidate(
    expanded: AbsorptionIndex, place: int, depth: int, successors: np.ndarray, at: int
) -> int:
    """The first place in a chain, from this one on, that passes every probe; or NONE."""
    cells, probes, rows = expanded.cells, expanded.probes, expanded.rows
    block, wanted = place // LANES, -1 << place % LANES
    while block != NONE:
        onward = expanded.chains[block].next_block
        _fetch_block(expanded, onward)
        start = block * rows * LANES
        # A lane stays zero while its node is no worse. An empty one has depth 0, and `depth` ≥ 1.
        worse = excess(splat(depth), load(cells, start))
        for row in range(1, ROWS_AT_ONCE + 1):
            position = splat(successors[at + probes[row]])
            worse = either(worse, excess(load(cells, start + row * LANES), position))
        done = ROWS_AT_ONCE + 1
        while done < rows and above(splat(1), worse):
            for row in range(ROWS_AT_ONCE):
                position = splat(successors[at + probes[done + row]])
                worse = either(worse, excess(load(cells, start + (done + row) * LANES), position))
            done += ROWS_AT_ONCE
        passed = above(splat(1), worse) & wanted
        if passed:
            prefetch(expanded.members, block * LANES)
            return block * LANES + lowest_bit(passed)
        block, wanted = onward, -1
    return NONE


@inline
def absorber(
    expanded: AbsorptionIndex,
    place: int,
    depth: int,
    states: np.ndarray,
    successors: np.ndarray,
    at: int,
    stride: int,
) -> int:
    """The first place, from a candidate on, of a node that is `depth` deep and covers the state."""
    while place != NONE:
        node = expanded.members[place]
        if expanded.probes_suffice or covers(states, node * stride, successors, at, stride):
            return place
        is_last = (place + 1) % LANES == 0
        place = expanded.chains[place // LANES].next_block * LANES if is_last else place + 1
        place = next_candidate(expanded, place, depth, successors, at)
    return NONE
