"""The passes that take TDC from one layer to the next.

`expand_layer`, `compute_bounds` and `merge_children` work on a range each, so threads can share a
layer. `deduplicate` is serial, because it numbers the new nodes in order of creation.
"""

import numpy as np

from lcsviz.engine.kernels.index import NONE, Index, home, put, seek, value_at
from lcsviz.engine.kernels.log import CREATED, MERGED, OPENED, Log, cell_of, note, note_combined
from lcsviz.engine.kernels.states import copy, lower, same, state_tag, transition
from lcsviz.engine.kernels.tables import (
    Tables,
    Workspace,
    lower_by_counts,
    lower_by_pairs,
    pairs_bound,
)
from lcsviz.engine.kernels.tiles import Tiles
from lcsviz.native.encoding import LANES
from lcsviz.native.jit import inline, kernel
from lcsviz.native.simd import prefetch
from lcsviz.native.structs import Int32s, Struct, UInt16s, UInt32s

_QUICK_PAIRS = 4
"""The tightest pairs are read first, since they alone rule out most children."""
_LOOKAHEAD = 16
"""Children ahead whose hash entry is fetched: about as many misses as a core has in flight."""


class Layer(Struct):
    """A layer of parents, and their children: one for each arc, in a slot of its own."""

    tables: Tables
    dominance: int
    beta: int
    parents: UInt16s
    parent_bounds: UInt16s
    first_slots: Int32s
    degrees: Int32s

    children: UInt16s
    tags: UInt32s
    letters: UInt16s
    heads: Int32s
    """For each slot, the number of the distinct child with its state."""

    by_state: Index
    slots: Int32s
    """For each distinct child, its first slot."""
    origins: Int32s
    """For each distinct child, the parent that made it."""
    bounds: UInt16s
    """For each distinct child UB, or an over-estimate if that already rules out keeping it."""
    order: Int32s
    """The distinct children, best first."""


class Cutoff(Struct):
    """One thread's count of the bounds it has seen in a layer, and its share of the merger."""

    histogram: Int32s
    bound: int
    """β earlier children have at least this bound, so one with no more will be merged."""
    better: int
    """Children seen with a bound above the cutoff."""
    merged: UInt16s


@kernel
def expand_layer(layer: Layer, workspace: Workspace, first: int, last: int) -> None:
    """Write the children of a range of parents."""
    tables, stride = layer.tables, layer.tables.stride
    slot = first * tables.letters
    for parent in range(first, last):
        degree = transition(tables, workspace, layer.parents, parent * stride, layer.dominance)
        layer.first_slots[parent] = slot
        layer.degrees[parent] = degree
        for i in range(degree):
            at = workspace.chosen[i] * stride
            copy(workspace.successors, at, layer.children, slot * stride, stride)
            layer.tags[slot] = state_tag(workspace.successors, at, stride)
            layer.letters[slot] = workspace.chosen[i]
            slot += 1


@inline
def _seek_state(layer: Layer, tag: int, states: np.ndarray, at: int) -> int:
    """Where `by_state` has the child with this state, or the empty place for it."""
    index, stride = layer.by_state, layer.tables.stride
    place = seek(index, tag, home(index, tag))
    while value_at(index, place) != NONE and not same(
        layer.children, layer.slots[value_at(index, place)] * stride, states, at, stride
    ):
        place = seek(index, tag, place + 1)
    return place


@kernel
def deduplicate(layer: Layer, first: int, last: int) -> None:
    """Number the distinct children of a range of parents."""
    index, children, stride = layer.by_state, layer.children, layer.tables.stride
    end = layer.first_slots[last - 1] + layer.degrees[last - 1]
    for parent in range(first, last):
        ceiling = layer.parent_bounds[parent] - 1  # a letter takes at least one from each bound
        start = layer.first_slots[parent]
        for slot in range(start, start + layer.degrees[parent]):
            prefetch(index.entries, home(index, layer.tags[min(slot + _LOOKAHEAD, end)]))
            tag = layer.tags[slot]
            place = _seek_state(layer, tag, children, slot * stride)
            child = value_at(index, place)
            if child == NONE:
                child = index.size
                put(index, place, tag, child)
                layer.slots[child] = slot
                layer.origins[child] = parent
                layer.bounds[child] = ceiling
            layer.bounds[child] = min(layer.bounds[child], ceiling)
            layer.heads[slot] = child


@inline
def _count(cutoff: Cutoff, bound: int, beta: int) -> None:
    cutoff.histogram[bound] += 1
    cutoff.better += 1
    while cutoff.better >= beta:
        cutoff.bound += 1
        cutoff.better -= cutoff.histogram[cutoff.bound]


@kernel
def compute_bounds(layer: Layer, tiles: Tiles, cutoff: Cutoff, first: int, last: int) -> None:
    """Find the bounds of a range of distinct children. One thread's ranges must rise.

    Ties go to the earlier child. So a child whose bound falls to the cutoff ranks behind β others
    whatever its true UB is, and the rest of its tables are left unread.
    """
    tables = layer.tables
    for child in range(first, last):
        bound, at = layer.bounds[child], layer.slots[child] * tables.stride
        if bound > cutoff.bound:
            bound = min(bound, pairs_bound(tables, tiles, 0, _QUICK_PAIRS, layer.children, at))
        pair = _QUICK_PAIRS
        while bound > cutoff.bound and pair < tables.pair_count:
            bound = lower_by_pairs(tables, tiles, pair, bound, layer.children, at)
            pair += LANES
        if bound > cutoff.bound:
            bound = lower_by_counts(tables, tiles, bound, layer.children, at)
        layer.bounds[child] = bound
        if bound > cutoff.bound:
            _count(cutoff, bound, layer.beta)


@kernel
def merge_children(layer: Layer, cutoff: Cutoff, first: int, last: int) -> None:
    """Merge a range of the children in `order` into the thread's state."""
    stride = layer.tables.stride
    for rank in range(first, last):
        lower(layer.children, layer.slots[layer.order[rank]] * stride, cutoff.merged, 0, stride)


@kernel
def find_child(layer: Layer, parent: int) -> int:
    """The distinct child that has the state now in this row of `parents`, or NONE."""
    at = parent * layer.tables.stride
    tag = state_tag(layer.parents, at, layer.tables.stride)
    return value_at(layer.by_state, _seek_state(layer, tag, layer.parents, at))


@kernel
def log_layer(layer: Layer, log: Log, previous: int, width: int, count: int) -> None:
    """Close the layer before, and log `width` new parents and their merges.

    The emptied log still holds that layer's `previous` changes.
    """
    stride = layer.tables.stride
    for index in range(previous):
        change = log.changes[index]
        if change.kind == CREATED:
            note(log, change.cell, OPENED, -change.amount)
    for parent in range(width):
        note_combined(log, cell_of(log, layer.parents, parent * stride), CREATED)
    for rank in range(layer.beta, count):
        at = layer.slots[layer.order[rank]] * stride
        note_combined(log, cell_of(log, layer.children, at), MERGED)


@kernel
def parent_bound(layer: Layer, tiles: Tiles, parent: int) -> int:
    tables, at = layer.tables, parent * layer.tables.stride
    pairwise = pairs_bound(tables, tiles, 0, tables.pair_count, layer.parents, at)
    return lower_by_counts(tables, tiles, min(pairwise, tables.root_bound), layer.parents, at)
