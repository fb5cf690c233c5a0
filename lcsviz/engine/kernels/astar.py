"""A*C's main loop. It takes the same steps as the textbook compiler, in the same order."""

from lcsviz.engine.kernels import history
from lcsviz.engine.kernels.absorption import (
    absorber,
    add_expanded,
    depth_cell,
    fetch_chain,
    first_block,
    next_candidate,
)
from lcsviz.engine.kernels.index import NONE, home, insert
from lcsviz.engine.kernels.merging import end_iteration, fetch_label, release_collector, shrink
from lcsviz.engine.kernels.nodes import (
    QUICK_PAIRS,
    dequeue,
    enqueue,
    enqueue_fresh,
    find_state,
    init_node,
    l1_label,
    raise_depth,
    take_slot,
)
from lcsviz.engine.kernels.search import (
    ABSORBED,
    COLLECTOR,
    EXPANDED,
    WAITING,
    SearchState,
    head_of,
)
from lcsviz.engine.kernels.states import copy, state_tag, transition
from lcsviz.engine.kernels.tables import lower_by_counts, lower_by_pairs
from lcsviz.native.encoding import LANES
from lcsviz.native.jit import inline, kernel, routine
from lcsviz.native.simd import prefetch

PAUSED, FULL, FINISHED = range(3)


@kernel
def advance(search: SearchState) -> int:
    """Iterate until the work or the room runs out, or the compilation ends."""
    if search.slots == 0:
        _add_root(search)
    while search.work_left > 0:
        search.work_left -= 1
        if _is_full(search):
            return FULL
        if search.recording and history.is_full(search):
            return PAUSED
        if search.merging:
            if shrink(search):
                end_iteration(search)
            continue
        if search.expansions >= search.last_expansion:
            return FINISHED
        if search.open_size == 0:
            if not search.stop_before_end:
                _select_target(search)
            return FINISHED
        # Keys are over-estimates. Once the top's is exact, no other node can truly be ahead of it.
        node = dequeue(search, False)
        record = search.nodes[node]
        if record.checked < search.tables.pair_count and _tighten(search, node):
            enqueue(search, node, False)
            continue
        if search.target_depth >= record.depth + record.bound:
            if search.stop_before_end and not search.complete:
                return FINISHED
            _select_target(search)
            if not search.complete:
                return FINISHED
        _select(search, node)
    return PAUSED


@inline
def _is_full(search: SearchState) -> bool:
    return (
        search.slots > search.slot_limit
        or search.arcs > search.arc_limit
        or search.expanded.blocks > search.block_limit
        or search.open_size > search.open_limit
    )


@routine
def _add_root(search: SearchState) -> None:
    tag = state_tag(search.workspace.successors, 0, search.tables.stride)  # still all zeros
    _add_node(search, 0, tag, 0, search.tables.root_bound)
    enqueue_fresh(search)
    if search.recording:
        history.note_moment(search)


@routine
def _select_target(search: SearchState) -> None:
    if search.target_length == NONE:
        search.target_length = search.target_depth
        search.upper_bound = min(search.upper_bound, search.target_depth)


@routine
def _select(search: SearchState, node: int) -> None:
    record = search.nodes[node]
    if search.target_length == NONE:
        search.upper_bound = min(search.upper_bound, record.depth + record.bound)
    record.is_open = False
    search.open_size -= 1
    if search.recording:
        history.note_selection(search, node)
    if record.role == EXPANDED:
        _reexpand(search, node)
    else:
        _expand(search, node)
    if record.arc_count == 0 and record.depth > search.target_depth:
        search.target_depth = record.depth
        if search.recording:
            search.history.target_selection = search.history.selection_count - 1
    search.merging = True


@routine
def _tighten(search: SearchState, node: int) -> bool:
    """Check more tables for the top of Q, until its bound is the true UB or (True) it drops.

    Most nodes are merged away before they get here, and so never pay for their UB.
    """
    record, tables, tiles = search.nodes[node], search.tables, search.workspace.tiles
    at, bound = node * tables.stride, record.bound
    if record.checked == 0:
        bound = lower_by_counts(tables, tiles, bound, search.states, at)
        record.checked = QUICK_PAIRS
    while bound == record.bound and record.checked < tables.pair_count:
        bound = lower_by_pairs(tables, tiles, record.checked, bound, search.states, at)
        record.checked += LANES
    dropped, record.bound = bound < record.bound, bound
    return dropped


