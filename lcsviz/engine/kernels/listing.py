"""Write A*C's diagram out, and read paths and marks off it."""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.nodes import QUICK_PAIRS, rank
from lcsviz.engine.kernels.search import ABSORBED, EXPANDED, SearchState, head_of
from lcsviz.engine.kernels.tables import lower_by_counts, lower_by_pairs
from lcsviz.native.encoding import LANES
from lcsviz.native.jit import kernel
from lcsviz.native.structs import Int32s, Struct, UInt16s

Flags = Annotated[np.ndarray, np.uint8]


class Listing(Struct):
    order: Int32s
    """For each row of the diagram, its node's slot."""
    rows: Int32s
    """For each slot, its row."""
    target: int
    alphabet_codes: Int32s
    states: UInt16s
    depths: Int32s
    bounds: UInt16s
    expanded: Flags
    merged: Flags
    arcs: Int32s
    absorbed: Flags
    arc_count: int
    times: Int32s
    """If recorded, the arrays of NodeTimes, one after another."""


@kernel
def list_nodes(search: SearchState, listing: Listing, first: int, last: int) -> None:
    """Write out a range of rows, with the true UB even of a node that never needed it."""
    tables, tiles = search.tables, search.workspace.tiles
    for row in range(first, last):
        node = listing.order[row]
        record, at = search.nodes[node], node * tables.stride
        for string in range(tables.strings):
            listing.states[row * tables.strings + string] = search.states[at + string]
        rank(search, node)
        bound = record.bound
        if record.checked == 0:
            bound = lower_by_counts(tables, tiles, bound, search.states, at)
        for pair in range(max(record.checked, QUICK_PAIRS), tables.pair_count, LANES):
            bound = lower_by_pairs(tables, tiles, pair, bound, search.states, at)
        listing.rows[node], listing.depths[row], listing.bounds[row] = row, record.depth, bound
        listing.expanded[row], listing.merged[row] = record.role == EXPANDED, record.merged
        if search.recording:
            notes, times, count = search.history.notes[node], listing.times, listing.target
            times[row] = notes.born
            times[count + row] = notes.expanded_at if record.role == EXPANDED else NONE
            times[2 * count + row] = notes.merged_at if record.merged else NONE


@kernel
def list_arcs(search: SearchState, listing: Listing, first: int, last: int) -> None:
    """Write out the arcs that leave a range of rows, once all nodes are listed."""
    for row in range(first, last):
        record = search.nodes[listing.order[row]]
        if record.role != EXPANDED:
            continue
        for arc in range(record.first_arc, record.first_arc + max(record.arc_count, 1)):
            head, letter, absorbed = listing.target, NONE, False
            if record.arc_count:
                head = listing.rows[head_of(search, arc)]
                letter = listing.alphabet_codes[search.arc_letters[arc] & ~ABSORBED]
                absorbed = search.arc_letters[arc] >= ABSORBED
            cell = 3 * listing.arc_count
            listing.arcs[cell], listing.arcs[cell + 1], listing.arcs[cell + 2] = row, head, letter
            listing.absorbed[listing.arc_count] = absorbed
            listing.arc_count += 1


class Path(Struct):
    nodes: Int32s
    arcs: Int32s


@kernel
def trace_back(search: SearchState, path: Path, last: int) -> None:
    """Find a path from the root that is as long as the Z^lp of selection number `last`.

    That Z^lp was passed on by an earlier selection, one shallower, along an arc that still leads
    to the node. So one walk back through the selections meets the whole path.
    """
    selections = search.history.selections
    depth = selections[last].depth
    path.nodes[depth] = selections[last].node
    for number in range(last - 1, -1, -1):
        selection = selections[number]
        if selection.depth != depth - 1:
            continue
        record = search.nodes[selection.node]
        for arc in range(record.first_arc, record.first_arc + record.arc_count):
            if head_of(search, arc) == path.nodes[depth]:
                depth -= 1
                path.nodes[depth], path.arcs[depth] = selection.node, arc
                break


class Marking(Struct):
    arcs: Int32s
    """As in a Diagram."""
    arc_count: int
    first_arcs: Int32s
    """Zeros, to be filled in for each row that has arcs."""
    marked: Flags
    """For each row, and for t."""
    stack: Int32s
    size: int


@kernel
def mark_descendants(marking: Marking) -> None:
    """Mark all that the rows on the stack, which are marked, lead to."""
    for arc in range(marking.arc_count - 1, -1, -1):
        marking.first_arcs[marking.arcs[3 * arc]] = arc
    while marking.size:
        marking.size -= 1
        row = marking.stack[marking.size]
        for arc in range(marking.first_arcs[row], marking.arc_count):
            if marking.arcs[3 * arc] != row:
                break
            head = marking.arcs[3 * arc + 1]
            if not marking.marked[head]:
                marking.marked[head] = True
                marking.stack[marking.size] = head
                marking.size += 1
