"""What A*C notes while it records. The search calls these and never reads what they write.

Long arcs are counted without lists of incoming arcs. A node knows how many of its arcs are short,
and when its Z^lp rises they all become long, but for those whose tail has risen too and is waiting
to be expanded again. Those few are listed, as the arcs that are `ahead` of the node.
"""

from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.log import CREATED, LONG, MERGED, OPENED, cell_of, note
from lcsviz.engine.kernels.search import EXPANDED, SearchState, head_of
from lcsviz.native.jit import inline, kernel, routine


@inline
def is_full(search: SearchState) -> bool:
    history = search.history
    return (
        history.log.change_count > history.change_limit
        or history.log.moment_count > history.moment_limit
        or history.ahead_count > history.ahead_limit
        or search.created > history.number_limit
    )


@inline
def _count(search: SearchState, node: int, kind: int, amount: int) -> None:
    log = search.history.log
    note(log, cell_of(log, search.states, node * search.tables.stride), kind, amount)


@inline
def note_touch(search: SearchState, node: int) -> None:
    history = search.history
    if search.nodes[node].number == history.watched:
        history.log.moments[history.log.moment_count].touched = True


@inline
def note_new(search: SearchState, node: int) -> None:
    notes = search.history.notes[node]
    notes.short_arcs, notes.ahead, notes.merged_at = 0, NONE, NONE
    _count(search, node, CREATED, 1)


@inline
def note_selection(search: SearchState, node: int) -> None:
    log = search.history.log
    moment = log.moments[log.moment_count]
    moment.node, moment.depth = node, search.nodes[node].depth
    _count(search, node, OPENED, -1)
    note_touch(search, node)


@inline
def note_arc(search: SearchState, head: int, depth: int) -> None:
    """The next arc offers `depth` to a head that is now at least that deep."""
    history, record = search.history, search.nodes[head]
    history.first_heads[search.arcs] = record.number
    if record.depth > depth:
        _count(search, head, LONG, 1)
    else:
        history.notes[head].short_arcs += 1
    note_touch(search, head)


@routine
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
        notes, needed = history.notes[head], search.nodes[head].depth - 1
        if record.depth < needed <= depth:
            notes.short_arcs += 1
            _count(search, head, LONG, -1)
        if record.depth <= needed < depth:
            entry = history.ahead[history.ahead_count]
            entry.tail, entry.next = node, notes.ahead
            notes.ahead = history.ahead_count
            history.ahead_count += 1


@routine
def _lengthen_incoming(search: SearchState, node: int, depth: int) -> None:
    history, notes = search.history, search.history.notes[node]
    were_short, index = notes.short_arcs, notes.ahead
    notes.short_arcs, notes.ahead = 0, NONE
    while index != NONE:
        entry = history.ahead[index]
        onward, offered = entry.next, search.nodes[entry.tail].depth + 1
        notes.short_arcs += offered >= depth
        if offered > depth:
            entry.next, notes.ahead = notes.ahead, index
        index = onward
    if were_short > notes.short_arcs:
        _count(search, node, LONG, were_short - notes.short_arcs)


@routine
def note_members(search: SearchState, node: int, collector: int) -> None:
    """Before a merge, while both states stand: note what each of the two would give back."""
    states, stride, fates = search.states, search.tables.stride, search.history.fates
    ahead = behind = 0
    for string in range(search.tables.strings):
        lead = states[node * stride + string] - states[collector * stride + string]
        ahead += max(lead, 0)
        behind += max(-lead, 0)
    fates[search.nodes[node].number].letters = ahead
    fates[search.nodes[collector].number].letters = behind
    _count(search, node, MERGED, 1)
    note_touch(search, node)
    note_touch(search, collector)


@routine
def note_heir(search: SearchState, member: int, number: int, merged: int) -> None:
    """After a merge, for each member's slot and the number that it had."""
    history, result = search.history, search.nodes[merged]
    notes, inherited = history.notes[merged], history.notes[member]
    notes.merged_at = search.expansions
    note_touch(search, merged)
    if number != result.number:
        history.fates[number].heir, history.fates[number].time = result.number, search.expansions
    if member == merged:
        return
    _count(search, merged, CREATED, -1)
    if result.depth > search.nodes[member].depth:
        _lengthen_incoming(search, member, result.depth)
    notes.short_arcs += inherited.short_arcs
    while inherited.ahead != NONE:
        index = inherited.ahead
        inherited.ahead = history.ahead[index].next
        history.ahead[index].next, notes.ahead = notes.ahead, index


@routine
def note_moment(search: SearchState) -> None:
    log = search.history.log
    moment = log.moments[log.moment_count]
    moment.changes, moment.expansions = log.change_count, search.expansions
    moment.open, moment.nodes = search.open_size, search.by_state.size
    moment.merges, moment.created = search.merges, search.created
    moment.bound, moment.delta_bits = search.upper_bound, search.delta_bits
    log.moment_count += 1
    upcoming = log.moments[log.moment_count]
    upcoming.node, upcoming.depth, upcoming.touched = NONE, 0, False


@kernel
def note_end(search: SearchState) -> None:
    """A last moment, for the selection of t or an iteration that was cut short."""
    note_moment(search)
