"""The passes that take TDC from one layer to the next.

`sprout`, `rate` and `gather` work on a range each, so threads can share a layer. `sift` is serial,
because it numbers the new nodes in order of creation.
"""

from lcsviz.engine.kernels.index import NONE, Index, home, put, seek, value_at
from lcsviz.engine.kernels.states import copy, lower, same, state_tag, transition
from lcsviz.engine.kernels.tables import Scratch, Tables, count_bound, lower_by_pairs, pairs_bound
from lcsviz.native.encoding import LANES
from lcsviz.native.jit import inline, kernel
from lcsviz.native.simd import prefetch
from lcsviz.native.structs import Int32s, Struct, UInt16s, UInt32s

_QUICK_PAIRS = 4
_LOOKAHEAD = 16


class Layer(Struct):
    """A layer of parents, and their children: one for each arc, in a spot of its own."""

    tables: Tables
    dominance: int
    beta: int
    parents: UInt16s
    parent_bounds: UInt16s
    first_spots: Int32s
    degrees: Int32s

    children: UInt16s
    tags: UInt32s
    letters: UInt16s
    heads: Int32s
    """For each spot, the number of the distinct child with its state."""

    by_state: Index
    spots: Int32s
    """For each distinct child, its first spot."""
    bounds: UInt16s
    """For each distinct child UB, or an over-estimate if that already rules out keeping it."""
    order: Int32s
    """The distinct children, best first."""


class Rater(Struct):
    """One thread's tally of the bounds it has seen in a layer, and its share of the merger."""

    tally: Int32s
    cutoff: int
    """β earlier children have at least this bound, so one with no more will be merged."""
    better: int
    """Children seen with a bound above the cutoff."""
    merged: UInt16s


@kernel
def sprout(layer: Layer, scratch: Scratch, first: int, last: int) -> None:
    """Write the children of a range of parents."""
    tables, stride = layer.tables, layer.tables.stride
    spot = first * tables.letters
    for parent in range(first, last):
        degree = transition(tables, scratch, layer.parents, parent * stride, layer.dominance)
        layer.first_spots[parent] = spot
        layer.degrees[parent] = degree
        for i in range(degree):
            at = scratch.chosen[i] * stride
            copy(scratch.successors, at, layer.children, spot * stride, stride)
            layer.tags[spot] = state_tag(scratch.successors, at, stride)
            layer.letters[spot] = scratch.chosen[i]
            spot += 1


@kernel
def sift(layer: Layer, first: int, last: int) -> None:
    """Number the distinct children of a range of parents."""
    index, children, stride = layer.by_state, layer.children, layer.tables.stride
    end = layer.first_spots[last - 1] + layer.degrees[last - 1]
    for parent in range(first, last):
        ceiling = layer.parent_bounds[parent] - 1  # a letter takes at least one from each bound
        start = layer.first_spots[parent]
        for spot in range(start, start + layer.degrees[parent]):
            prefetch(index.entries, home(index, layer.tags[min(spot + _LOOKAHEAD, end)]))
            tag = layer.tags[spot]
            place = seek(index, tag, home(index, tag))
            child = value_at(index, place)
            while child != NONE and not same(
                children, layer.spots[child] * stride, children, spot * stride, stride
            ):
                place = seek(index, tag, place + 1)
                child = value_at(index, place)
            if child == NONE:
                child = index.size
                put(index, place, tag, child)
                layer.spots[child] = spot
                layer.bounds[child] = ceiling
            layer.bounds[child] = min(layer.bounds[child], ceiling)
            layer.heads[spot] = child


@inline
def _count(rater: Rater, bound: int, beta: int) -> None:
    rater.tally[bound] += 1
    rater.better += 1
    while rater.better >= beta:
        rater.cutoff += 1
        rater.better -= rater.tally[rater.cutoff]


@kernel
def rate(layer: Layer, rater: Rater, first: int, last: int) -> None:
    """Find the bounds of a range of distinct children. A rater's ranges must rise."""
    tables = layer.tables
    for child in range(first, last):
        bound, at = layer.bounds[child], layer.spots[child] * tables.stride
        if bound > rater.cutoff:
            bound = min(bound, pairs_bound(tables, 0, _QUICK_PAIRS, layer.children, at))
        if bound > rater.cutoff:
            bound = min(bound, count_bound(tables, layer.children, at))
        pair = _QUICK_PAIRS
        while bound > rater.cutoff and pair < tables.pair_count:
            bound = lower_by_pairs(tables, pair, bound, layer.children, at)
            pair += LANES
        layer.bounds[child] = bound
        if bound > rater.cutoff:
            _count(rater, bound, layer.beta)


@kernel
def gather(layer: Layer, rater: Rater, first: int, last: int) -> None:
    """Merge a range of the children in `order` into the rater's state."""
    stride = layer.tables.stride
    for rank in range(first, last):
        lower(layer.children, layer.spots[layer.order[rank]] * stride, rater.merged, 0, stride)


@kernel
def parent_bound(layer: Layer, parent: int) -> int:
    tables, at = layer.tables, parent * layer.tables.stride
    pairwise = pairs_bound(tables, 0, tables.pair_count, layer.parents, at)
    return min(pairwise, count_bound(tables, layer.parents, at))
