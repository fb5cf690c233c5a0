"""What a run writes down for its map, and the pass that sums it by cell and frame.

A compiler only appends, which costs it no cache misses. Frames and cell sizes are chosen
afterwards, when the run's length is known.
"""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.index import NONE, Index, home, replace, seek, value_at
from lcsviz.engine.kernels.states import scatter
from lcsviz.native.jit import inline, kernel
from lcsviz.native.structs import Int32, Int32s, Struct, UInt16, UInt32

CREATED, OPENED, MERGED, LONG = range(4)
"""What a change counts. A node that is created, or removed, also joins or leaves the open list."""
RECENT_BITS = 12
"""A layer of TDC covers some hundreds of cells, so few of them collide in 2¹² places."""


class Change(Struct):
    cell: UInt32
    kind: Int32
    amount: Int32


class Moment(Struct):
    """The run's counts after an iteration of A*C, or a layer of TDC."""

    changes: int
    merges: int
    expansions: Int32
    open: Int32
    nodes: Int32
    created: UInt32
    node: Int32
    """A*C: the slot of the node that the iteration selected, or NONE."""
    depth: UInt16
    """Its Z^lp then."""
    bound: UInt16
    delta_bits: UInt16
    touched: UInt16
    """Whether the iteration changed the node that is being watched."""


class Log(Struct):
    first_string: int
    second_string: int
    changes: Annotated[np.ndarray, Change]
    change_count: int
    moments: Annotated[np.ndarray, Moment]
    moment_count: int
    recent: Int32s
    """By a hash of cell and kind, how far into its layer's changes the last such one is."""


@inline
def cell_of(log: Log, states: np.ndarray, at: int) -> int:
    return states[at + log.first_string] << 16 | states[at + log.second_string]


@inline
def note(log: Log, cell: int, kind: int, amount: int) -> None:
    change = log.changes[log.change_count]
    change.cell, change.kind, change.amount = cell, kind, amount
    log.change_count += 1


@inline
def note_combined(log: Log, first: int, cell: int, kind: int) -> None:
    """Count one more, in a change since `first` if a recent one has the same cell and kind."""
    place = scatter(cell ^ kind << 14) >> 32 - RECENT_BITS
    index = first + log.recent[place]
    if index < log.change_count:
        change = log.changes[index]
        if change.cell == cell and change.kind == kind:
            change.amount += 1
            return
    log.recent[place] = log.change_count - first
    note(log, cell, kind, 1)


class Row(Struct):
    """The columns of `RunMap.changes`."""

    frame: Int32
    row: Int32
    column: Int32
    nodes: Int32
    merges: Int32
    long_arcs: Int32
    open: Int32
    merged_at: Int32


class Summary(Struct):
    shift: int
    """A cell is 2^shift positions wide."""
    rows: Annotated[np.ndarray, Row]
    row_count: int
    row_limit: int
    latest_rows: Index
    """By scattered cell, which is a tag of its own."""
    moments_done: int
    marks: Int32s
    """The moments at which the bound fell or Δ changed."""
    mark_count: int
    delta_marks_left: int


@kernel
def sum_changes(log: Log, summary: Summary, frame: int, last: int) -> bool:
    """Add the moments before `last` to a frame, the latest so far. False if the rows run out."""
    index, shift = summary.latest_rows, summary.shift
    mask = (0xFFFF >> shift) * 0x10001
    for number in range(summary.moments_done, last):
        moment, before = log.moments[number], log.moments[max(number - 1, 0)]
        _mark(summary, number, moment, before)
        for entry in range(before.changes if number else 0, moment.changes):
            change = log.changes[entry]
            cell = change.cell >> shift & mask
            tag = scatter(cell)
            place = seek(index, tag, home(index, tag))
            latest = value_at(index, place)
            if latest == NONE or summary.rows[latest].frame != frame:
                if summary.row_count == summary.row_limit:
                    return False
                latest = _add_row(summary, frame, cell)
                replace(index, place, tag, latest)
            # Kinds come in no order, so arithmetic beats a branch on them.
            row, kind, amount = summary.rows[latest], change.kind, change.amount
            row.nodes += amount * (kind == CREATED)
            row.open += amount * (kind <= OPENED)
            row.long_arcs += amount * (kind == LONG)
            row.merges += amount * (kind == MERGED)
            row.merged_at = max(row.merged_at, (moment.expansions + 1) * (kind == MERGED) - 1)
        summary.moments_done = number + 1
    return True


@inline
def _mark(summary: Summary, number: int, moment: Moment, before: Moment) -> None:
    rescaled = moment.delta_bits != before.delta_bits and summary.delta_marks_left > 0
    if rescaled or moment.bound < before.bound:
        summary.delta_marks_left -= rescaled
        summary.marks[summary.mark_count] = number
        summary.mark_count += 1


@inline
def _add_row(summary: Summary, frame: int, cell: int) -> int:
    row = summary.rows[summary.row_count]
    row.frame, row.row, row.column, row.merged_at = frame, cell >> 16, cell & 0xFFFF, NONE
    row.nodes = row.merges = row.long_arcs = row.open = 0
    summary.row_count += 1
    return summary.row_count - 1
