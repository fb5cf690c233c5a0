"""The small steps that keep A*C's nodes, indices and queues consistent."""

import numpy as np

from lcsviz.engine.kernels.absorption import depth_cell
from lcsviz.engine.kernels.history import note_rise
from lcsviz.engine.kernels.index import NONE, home, seek, value_at
from lcsviz.engine.kernels.queue import LOWEST, Queue, copy_entry, pop, push, unsort
from lcsviz.engine.kernels.search import DEAD, EXPANDED, UNRANKED, WAITING, Node, SearchState
from lcsviz.engine.kernels.states import same, scatter
from lcsviz.engine.kernels.tables import pairs_bound
from lcsviz.native.jit import inline, rare, routine
from lcsviz.native.simd import prefetch

_OLDEST = 0xFFFFFFFF
STALE_FACTOR = 3
"""A queue is rid of outdated entries when it is this many times as long as Q."""
LOOKAHEAD = 12
"""Entries ahead whose nodes are fetched: about as many cache misses as a core has in flight."""
QUICK_PAIRS = 2
"""Tables read for a new node. Each more is a cache miss for a node that is likely to be merged."""


@inline
def l1_label(search: SearchState, states: np.ndarray, at: int) -> int:
    strings = search.label_strings
    return scatter(states[at + strings[0]] << 16 | states[at + strings[1]])


@inline
def label_of(search: SearchState, node: int) -> int:
    at, states, strings = node * search.tables.stride, search.states, search.label_strings
    third = states[at + strings[2]] >> search.delta_bits
    fourth = states[at + strings[3]] >> search.delta_bits
    return l1_label(search, states, at) << 32 | third << 16 | fourth


@inline
def label_tag(label: int) -> int:
    return (label * 0x2545F4914F6CDD1D >> 32) & 0xFFFFFFFF


@inline
def find_state(search: SearchState, tag: int, states: np.ndarray, at: int) -> int:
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
def take_slot(search: SearchState) -> int:
    node = search.free_slot
    if node == NONE:
        node = search.slots
        search.slots += 1
    else:
        search.free_slot = search.nodes[node].entry
    return node


@inline
def free_slot(search: SearchState, node: int, heir: int) -> None:
    """Remove a node that is open and out of `by_state`, and hand its arcs to `heir`."""
    record = search.nodes[node]
    record.is_open = False
    search.open_size -= 1
    search.widths[record.depth] -= 1
    search.heads[record.entry] = ~search.nodes[heir].entry
    record.role = DEAD
    record.entry = search.free_slot
    search.free_slot = node


@inline
def init_node(search: SearchState, node: int, tag: int, ceiling: int) -> None:
    """Make `node` the youngest. The UB of its new state is at most `ceiling`."""
    record = search.nodes[node]
    record.number = search.created
    search.created += 1
    record.tag, record.bound, record.checked = tag, ceiling, UNRANKED
    if search.recording:
        search.history.notes[node].born = search.expansions


@inline
def rank(search: SearchState, node: int) -> None:
    """Give a node, once, the cheap over-estimate of its UB under which it enters `open`."""
    record, tables, tiles = search.nodes[node], search.tables, search.workspace.tiles
    if record.checked == UNRANKED:
        quick = pairs_bound(tables, tiles, 0, QUICK_PAIRS, search.states, node * tables.stride)
        record.bound, record.checked = min(record.bound, quick), 0


@inline
def enqueue_fresh(search: SearchState) -> None:
    """Put into `open` the new nodes that no merge has removed, or put there already."""
    for index in range(search.fresh_count):
        node = search.fresh[index]
        if search.nodes[node].is_open and search.nodes[node].checked == UNRANKED:
            rank(search, node)
            enqueue(search, node, False)
    search.fresh_count = 0


@inline
def _key(record: Node, waiting: bool) -> int:
    """The key of a node's one valid entry in `open`, or in `waiting`; LOWEST if it has none.

    For one number Z^lp only rises and the bound only falls, so an old key never comes back.
    """
    if waiting:
        return -(record.depth << 32 | record.number) if record.role == WAITING else LOWEST
    f = record.depth + record.bound  # at most the length of an L1 string, so 16 bits
    # Keys are signed, so f is shifted to the signed range before it fills the top 16 bits.
    key = (f - 0x8000) << 48 | record.depth << 32 | _OLDEST - record.number
    return key if record.is_open else LOWEST


@inline
def _queue(search: SearchState, waiting: bool) -> Queue:
    return search.waiting if waiting else search.open


@inline
def enqueue(search: SearchState, node: int, waiting: bool) -> None:
    if _queue(search, waiting).size > STALE_FACTOR * search.open_size:
        drop_outdated(search, waiting)
    push(_queue(search, waiting), _key(search.nodes[node], waiting), node)


@inline
def dequeue(search: SearchState, waiting: bool) -> int:
    """Take the first node out of `open` or `waiting`; NONE if there is none."""
    queue = _queue(search, waiting)
    while queue.size:
        entry = pop(queue)
        if queue.run_size > LOOKAHEAD:
            fetch_node(search, queue.run[queue.run_size - LOOKAHEAD].node)
        if entry.key == _key(search.nodes[entry.node], waiting):
            return entry.node
    return NONE


@inline
def fetch_node(search: SearchState, node: int) -> None:
    prefetch(search.nodes, node)
    prefetch(search.states, node * search.tables.stride)


@rare
def drop_outdated(search: SearchState, waiting: bool) -> None:
    """Leave just the queue's valid entries, all in `rest`."""
    queue, kept = _queue(search, waiting), 0
    unsort(queue)
    for index in range(queue.size):
        prefetch(search.nodes, queue.rest[min(index + 2 * LOOKAHEAD, queue.size - 1)].node)
        entry = queue.rest[index]
        is_valid = entry.key == _key(search.nodes[entry.node], waiting)
        copy_entry(entry, queue.rest[kept])
        kept += is_valid
    queue.size = queue.rest_size = kept


@routine
def raise_depth(search: SearchState, node: int, depth: int) -> None:
    """Give a node a Z^lp no lower than it has, and open it."""
    record = search.nodes[node]
    if search.recording and depth > record.depth:
        note_rise(search, node, depth)
    search.widths[record.depth] -= 1
    search.widths[depth] += 1
    record.depth = depth
    search.open_size += not record.is_open
    record.is_open = True
    rank(search, node)
    enqueue(search, node, False)
    if record.role == WAITING and search.phi:
        enqueue(search, node, True)
    elif record.role == EXPANDED and search.absorption:
        search.expanded.cells[depth_cell(search.expanded, record.tag)] = depth
