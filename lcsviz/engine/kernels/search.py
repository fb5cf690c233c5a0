"""A*C's data: nodes, arcs and queues.

A node is a slot that is used again once the node is merged away, so the order of creation is kept
apart, as its `number`. Nothing but arcs refers to a dead node. To redirect them in constant time,
the arcs into a node form a union-find tree: its `entry` arc names the node, and the others name an
arc.
"""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.absorption import AbsorptionIndex
from lcsviz.engine.kernels.index import Index
from lcsviz.engine.kernels.log import Log
from lcsviz.engine.kernels.queue import Queue
from lcsviz.engine.kernels.tables import Tables, Workspace
from lcsviz.native.jit import inline
from lcsviz.native.structs import Int32, Int32s, Struct, UInt16, UInt16s, UInt32, UInt32s

UInt8 = Annotated[int, np.uint8]

WAITING, COLLECTOR, EXPANDED, DEAD = range(4)
ABSORBED = 0x8000
"""Set in the letter of an arc that an absorption made."""
UNRANKED = 0xFFFF


class Node(Struct):
    number: UInt32
    tag: UInt32
    """Its state's hash; once it is expanded, and so never leaves `by_state`, its place in the
    absorption index. Sharing the field keeps a node at half a cache line."""
    entry: Int32
    """The root of its incoming arcs; in a dead node, the next free slot."""
    first_arc: Int32
    short_arcs: Int32
    """While recording, its incoming arcs that are not long."""
    arc_count: UInt16
    depth: UInt16
    """Z^lp."""
    bound: UInt16
    """At least UB, and equal to it once every table is checked."""
    checked: UInt16
    """Pair tables that `bound` has seen; 0 after only the quick ones, and UNRANKED before those."""
    role: UInt8
    merged: UInt8
    is_open: UInt8
    has_ahead: UInt8
    """While recording, whether the tail of an incoming arc has a Z^lp still to pass on to it."""


class NodeNote(Struct):
    born: Int32
    expanded_at: Int32
    merged_at: Int32
    ahead: Int32
    """If the node has such arcs, the first in their list."""


class Selection(Struct):
    node: Int32
    depth: Int32


class AheadArc(Struct):
    tail: Int32
    next: Int32


class Fate(Struct):
    """How a node was merged away."""

    heir: Int32
    time: Int32
    letters: Int32
    """By how much the heir's positions are behind its own, in all."""


class History(Struct):
    """What A*C keeps only while it records."""

    log: Log
    notes: Annotated[np.ndarray, NodeNote]
    """By slot."""
    ahead: Annotated[np.ndarray, AheadArc]
    ahead_count: int
    fates: Annotated[np.ndarray, Fate]
    """By node number."""
    first_heads: Int32s
    """For each arc that no absorption made, the number of the node that it first led to."""
    selections: Annotated[np.ndarray, Selection]
    selection_count: int
    target_selection: int
    """The one that gave t its Z^lp."""
    start: int
    """The expansions before this iteration."""
    watched: int
    """A node's number, or NONE."""
    touched: int
    change_limit: int
    ahead_limit: int
    """Each selection and each new number logs a change, so the first limit covers them too."""


class SearchState(Struct):
    tables: Tables
    workspace: Workspace
    phi: int
    """0 when nothing merges."""
    k: int
    """0 when Δ never changes."""
    complete: int
    dominance: int
    absorption: int
    label_strings: UInt16s
    """The two strings of L1, then the two that L2 adds (under L1, the same two again)."""
    recording: int
    history: History
    last_expansion: int
    """The run ends after the iteration that makes this many expansions."""
    stop_before_end: int
    """Whether to leave out the iteration that ends the run, as a snapshot must."""

    nodes: Annotated[np.ndarray, Node]
    states: UInt16s
    slots: int
    free_slot: int
    created: int
    heads: Int32s
    """For each arc a node, or the complement of an arc with the same head."""
    arc_letters: UInt16s
    arcs: int
    by_state: Index
    collectors: Index
    expanded: AbsorptionIndex
    open_size: int
    open: Queue
    """Q, by f, then Z^lp, then number."""
    waiting: Queue
    """The nodes of Q that are neither expanded nor collectors, shallowest and then oldest first."""
    widths: Int32s
    tags: UInt32s
    candidates: Int32s
    """For each successor of one expansion: its hash, and the place of a likely absorber."""
    likely_collectors: Int32s
    fresh: Int32s
    fresh_count: int
    """This iteration's new nodes. They enter `open` only if they outlast its merges."""

    slot_limit: int
    arc_limit: int
    block_limit: int
    open_limit: int
    """The four limits are where the driver must make room before another iteration."""
    work_left: int
    """Before the driver gets its turn."""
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
def head_of(search: SearchState, arc: int) -> int:
    """Find the root of the arc's tree, and point the arcs on the way straight at it."""
    heads, root = search.heads, arc
    while heads[root] < 0:
        root = ~heads[root]
    while arc != root:
        onward = ~heads[arc]
        heads[arc] = ~root
        arc = onward
    return heads[root]
