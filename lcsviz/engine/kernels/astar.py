"""A*C's main loop. It takes the same steps as the textbook compiler, in the same order."""

from lcsviz.engine.kernels.heap import discard
from lcsviz.engine.kernels.index import NONE, delete, home, insert, put, seek, value_at
from lcsviz.engine.kernels.nodes import (
    COLLECTOR,
    EXPANDED,
    QUICK_PAIRS,
    WAITING,
    Search,
    christen,
    deepen,
    enqueue,
    find_state,
    free_slot,
    head_of,
    l1_label,
    label_of,
    label_tag,
    take_slot,
    wait,
)
from lcsviz.engine.kernels.shelves import absorber, depth_cell, first_block, shelve
from lcsviz.engine.kernels.states import copy, covers, lower, state_tag, transition
from lcsviz.engine.kernels.tables import count_bound, lower_by_pairs
from lcsviz.native.encoding import LANES
from lcsviz.native.jit import kernel, routine
from lcsviz.native.simd import prefetch

PAUSED, FULL, FINISHED = range(3)
_MAX_DELTA_BITS = 16


@kernel
def advance(search: Search) -> int:
    """Iterate until the fuel or the room runs out, or the compilation ends."""
    if search.slots == 0:
        tag = state_tag(search.scratch.successors, 0, search.tables.stride)  # all zeros: the root
        _add_node(search, 0, tag, 0, search.tables.root_bound)
    while search.fuel > 0:
        search.fuel -= 1
        if search.merging:
            _shrink(search)
            continue
        if search.open.size == 0:
            _select_target(search)
            return FINISHED
        node = search.open.nodes[0]
        record = search.nodes[node]
        if record.checked < search.tables.pair_count:
            _tighten(search, node)
            continue
        if search.target_depth >= record.depth + record.bound:
            _select_target(search)
            if not search.complete:
                return FINISHED
        if search.target_length == NONE:
            search.upper_bound = min(search.upper_bound, record.depth + record.bound)
        if (
            search.slots > search.slot_limit
            or search.arcs > search.arc_limit
            or search.shelves.blocks > search.block_limit
            or search.open.size > search.open_limit
        ):
            return FULL
        discard(search.open, node)
        if record.role == EXPANDED:
            _reexpand(search, node)
        else:
            _expand(search, node)
        if record.arc_count == 0:
            search.target_depth = max(search.target_depth, record.depth)
        search.merging = True
    return PAUSED


@routine
def _select_target(search: Search) -> None:
    if search.target_length == NONE:
        search.target_length = search.target_depth
        search.upper_bound = min(search.upper_bound, search.target_depth)


@routine
def _tighten(search: Search, node: int) -> None:
    """Check more tables for the top of Q, until it drops or its bound is the true UB.

    Most nodes are merged away before they get here, and so never pay for their UB.
    """
    record, tables = search.nodes[node], search.tables
    at, bound = node * tables.stride, record.bound
    if record.checked == 0:
        bound = min(bound, count_bound(tables, search.states, at))
        record.checked = QUICK_PAIRS
    while bound == record.bound and record.checked < tables.pair_count:
        bound = lower_by_pairs(tables, record.checked, bound, search.states, at)
        record.checked += LANES
    if bound < record.bound:
        record.bound = bound
        enqueue(search, node)


@routine
def _add_node(search: Search, at: int, tag: int, depth: int, ceiling: int) -> int:
    """Make an open node of the successor at `at`, entered by the next arc."""
    node, stride = take_slot(search), search.tables.stride
    copy(search.scratch.successors, at, search.states, node * stride, stride)
    insert(search.by_state, tag, node)
    christen(search, node, tag, ceiling)
    record = search.nodes[node]
    record.entry = search.arcs
    record.role = WAITING
    record.depth = depth
    search.widths[depth] += 1
    deepen(search, node, depth)
    return node


