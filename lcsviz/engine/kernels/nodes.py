"""A*C's data: nodes, arcs and queues, and the small steps that keep them consistent.

A node is a slot that is used again once the node is merged away, so the order of creation is kept
apart, as its `age`. Nothing but arcs refers to a dead node. To redirect them in constant time, the
arcs into a node form a union-find tree: its `entry` arc names the node, and the others name an arc.
"""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.heap import OUTSIDE, Heap, discard, set_key
from lcsviz.engine.kernels.index import NONE, Index, home, seek, value_at
from lcsviz.engine.kernels.shelves import Shelves, depth_cell
from lcsviz.engine.kernels.states import same, scatter
from lcsviz.engine.kernels.tables import Scratch, Tables, pairs_bound
from lcsviz.native.jit import inline, kernel, routine
from lcsviz.native.structs import Int32, Int32s, Struct, UInt16, UInt16s, UInt32, UInt32s

WAITING, COLLECTOR, EXPANDED, DEAD = range(4)
_OLDEST = 0xFFFFFFFF
QUICK_PAIRS = 2


class Node(Struct):
    age: UInt32
    tag: UInt32
    entry: Int32
    """The root of its incoming arcs; in a dead node, the next free slot."""
    first_arc: Int32
    seat: Int32
    arc_count: UInt16
    depth: UInt16
    """Z^lp."""
    bound: UInt16
    """At least UB, and equal to it once every table is checked."""
    checked: UInt16
    """Pair tables that `bound` has seen."""
    role: UInt16


class Search(Struct):
    tables: Tables
    scratch: Scratch
    phi: int
    patience: int
    """k, or 0 when Δ never changes."""
    complete: int
    dominance: int
    absorption: int
    label_strings: UInt16s
    """The two strings of L1, then the two that L2 adds (under L1, the same two again)."""

    nodes: Annotated[np.ndarray, Node]
    states: UInt16s
    slots: int
    free_slot: int
    ages: int
    heads: Int32s
    """For each arc a node, or the complement of an arc with the same head."""
    arc_letters: UInt16s
    arcs: int
    by_state: Index
    collectors: Index
    shelves: Shelves
    open: Heap
    """Q, by f, then Z^lp, then age."""
    waiting: Heap
    """The nodes of Q that are neither expanded nor collectors, shallowest and then oldest first."""
    widths: Int32s
    tags: UInt32s
    shelf_starts: Int32s
    """For each successor of one expansion: its hash, and its shelf's first block."""

    slot_limit: int
    arc_limit: int
    block_limit: int
    open_limit: int
    """The four limits are where the driver must make room before another iteration."""
    fuel: int
    """Work left before the driver gets its turn."""
    merging: int
    """Whether an iteration was interrupted in its merges."""

    delta_bits: int
    failures: int
    upper_bound: int
    target_depth: int
    """Z^lp(t), or NONE before t is reached."""
    target_length: int
    """Z^lp(t) when it was first selected, or NONE."""
    dead_ends: int
    expansions: int
    reexpansions: int
    merges: int
    absorptions: int


@inline
def l1_label(search: Search, states: np.ndarray, at: int) -> int:
    strings = search.label_strings
    return scatter(states[at + strings[0]] << 16 | states[at + strings[1]])


@inline
def label_of(search: Search, node: int) -> int:
    at, states, strings = node * search.tables.stride, search.states, search.label_strings
    third = states[at + strings[2]] >> search.delta_bits
    fourth = states[at + strings[3]] >> search.delta_bits
    return l1_label(search, states, at) << 32 | third << 16 | fourth


@inline
def label_tag(label: int) -> int:
    return (label * 0x2545F4914F6CDD1D >> 32) & 0xFFFFFFFF


@routine
def find_state(search: Search, tag: int, states: np.ndarray, at: int) -> int:
    """The node with this state, or NONE."""
    index, stride = search.by_state, search.tables.stride
    place = home(index, tag)
    while True:
        place = seek(index, tag, place)
        node = value_at(index, place)
        if node == NONE or same(search.states, node * stride, states, at, stride):
            return node
        place += 1


@inline
def take_slot(search: Search) -> int:
    node = search.free_slot
    if node == NONE:
        node = search.slots
        search.slots += 1
        search.open.places[node] = OUTSIDE
        search.waiting.places[node] = OUTSIDE
    else:
        search.free_slot = search.nodes[node].entry
    return node


@routine
def free_slot(search: Search, node: int, heir: int) -> None:
    """Remove a node that is out of `by_state` and `waiting`, and hand its arcs to `heir`."""
    record = search.nodes[node]
    discard(search.open, node)
    search.widths[record.depth] -= 1
    search.heads[record.entry] = ~search.nodes[heir].entry
    record.role = DEAD
    record.entry = search.free_slot
    search.free_slot = node


@inline
def christen(search: Search, node: int, tag: int, ceiling: int) -> None:
    """Make `node` the youngest, with a cheap over-estimate of the UB of its new state."""
    record, tables = search.nodes[node], search.tables
    record.age = search.ages
    search.ages += 1
    record.tag = tag
    record.checked = 0
    quick = pairs_bound(tables, 0, QUICK_PAIRS, search.states, node * tables.stride)
    record.bound = min(ceiling, quick)


@inline
def wait(search: Search, node: int) -> None:
    record = search.nodes[node]
    set_key(search.waiting, node, -(record.depth << 32 | record.age))


@inline
def enqueue(search: Search, node: int) -> None:
    record = search.nodes[node]
    f = record.depth + record.bound  # at most the length of an L1 string, so 16 bits
    set_key(search.open, node, (f - 0x8000) << 48 | record.depth << 32 | _OLDEST - record.age)


@routine
def deepen(search: Search, node: int, depth: int) -> None:
    """Give a node a Z^lp no lower than it has, and open it."""
    record = search.nodes[node]
    search.widths[record.depth] -= 1
    search.widths[depth] += 1
    record.depth = depth
    enqueue(search, node)
    if record.role == WAITING:
        wait(search, node)
    elif record.role == EXPANDED and search.absorption:
        search.shelves.cells[depth_cell(search.shelves, record.seat)] = depth


@inline
def head_of(search: Search, arc: int) -> int:
    heads, root = search.heads, arc
    while heads[root] < 0:
        root = ~heads[root]
    while arc != root:
        onward = ~heads[arc]
        heads[arc] = ~root
        arc = onward
    return heads[root]


class Listing(Struct):
    """A diagram being written out in order of creation."""

    order: Int32s
    numbers: Int32s
    """For each slot, its place in `order`."""
    target: int
    alphabet_codes: Int32s
    arcs: Int32s
    arc_count: int


@kernel
def list_arcs(search: Search, listing: Listing, first: int, last: int) -> None:
    for number in range(first, last):
        record = search.nodes[listing.order[number]]
        if record.role != EXPANDED:
            continue
        for arc in range(record.first_arc, record.first_arc + max(record.arc_count, 1)):
            head, letter = listing.target, NONE
            if record.arc_count:
                head = listing.numbers[head_of(search, arc)]
                letter = listing.alphabet_codes[search.arc_letters[arc]]
            row = 3 * listing.arc_count
            listing.arcs[row] = number
            listing.arcs[row + 1] = head
            listing.arcs[row + 2] = letter
            listing.arc_count += 1
