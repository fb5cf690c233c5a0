"""What a run notes for its map, and the passes that sum it by cell and frame.

A compiler only appends to a short log, which costs it no cache misses. Between two slices of work
the log is emptied into a summary.
"""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.states import scatter
from lcsviz.native.jit import inline, kernel
from lcsviz.native.structs import Int32, Int32s, Struct, UInt16, UInt32

FRAME, ROW, COLUMN, CREATED, MERGED, LONG, OPENED, MERGED_AT = range(8)
"""The columns of a summary. The middle four are the kinds of change; OPENED leaves out the nodes
that join and leave the open list by being created and merged away."""
COLUMNS = 8
SAMPLE_BITS = 3
"""The curve has 2³ samples for each frame."""
RECENT_BITS = 12
"""A layer of TDC covers some hundreds of cells, so few of them collide in 2¹² places."""


class Change(Struct):
    cell: UInt32
    kind: Int32
    amount: Int32


class Moment(Struct):
    """The run's counts after an iteration of A*C or a part of one, or after a layer of TDC."""

    changes: int
    merges: int
    start: Int32
    """The expansions before that iteration or layer."""
    expansions: Int32
    open: Int32
    nodes: Int32
    bound: UInt16
    delta_bits: UInt16
    touched: UInt16
    """Whether the iteration changed the node that is being watched."""
    partial: UInt16


class Log(Struct):
    first_string: int
    second_string: int
    changes: Annotated[np.ndarray, Change]
    change_count: int
    moments: Annotated[np.ndarray, Moment]
    moment_count: int
    """The first moment is the last of those already summed."""
    recent: Int32s
    """By a hash of cell and kind, the last such change."""


@inline
def cell_of(log: Log, states: np.ndarray, at: int) -> int:
    return states[at + log.first_string] << 16 | states[at + log.second_string]


@inline
def note(log: Log, cell: int, kind: int, amount: int) -> None:
    """An amount of 0 is written and then left out: a branch on it could not be predicted."""
    change = log.changes[log.change_count]
    change.cell, change.kind, change.amount = cell, kind, amount
    log.change_count += amount != 0


@inline
def note_combined(log: Log, cell: int, kind: int) -> None:
    """Count one more, in a recent change if one has the same cell and kind."""
    place = scatter(cell ^ kind << 13) >> 32 - RECENT_BITS
    index = log.recent[place]
    if index < log.change_count:
        change = log.changes[index]
        if change.cell == cell and change.kind == kind:
            change.amount += 1
            return
    log.recent[place] = log.change_count
    note(log, cell, kind, 1)


class Summary(Struct):
    cell_bits: int
    frame_bits: int
    """A cell is 2^cell_bits positions wide, and a frame 2^frame_bits expansions long."""
    frame_ends: Int32s
    last_frame: int
    rows: Int32s
    row_count: int
    row_limit: int
    grid: Int32s
    """For each cell, `dropped` plus its latest row. So a new frame need not clear the grid."""
    side: int
    dropped: int
    frame: int
    frame_start: int
    """The latest frame, and the least value in `grid` that belongs to it."""
    moments_done: int
    changes_done: int
    curve: Annotated[np.ndarray, Moment]
    """`touched` is set in the points at which the bound fell or Δ changed."""
    curve_count: int
    delta_points_left: int


SUMMED, NO_FRAME_LEFT, NO_ROW_LEFT = range(3)


@kernel
def sum_changes(log: Log, summary: Summary) -> int:
    """Add the log's moments to the summary, as far as its frames and rows go."""
    rows, bits = summary.rows, summary.cell_bits
    for number in range(summary.moments_done, log.moment_count):
        moment = log.moments[number]
        frame, time = (moment.start >> summary.frame_bits) + 1, moment.expansions
        summary.moments_done = number
        if frame > summary.last_frame:
            return NO_FRAME_LEFT
        _enter_frame(summary, frame)
        for index in range(summary.changes_done, moment.changes):
            if summary.row_count == summary.row_limit:
                summary.changes_done = index
                return NO_ROW_LEFT
            change = log.changes[index]
            kind = change.kind
            at = _row_for(summary, change.cell >> 16 >> bits, (change.cell & 0xFFFF) >> bits)
            rows[at + kind] += change.amount
            # Kinds come in no order, so arithmetic beats a branch on them.
            rows[at + MERGED_AT] = max(rows[at + MERGED_AT], (time + 1) * (kind == MERGED) - 1)
        summary.changes_done, summary.frame_ends[frame] = moment.changes, time
        if not moment.partial:
            _plot(summary, moment)
    return SUMMED


@kernel
def coarsen(source: Summary, target: Summary, frames: np.ndarray, bits: int) -> None:
    """Sum the rows again, into these frames and cells 2^bits times as wide. May be in place."""
    rows, count = source.rows, source.row_count
    target.dropped += target.row_count
    target.row_count, target.frame = 0, NONE
    for at in range(0, count * COLUMNS, COLUMNS):
        created, merged, long = rows[at + CREATED], rows[at + MERGED], rows[at + LONG]
        opened, merged_at = rows[at + OPENED], rows[at + MERGED_AT]
        _enter_frame(target, frames[rows[at + FRAME]])
        to = _row_for(target, rows[at + ROW] >> bits, rows[at + COLUMN] >> bits)
        target.rows[to + CREATED] += created
        target.rows[to + MERGED] += merged
        target.rows[to + LONG] += long
        target.rows[to + OPENED] += opened
        target.rows[to + MERGED_AT] = max(target.rows[to + MERGED_AT], merged_at)


@inline
def _enter_frame(summary: Summary, frame: int) -> None:
    if frame != summary.frame:
        summary.frame, summary.frame_start = frame, summary.dropped + summary.row_count


@inline
def _row_for(summary: Summary, p: int, q: int) -> int:
    """Where in `rows` the cell's row in the latest frame starts. It is added if need be."""
    rows, cell = summary.rows, p * summary.side + q
    if summary.grid[cell] < summary.frame_start:
        at = summary.row_count * COLUMNS
        rows[at + FRAME], rows[at + ROW], rows[at + COLUMN] = summary.frame, p, q
        rows[at + CREATED] = rows[at + MERGED] = rows[at + LONG] = rows[at + OPENED] = 0
        rows[at + MERGED_AT] = NONE
        summary.grid[cell] = summary.dropped + summary.row_count
        summary.row_count += 1
    return (summary.grid[cell] - summary.dropped) * COLUMNS


@inline
def _plot(summary: Summary, moment: Moment) -> None:
    last, bits = summary.curve[summary.curve_count - 1], max(summary.frame_bits - SAMPLE_BITS, 0)
    rescaled = moment.delta_bits != last.delta_bits and summary.delta_points_left > 0
    notable = rescaled or moment.bound < last.bound
    if notable or moment.expansions >> bits > last.expansions >> bits:
        point = summary.curve[summary.curve_count]
        point.expansions, point.bound, point.open = moment.expansions, moment.bound, moment.open
        point.nodes, point.merges, point.delta_bits = moment.nodes, moment.merges, moment.delta_bits
        point.touched = notable
        summary.curve_count += 1
        summary.delta_points_left -= rescaled
