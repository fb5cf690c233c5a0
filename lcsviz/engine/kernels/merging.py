"""The second half of an iteration of A*C: merges, and the change of Δ.

`collectors` holds exactly the nodes whose role is COLLECTOR, under their labels at the present Δ.
"""

from lcsviz.engine.kernels import history
from lcsviz.engine.kernels.heap import discard
from lcsviz.engine.kernels.index import NONE, delete, home, insert, put, seek, value_at
from lcsviz.engine.kernels.nodes import (
    find_state,
    free_slot,
    init_node,
    label_of,
    label_tag,
    raise_depth,
    wait,
)
from lcsviz.engine.kernels.search import COLLECTOR, WAITING, SearchState
from lcsviz.engine.kernels.states import covers, lower, state_tag
from lcsviz.native.jit import inline, routine

_MAX_DELTA_BITS = 16


@inline
def release_collector(search: SearchState, node: int) -> None:
    delete(search.collectors, label_tag(label_of(search, node)), node)


@routine
def shrink(search: SearchState) -> bool:
    """Merge while Q is too long. False if the driver must have a turn first."""
    while search.open.size > search.phi and search.waiting.size:
        if search.work_left < 0 or (search.recording and history.is_full(search)):
            return False
        search.work_left -= 1
        node = search.waiting.nodes[0]
        discard(search.waiting, node)
        _collect(search, node)
    return True


@inline
def _collect(search: SearchState, node: int) -> None:
    """Merge a node with its label's collector, or make it that collector."""
    collectors, label = search.collectors, label_of(search, node)
    tag = label_tag(label)
    place = seek(collectors, tag, home(collectors, tag))
    collector = value_at(collectors, place)
    while collector != NONE and label_of(search, collector) != label:
        place = seek(collectors, tag, place + 1)
        collector = value_at(collectors, place)
    if collector == NONE:
        put(collectors, place, tag, node)
        search.nodes[node].role = COLLECTOR
        if search.recording:
            history.note_touch(search, node)
        return
    merged = _merge(search, node, collector)
    if merged != collector:
        delete(collectors, tag, collector)
        if search.nodes[merged].role == COLLECTOR:
            insert(collectors, tag, merged)


@routine
def _merge(search: SearchState, node: int, collector: int) -> int:
    """Merge two nodes and return the result, which is a collector unless it was expanded."""
    nodes = search.nodes
    depth = max(nodes[node].depth, nodes[collector].depth)
    node_number, collector_number = nodes[node].number, nodes[collector].number
    search.merges += 1
    if search.recording:
        history.note_members(search, node, collector)
    merged = _merged_node(search, node, collector)
    if merged != node:
        delete(search.by_state, nodes[node].tag, node)
        free_slot(search, node, merged)
    if merged != collector:
        free_slot(search, collector, merged)
    nodes[merged].merged = True
    if nodes[merged].role == WAITING:
        discard(search.waiting, merged)
        nodes[merged].role = COLLECTOR
    is_new = merged == collector and nodes[merged].number != collector_number
    if is_new or depth > nodes[merged].depth:
        raise_depth(search, merged, depth)
    if search.recording:
        history.note_heir(search, collector, collector_number, merged)
        history.note_heir(search, node, node_number, merged)
    return merged


@inline
def _merged_node(search: SearchState, node: int, collector: int) -> int:
    """The node with the merged state. The collector leaves `by_state` unless that is its own."""
    states, stride = search.states, search.tables.stride
    at, to = node * stride, collector * stride
    if covers(states, to, states, at, stride):
        return collector
    delete(search.by_state, search.nodes[collector].tag, collector)
    if covers(states, at, states, to, stride):
        return node
    # The collector's slot takes the new state, unless a third node has it already.
    lower(states, at, states, to, stride)
    tag = state_tag(states, to, stride)
    third = find_state(search, tag, states, to)
    if third != NONE:
        return third
    insert(search.by_state, tag, collector)
    init_node(search, collector, tag, search.tables.root_bound)
    return collector


@routine
def end_iteration(search: SearchState) -> None:
    """Δ doubles after k failures in a row, and a success resets it."""
    search.merging = False
    bits = search.delta_bits
    if search.open.size <= search.phi:
        search.failures = bits = 0
    else:
        search.failures += 1
        if search.failures == search.k:
            search.failures = 0
            bits = min(bits + 1, _MAX_DELTA_BITS)
    if bits != search.delta_bits:
        _rescale(search, bits)
    if search.recording:
        history.note_moment(search)


@routine
def _rescale(search: SearchState, bits: int) -> None:
    search.work_left -= search.open.size
    for place in range(search.open.size):
        node = search.open.nodes[place]
        if search.nodes[node].role == COLLECTOR:
            release_collector(search, node)
            search.nodes[node].role = WAITING
            wait(search, node)
    search.delta_bits = bits
