"""The second half of an iteration of A*C: merges, and the change of Δ.

`collectors` holds exactly the nodes whose role is COLLECTOR, under their labels at the present Δ.
"""

from lcsviz.engine.kernels import history
from lcsviz.engine.kernels.index import NONE, delete, home, insert, put, seek, value_at
from lcsviz.engine.kernels.nodes import (
    LOOKAHEAD,
    dequeue,
    drop_outdated,
    enqueue,
    enqueue_fresh,
    fetch_node,
    find_state,
    free_slot,
    init_node,
    label_of,
    label_tag,
    raise_depth,
)
from lcsviz.engine.kernels.search import COLLECTOR, WAITING, SearchState
from lcsviz.engine.kernels.states import covers, lower, state_tag
from lcsviz.native.jit import inline, routine
from lcsviz.native.simd import prefetch

_MAX_DELTA_BITS = 16


@inline
def release_collector(search: SearchState, node: int) -> None:
    delete(search.collectors, label_tag(label_of(search, node)), node)


@routine
def shrink(search: SearchState) -> bool:
    """Merge while Q is too long. False if the driver must have a turn first."""
    waiting = search.waiting
    _fetch_collectors(search)
    while _overflows(search) and waiting.size:
        if search.work_left < 0 or (search.recording and history.is_full(search)):
            return False
        search.work_left -= 1
        if waiting.run_size > LOOKAHEAD:  # after a change of Δ, all of Q waits
            fetch_label(search, waiting.run[waiting.run_size - LOOKAHEAD // 2].node)
        node = dequeue(search, True)
        if node != NONE:
            _collect(search, node)
    return True


@inline
def _overflows(search: SearchState) -> bool:
    return 0 < search.phi < search.open_size


@inline
def fetch_label(search: SearchState, node: int) -> None:
    collectors = search.collectors
    prefetch(collectors.entries, home(collectors, label_tag(label_of(search, node))))


@inline
def _fetch_collectors(search: SearchState) -> None:
    """Mostly only the new nodes wait. Start the cache misses of their merges all at once."""
    collectors, waiting = search.collectors, search.waiting
    if not _overflows(search) or waiting.size > 2 * LOOKAHEAD:
        return
    for index in range(waiting.heap_size):
        tag = label_tag(label_of(search, waiting.heap[index].node))
        collector = value_at(collectors, seek(collectors, tag, home(collectors, tag)))
        search.likely_collectors[index] = collector
        fetch_node(search, max(collector, 0))
    for index in range(waiting.heap_size):
        tag = search.nodes[max(search.likely_collectors[index], 0)].tag
        prefetch(search.by_state.entries, home(search.by_state, tag))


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


@inline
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
        nodes[merged].role = COLLECTOR
    is_new = merged == collector and nodes[merged].number != collector_number
    if is_new or depth > nodes[merged].depth:
        raise_depth(search, merged, depth)
    if search.recording:
        history.note_merger(search, merged, merged != node and merged != collector)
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
    enqueue_fresh(search)
    bits = search.delta_bits
    if not _overflows(search):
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
    """All collectors wait again, since their labels change."""
    search.work_left -= search.open_size
    search.delta_bits = bits
    collectors, queue = search.collectors, search.open
    for place in range(collectors.mask + 1):
        collectors.entries[place] = 0
    collectors.size = 0
    drop_outdated(search, True)
    drop_outdated(search, False)
    for index in range(queue.size):
        prefetch(search.nodes, queue.rest[min(index + 2 * LOOKAHEAD, queue.size - 1)].node)
        node = queue.rest[index].node
        if search.nodes[node].role == COLLECTOR:
            search.nodes[node].role = WAITING
            enqueue(search, node, True)