@routine
def _expand(search: Search, node: int) -> None:
    record, scratch, stride = search.nodes[node], search.scratch, search.tables.stride
    states, successors, shelves = search.states, scratch.successors, search.shelves
    if record.role == COLLECTOR:
        delete(search.collectors, label_tag(label_of(search, node)), node)
    discard(search.waiting, node)
    record.role = EXPANDED
    record.first_arc = search.arcs
    record.arc_count = transition(search.tables, scratch, states, node * stride, search.dominance)
    search.expansions += 1
    search.dead_ends += record.arc_count == 0
    search.fuel -= search.tables.letters
    for i in range(record.arc_count):
        at = scratch.chosen[i] * stride
        search.tags[i] = state_tag(successors, at, stride)
        prefetch(search.by_state.entries, home(search.by_state, search.tags[i]))
        search.shelf_starts[i] = first_block(shelves, l1_label(search, successors, at))
    if search.absorption:
        label = l1_label(search, states, node * stride)
        record.seat = shelve(shelves, label, node, states, node * stride)
        shelves.cells[depth_cell(shelves, record.seat)] = record.depth

    depth = record.depth + 1
    for i in range(record.arc_count):
        at = scratch.chosen[i] * stride
        head = find_state(search, search.tags[i], successors, at)
        if head == NONE:
            head = absorber(shelves, search.shelf_starts[i], depth, states, successors, at, stride)
            search.absorptions += head != NONE
        if head == NONE:
            # A letter takes at least one from each of the three bounds.
            head = _add_node(search, at, search.tags[i], depth, record.bound - 1)
        elif depth > search.nodes[head].depth:
            deepen(search, head, depth)
        entry = search.nodes[head].entry
        search.heads[search.arcs] = head if entry == search.arcs else ~entry
        search.arc_letters[search.arcs] = scratch.chosen[i]
        search.arcs += 1


@routine
def _reexpand(search: Search, node: int) -> None:
    record = search.nodes[node]
    search.reexpansions += 1
    search.fuel -= record.arc_count
    for arc in range(record.first_arc, record.first_arc + record.arc_count):
        head = head_of(search, arc)
        if record.depth + 1 > search.nodes[head].depth:
            deepen(search, head, record.depth + 1)


@routine
def _shrink(search: Search) -> None:
    """Merge while Q is too long, then end the iteration."""
    collectors = search.collectors
    while search.open.size > search.phi and search.waiting.size:
        if search.fuel < 0:
            return
        search.fuel -= 1
        node = search.waiting.nodes[0]
        discard(search.waiting, node)
        label = label_of(search, node)
        tag = label_tag(label)
        place = seek(collectors, tag, home(collectors, tag))
        collector = value_at(collectors, place)
        while collector != NONE and label_of(search, collector) != label:
            place = seek(collectors, tag, place + 1)
            collector = value_at(collectors, place)
        if collector == NONE:
            put(collectors, place, tag, node)
            search.nodes[node].role = COLLECTOR
            continue
        merged = _merge(search, node, collector)
        if merged != collector:
            delete(collectors, tag, collector)
            if search.nodes[merged].role == COLLECTOR:
                insert(collectors, tag, merged)
    search.merging = False
    if search.patience:
        _adapt_delta(search)


@routine
def _merge(search: Search, node: int, collector: int) -> int:
    """Merge two nodes and return the result, which is a collector unless it was expanded."""
    nodes, states, stride = search.nodes, search.states, search.tables.stride
    at, to = node * stride, collector * stride
    depth = max(nodes[node].depth, nodes[collector].depth)
    search.merges += 1
    changed = False
    if covers(states, to, states, at, stride):
        merged = collector
    elif covers(states, at, states, to, stride):
        merged = node
    else:
        # The collector's slot takes the new state, unless a third node has it already.
        lower(states, at, states, to, stride)
        tag = state_tag(states, to, stride)
        delete(search.by_state, nodes[collector].tag, collector)
        merged = find_state(search, tag, states, to)
        if merged == NONE:
            merged, changed = collector, True
            insert(search.by_state, tag, merged)
            christen(search, merged, tag, search.tables.root_bound)
    if merged != node:
        delete(search.by_state, nodes[node].tag, node)
        free_slot(search, node, merged)
    else:
        delete(search.by_state, nodes[collector].tag, collector)
    if merged != collector:
        free_slot(search, collector, merged)
    if nodes[merged].role == WAITING:
        discard(search.waiting, merged)
        nodes[merged].role = COLLECTOR
    if changed or depth > nodes[merged].depth:
        deepen(search, merged, depth)
    return merged


@routine
def _adapt_delta(search: Search) -> None:
    bits = search.delta_bits
    if search.open.size <= search.phi:
        search.failures = bits = 0
    else:
        search.failures += 1
        if search.failures >= search.patience:
            search.failures = 0
            bits = min(bits + 1, _MAX_DELTA_BITS)
    if bits == search.delta_bits:
        return
    search.fuel -= search.open.size
    for place in range(search.open.size):
        node = search.open.nodes[place]
        if search.nodes[node].role == COLLECTOR:
            delete(search.collectors, label_tag(label_of(search, node)), node)
            search.nodes[node].role = WAITING
            wait(search, node)
    search.delta_bits = bits
