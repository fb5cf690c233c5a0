"""What A*C notes while it records. The search calls these and never reads what they write.

Long arcs are counted without lists of incoming arcs. A node knows how many of its arcs are short,
and when its Z^lp rises they all become long, but for those whose tail has risen too and is waiting
to be expanded again. Those few are listed, as the arcs that are `ahead` of the node.
"""

from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.log import CREATED, LONG, MERGED, OPENED, cell_of, note
from lcsviz.engine.kernels.search import EXPANDED, SearchState, head_of
from lcsviz.engine.kernels.states import lead
from lcsviz.native.jit import inline, kernel, rare


@inline
def is_full(search: SearchState) -> bool:
    history = search.history
    return (
        history.log.change_count > history.change_limit or history.ahead_count > history.ahead_limit
    )


@inline
def _count(search: SearchState, node: int, kind: int, amount: int) -> None:
    log = search.history.log
    note(log, cell_of(log, search.states, node * search.tables.stride), kind, amount)


@inline
def note_touch(search: SearchState, node: int) -> None:
    history = search.history
    if history.watched != NONE and search.nodes[node].number == history.watched:
        history.touched = True


@inline
def note_new(search: SearchState, node: int) -> None:
    search.nodes[node].short_arcs = search.nodes[node].has_ahead = 0
    _count(search, node, CREATED, 1)


@inline
def note_selection(search: SearchState, node: int) -> None:
    history, record = search.history, search.nodes[node]
    selection = history.selections[history.selection_count]
    selection.node, selection.depth = node, record.depth
    history.selection_count += 1
    if record.role != EXPANDED:
        history.notes[node].expanded_at = search.expansions + 1
    _count(search, node, OPENED, -1)
    note_touch(search, node)


@inline
def note_arc(search: SearchState, head: int, at: int, is_long: bool) -> None:
    """The next arc leads to `head`, in the cell of the successor at `at`."""
    log = search.history.log
    note(log, cell_of(log, search.workspace.successors, at), LONG, is_long)
    search.nodes[head].short_arcs += not is_long
    note_touch(search, head)


@inline
def _list_ahead(search: SearchState, node: int, index: int) -> None:
    record, notes = search.nodes[node], search.history.notes[node]
    search.history.ahead[index].next = notes.ahead if record.has_ahead else NONE
    notes.ahead, record.has_ahead = index, True


@inline
def _take_ahead(search: SearchState, node: int) -> int:
    """Empty the node's list, and return its first entry."""
    if not search.nodes[node].has_ahead:
        return NONE
    search.nodes[node].has_ahead = False
    return search.history.notes[node].ahead


@rare
def note_rise(search: SearchState, node: int, depth: int) -> None:
    """The node is about to get this Z^lp, which is higher than its own."""
    history, record = search.history, search.nodes[node]
    note_touch(search, node)
    _lengthen_incoming(search, node, depth)
    if record.role != EXPANDED:
        return
    if not record.is_open:
        _count(search, node, OPENED, 1)
    for arc in range(record.first_arc, record.first_arc + record.arc_count):
        head = head_of(search, arc)
        needed = search.nodes[head].depth - 1
        if record.depth < needed <= depth:
            search.nodes[head].short_arcs += 1
            _count(search, head, LONG, -1)
        if record.depth <= needed < depth:
            history.ahead[history.ahead_count].tail = node
            _list_ahead(search, head, history.ahead_count)
            history.ahead_count += 1


@inline
def _lengthen_incoming(search: SearchState, node: int, depth: int) -> None:
    record, still_short = search.nodes[node], 0
    index = _take_ahead(search, node)
    while index != NONE:
        entry = search.history.ahead[index]
        onward, offered = entry.next, search.nodes[entry.tail].depth + 1
        still_short += offered >= depth
        if offered > depth:
            _list_ahead(search, node, index)
        index = onward
    _count(search, node, LONG, record.short_arcs - still_short)
    record.short_arcs = still_short


@inline
def note_members(search: SearchState, node: int, collector: int) -> None:
    """Before a merge, while both states stand: note what each of the two would give back."""
    states, stride, fates = search.states, search.tables.stride, search.history.fates
    for member, other in ((node, collector), (collector, node)):
        letters = lead(states, member * stride, other * stride, stride)
        fates[search.nodes[member].number].letters = letters
        note_touch(search, member)
    _count(search, node, MERGED, 1)


@inline
def note_merger(search: SearchState, merged: int, is_third: bool) -> None:
    """A merge counts as removing one node. If its state had a third node, it removes two."""
    search.history.notes[merged].merged_at = search.expansions
    note_touch(search, merged)
    if is_third:
        _count(search, merged, CREATED, -1)


@inline
def note_heir(search: SearchState, member: int, number: int, merged: int) -> None:
    """After a merge, for each member's slot and the number that it had."""
    history, result = search.history, search.nodes[merged]
    # If the member is the result, this is written over when it does go.
    history.fates[number].heir, history.fates[number].time = result.number, search.expansions
    if member == merged:
        return
    record = search.nodes[member]
    if not record.has_ahead:  # the usual case of what follows, with no branch on the depths
        rises = result.depth > record.depth
        _count(search, merged, LONG, record.short_arcs * rises)
        result.short_arcs += record.short_arcs * (not rises)
        return
    if result.depth > record.depth:
        _lengthen_incoming(search, member, result.depth)
    result.short_arcs += record.short_arcs
    index = _take_ahead(search, member)
    while index != NONE:
        onward = history.ahead[index].next
        _list_ahead(search, merged, index)
        index = onward


@inline
def note_moment(search: SearchState) -> None:
    history, log = search.history, search.history.log
    moment = log.moments[log.moment_count]
    moment.changes, moment.merges = log.change_count, search.merges
    moment.start, moment.expansions = history.start, search.expansions
    moment.open, moment.nodes = search.open_size, search.by_state.size
    moment.bound, moment.delta_bits = search.upper_bound, search.delta_bits
    moment.touched, moment.partial = history.touched, search.merging
    log.moment_count += 1
    history.touched = False
    if not search.merging:
        history.start = search.expansions


@kernel
def note_pause(search: SearchState) -> None:
    """A moment for the selection of t, or for an iteration that is cut short."""
    note_moment(search)
