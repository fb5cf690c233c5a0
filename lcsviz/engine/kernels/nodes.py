"""The small steps that keep A*C's nodes, indices and queues consistent."""

import numpy as np

from lcsviz.engine.kernels.absorption import depth_cell
from lcsviz.engine.kernels.heap import OUTSIDE, discard, set_key
from lcsviz.engine.kernels.history import note_rise
from lcsviz.engine.kernels.index import NONE, home, seek, value_at
from lcsviz.engine.kernels.search import DEAD, EXPANDED, WAITING, SearchState
from lcsviz.engine.kernels.states import same, scatter
from lcsviz.engine.kernels.tables import pairs_bound
from lcsviz.native.jit import inline, routine

_OLDEST = 0xFFFFFFFF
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


@routine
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
        search.open.places[node] = OUTSIDE
        search.waiting.places[node] = OUTSIDE
    else:
        search.free_slot = search.nodes[node].entry
    return node


@routine
def free_slot(search: SearchState, node: int, heir: int) -> None:
    """Remove a node that is out of `by_state` and `waiting`, and hand its arcs to `heir`."""
    record = search.nodes[node]
    discard(search.open, node)
    search.widths[record.depth] -= 1
    search.heads[record.entry] = ~search.nodes[heir].entry
    record.role = DEAD
    record.entry = search.free_slot
    search.free_slot = node


@inline
def init_node(search: SearchState, node: int, tag: int, ceiling: int) -> None:
    """Make `node` the youngest, with a cheap over-estimate of the UB of its new state."""
    record, tables = search.nodes[node], search.tables
    record.number = search.created
    search.created += 1
    record.tag = tag
    record.checked = 0
    quick = pairs_bound(tables, 0, QUICK_PAIRS, search.states, node * tables.stride)
    record.bound = min(ceiling, quick)


@inline
def wait(search: SearchState, node: int) -> None:
    record = search.nodes[node]
    set_key(search.waiting, node, -(record.depth << 32 | record.number))


@inline
def enqueue(search: SearchState, node: int) -> None:
    record = search.nodes[node]
    f = record.depth + record.bound  # at most the length of an L1 string, so 16 bits
    # Keys are signed, so f is shifted to the signed range before it fills the top 16 bits.
    set_key(search.open, node, (f - 0x8000) << 48 | record.depth << 32 | _OLDEST - record.number)


@routine
def raise_depth(search: SearchState, node: int, depth: int) -> None:
    """Give a node a Z^lp no lower than it has, and open it."""
    record = search.nodes[node]
    if search.recording and depth > record.depth:
        note_rise(search, node, depth)
    search.widths[record.depth] -= 1
    search.widths[depth] += 1
    record.depth = depth
    enqueue(search, node)
    if record.role == WAITING:
        wait(search, node)
    elif record.role == EXPANDED and search.absorption:
        search.expanded.cells[depth_cell(search.expanded, record.place)] = depth
