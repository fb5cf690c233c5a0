"""The nodes of a diagram that its map lists one by one: some of each cell.

A diagram may have millions of nodes. It is cut down where it was compiled, and only this travels.
"""

from __future__ import annotations

from dataclasses import dataclass, fields

import numpy as np

from lcsviz.model.diagram import Diagram

TABLE_BYTES = 4_500_000
"""Before compression, which leaves about two fifths."""
_NODE_BYTES, _ARC_BYTES = 20, 9


@dataclass(frozen=True, eq=False)
class NodeTable:
    """Some nodes of a diagram, with the fields that `Diagram` has for them."""

    numbers: np.ndarray
    states: np.ndarray
    depths: np.ndarray
    bounds: np.ndarray
    born: np.ndarray
    expanded_at: np.ndarray
    merged_at: np.ndarray
    incoming: np.ndarray
    """How many arcs enter each node."""
    degrees: np.ndarray
    """How many rows of `arcs` each node has."""
    arcs: np.ndarray
    """Rows of (letter, the head's number or −1 for t, its two L1 positions, 1 if it is long)."""

    def take(self, rows: np.ndarray) -> NodeTable:
        starts = np.cumsum(self.degrees) - self.degrees
        columns = {f.name: getattr(self, f.name)[rows] for f in fields(self) if f.name != "arcs"}
        return NodeTable(arcs=self.arcs[_ranges(starts[rows], self.degrees[rows])], **columns)


def sample(diagram: Diagram, path: np.ndarray) -> NodeTable:
    """The most wanted first: the nodes numbered `path`, the deepest of each cell, the next, …"""
    first = np.flatnonzero(np.isin(diagram.numbers, path))
    others = _by_rank(diagram, _room(diagram))
    return _table(diagram, np.concatenate([first, others[~np.isin(others, first)]]))


def nodes_in(diagram: Diagram, p: int, q: int, size: int) -> NodeTable:
    """The nodes in a square of cells, the deepest first, as many as a table has room for."""
    down, across = (diagram.states[:, i].astype(np.int64) for i in diagram.pair)
    rows = np.flatnonzero((down >= p) & (down < p + size) & (across >= q) & (across < q + size))
    rows = rows[np.argsort(-diagram.depths[rows], kind="stable")]
    return _table(diagram, rows[: _room(diagram)])


def _room(diagram: Diagram) -> int:
    count, strings = diagram.states.shape
    return int(TABLE_BYTES / (_NODE_BYTES + 2 * strings + _ARC_BYTES * len(diagram.arcs) / count))


def _by_rank(diagram: Diagram, room: int) -> np.ndarray:
    """Up to `room` nodes: the deepest of every cell, then the second deepest, and so on."""
    down, across = (diagram.states[:, i].astype(np.int64) for i in diagram.pair)
    keys = down << 32 | across << 16 | 0xFFFF - diagram.depths
    order = np.argsort(keys)
    cells = np.sort(keys) >> 16  # quicker than gathering the keys in that order
    starts = np.flatnonzero(np.append(True, cells[1:] != cells[:-1]))
    counts = np.diff(starts, append=len(order))
    taken_by_rank = np.cumsum(len(counts) - np.cumsum(np.bincount(counts)))
    counts = np.minimum(counts, np.searchsorted(taken_by_rank, room) + 1)
    places = _ranges(starts, counts)
    ranks = places - np.repeat(starts, counts)
    # Cells take turns in a scattered order, so that a rank that is cut short favours no corner.
    turns = ranks << 32 | places * 0x9E3779B1 & 0xFFFFFFFF
    return order[places[np.argsort(turns)[:room]]]


def _table(diagram: Diagram, rows: np.ndarray) -> NodeTable:
    """`take` is used throughout, since it copies rows several times faster than indexing does."""
    target, times = len(diagram.states), diagram.times
    assert times is not None
    counts = np.bincount(diagram.arcs[:, 0], minlength=target)
    degrees, depths = counts.take(rows), diagram.depths.take(rows)
    listed = diagram.arcs.take(_ranges((np.cumsum(counts) - counts).take(rows), degrees), axis=0)
    into_target = listed[:, 1] == target
    heads = np.where(into_target, listed[:, 0], listed[:, 1]).astype(np.intp)
    arcs = np.empty((len(heads), 5), np.int32)
    arcs[:, 0], arcs[:, 1] = listed[:, 2], diagram.numbers.take(heads)
    arcs[into_target, 1] = -1
    for column, string in enumerate(diagram.pair, 2):
        arcs[:, column] = diagram.states.take(heads * diagram.states.shape[1] + string)
    arcs[:, 4] = diagram.depths.take(heads) > np.repeat(depths + 1, degrees)
    return NodeTable(
        numbers=diagram.numbers.take(rows),
        states=diagram.states.take(rows, axis=0),
        depths=depths,
        bounds=diagram.bounds.take(rows),
        born=times.born.take(rows),
        expanded_at=times.expanded_at.take(rows),
        merged_at=times.merged_at.take(rows),
        incoming=np.bincount(diagram.arcs[:, 1], minlength=target).take(rows).astype(np.int32),
        degrees=degrees.astype(np.int32),
        arcs=arcs,
    )


def _ranges(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """
    >>> _ranges(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    return np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