@routine
def _add_node(search: SearchState, at: int, tag: int, depth: int, ceiling: int) -> int:
    """Make an open node of the successor at `at`, entered by the next arc."""
    node, stride = take_slot(search), search.tables.stride
    copy(search.workspace.successors, at, search.states, node * stride, stride)
    insert(search.by_state, tag, node)
    init_node(search, node, tag, ceiling)
    record = search.nodes[node]
    record.entry, record.role, record.depth = search.arcs, WAITING, depth
    record.merged, record.is_open = False, True
    search.open_size += 1
    fetch_label(search, node)
    search.widths[depth] += 1
    if search.recording:
        history.note_new(search, node)
    search.fresh[search.fresh_count] = node
    search.fresh_count += 1
    if search.phi:
        enqueue(search, node, True)
    return node


@routine
def _expand(search: SearchState, node: int) -> None:
    record, workspace, stride = search.nodes[node], search.workspace, search.tables.stride
    states, expanded = search.states, search.expanded
    label = l1_label(search, states, node * stride)
    fetch_chain(expanded, label)
    fetch_label(search, node)
    record.first_arc = search.arcs
    record.arc_count = transition(search.tables, workspace, states, node * stride, search.dominance)
    search.expansions += 1
    search.dead_ends += record.arc_count == 0
    search.work_left -= search.tables.letters
    _look_ahead(search, record.arc_count, record.depth + 1)
    if record.role == COLLECTOR:
        release_collector(search, node)
    record.role = EXPANDED
    if search.absorption:
        record.tag = add_expanded(expanded, label, node, states, node * stride)
        expanded.cells[depth_cell(expanded, record.tag)] = record.depth
    for i in range(record.arc_count):
        # A letter takes at least one from each of the three bounds.
        _follow(search, i, record.depth + 1, record.bound - 1)


@inline
def _look_ahead(search: SearchState, count: int, depth: int) -> None:
    """Find each successor's tag and likely absorber.

    Each step here misses the cache, and needs the one before. Taking all successors through a step
    before the next lets their misses overlap. They cannot affect each other: their labels differ.
    """
    successors, chosen = search.workspace.successors, search.workspace.chosen
    expanded, candidates, stride = search.expanded, search.candidates, search.tables.stride
    for i in range(count):
        search.tags[i] = state_tag(successors, chosen[i] * stride, stride)
        prefetch(search.by_state.entries, home(search.by_state, search.tags[i]))
        fetch_chain(expanded, l1_label(search, successors, chosen[i] * stride))
    for i in range(count):
        block = first_block(expanded, l1_label(search, successors, chosen[i] * stride))
        candidates[i] = block * LANES
    for i in range(count):
        candidates[i] = next_candidate(
            expanded, candidates[i], depth, successors, chosen[i] * stride
        )
    if search.recording or not expanded.probes_suffice:
        for i in range(count):
            node = expanded.members[candidates[i]] if candidates[i] != NONE else 0
            if not expanded.probes_suffice:
                prefetch(search.states, node * stride)
            if search.recording:
                prefetch(search.nodes, node)


@inline
def _follow(search: SearchState, i: int, depth: int, ceiling: int) -> None:
    """Add the arc to successor i: to the node with its state, an absorber, or a new node."""
    successors, stride = search.workspace.successors, search.tables.stride
    letter = search.workspace.chosen[i]
    at = letter * stride
    head = find_state(search, search.tags[i], successors, at)
    if head == NONE:
        expanded, place = search.expanded, search.candidates[i]
        place = absorber(expanded, place, depth, search.states, successors, at, stride)
        if place != NONE:
            head = expanded.members[place]
            search.absorptions += 1
            if search.recording:
                is_long = expanded.cells[depth_cell(expanded, place)] > depth
                history.note_arc(search, head, at, is_long)
            _add_arc(search, head, letter | ABSORBED)  # that head never dies, so needs no tree
            return
        head = _add_node(search, at, search.tags[i], depth, ceiling)
    elif depth > search.nodes[head].depth:
        raise_depth(search, head, depth)
    record = search.nodes[head]
    if search.recording:
        search.history.first_heads[search.arcs] = record.number
        history.note_arc(search, head, at, record.depth > depth)
    _add_arc(search, head if record.entry == search.arcs else ~record.entry, letter)


@inline
def _add_arc(search: SearchState, head: int, letter: int) -> None:
    search.heads[search.arcs], search.arc_letters[search.arcs] = head, letter
    search.arcs += 1


@routine
def _reexpand(search: SearchState, node: int) -> None:
    record = search.nodes[node]
    search.reexpansions += 1
    search.work_left -= record.arc_count
    for arc in range(record.first_arc, record.first_arc + record.arc_count):
        head = head_of(search, arc)
        if record.depth + 1 > search.nodes[head].depth:
            raise_depth(search, head, record.depth + 1)
