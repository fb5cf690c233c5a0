"""Drive A*C's kernel: give it room, a slice of work at a time."""

from collections.abc import Callable

import numpy as np

from lcsviz.engine.astar_output import Output
from lcsviz.engine.budget import MAX_ITEMS, Budget
from lcsviz.engine.kernels.absorption import ROWS_AT_ONCE, AbsorptionIndex, ChainEntry
from lcsviz.engine.kernels.astar import FINISHED, FULL, advance
from lcsviz.engine.kernels.history import note_pause
from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.layout import round_up
from lcsviz.engine.kernels.nodes import LOOKAHEAD, STALE_FACTOR
from lcsviz.engine.kernels.queue import DIGITS, LOWEST, Entry, Queue
from lcsviz.engine.kernels.search import (
    AheadArc,
    Fate,
    History,
    Node,
    NodeNote,
    SearchState,
    Selection,
)
from lcsviz.engine.recorder import Recorder
from lcsviz.engine.tables import SLICE, Prepared, grown_index, index_room, new_index
from lcsviz.model.settings import Settings
from lcsviz.native.encoding import LANES
from lcsviz.native.stop import Stopped

FIRST_SLOTS = 2**18
"""Room at the start, if the budget allows. Pages cost nothing until used, but copying does."""
SLOTS_PER_OPEN_NODE = 64
"""Or this many times φ. On the benchmark sets a run ends with up to about 40 φ nodes."""
LOG_CHANGES = 2**15
"""The log is emptied at about this length, while it is still in the second-level cache."""
FEW_ENTRIES = 128
"""A queue this short is just a heap: a pass of its radix sort would cost more in counters."""
MAX_PROBES = 32
"""Each probe lengthens every block by half a cache line, and rules out less than the last."""


class AStar:
    def __init__(
        self, prepared: Prepared, settings: Settings, budget: Budget, record: bool = False
    ) -> None:
        self.prepared, self.settings, self.run, self.budget = prepared, settings, budget.run, budget
        tables = prepared.tables
        l1 = prepared.label_pairs[0]
        l2 = l1 if settings.labeling == "l1" else prepared.label_pairs[-1]
        # Start with at most an eighth of the budget. A slot takes its state and about 200 bytes.
        wanted = max(FIRST_SLOTS, SLOTS_PER_OPEN_NODE * min(settings.phi or 0, FIRST_SLOTS))
        slots = min(wanted, budget.left // 8 // (2 * tables.stride + 200)) + 1
        blocks, probes = slots // LANES + 1, _probes(tables.strings, l1)

        def queue() -> Queue:
            arrays = {name: budget.empty(2, Entry.dtype) for name in ("run", "heap", "rest")}
            return Queue(floor=LOWEST, few=FEW_ENTRIES, starts=np.zeros(DIGITS, np.int32), **arrays)

        self.search = SearchState(
            tables=tables,
            workspace=prepared.workspaces[0],
            phi=settings.phi or 0,
            k=settings.k if settings.labeling == "dynamic" else 0,
            complete=settings.complete,
            dominance=settings.dominance,
            absorption=settings.absorbs,
            label_strings=np.array([*l1, *l2], np.uint16),
            recording=record,
            nodes=budget.empty(slots, Node.dtype),
            states=budget.empty((slots, tables.stride), np.uint16),
            free_slot=NONE,
            heads=budget.empty(8 * slots, np.int32),
            arc_letters=budget.empty(8 * slots, np.uint16),
            by_state=new_index(1, budget),
            collectors=new_index(1, budget),
            expanded=AbsorptionIndex(
                first_blocks=new_index(1, budget),
                rows=len(probes),
                probes=probes,
                probes_suffice=len(probes) - 1 >= tables.strings - 2,
                cells=budget.empty((blocks, len(probes) * LANES), np.uint16),
                members=budget.empty((blocks, LANES), np.int32),
                chains=budget.empty(blocks, ChainEntry.dtype),
            ),
            open=queue(),
            waiting=queue(),
            widths=np.zeros(max(prepared.instance.lengths) + 1, np.int32),
            candidates=np.zeros(tables.letters, np.int32),
            likely_collectors=np.zeros(2 * LOOKAHEAD, np.int32),
            fresh=np.zeros(tables.letters + 1, np.int32),
            tags=np.zeros(tables.letters, np.uint32),
            upper_bound=tables.root_bound,
            target_depth=NONE,
            target_length=NONE,
            slot_limit=NONE,
        )
        self.output = Output(self.search, prepared, l1 if l2 == l1 else l1 + l2, budget)
        if record:
            changes = min(slots, LOG_CHANGES)
            # At worst each child of an expansion is reopened, and each of its own arcs is noted.
            self._most_changes = (tables.letters + 4) ** 2
            self.recorder = Recorder(
                prepared, budget, changes + self._most_changes, changes + 8, merges_remove=True
            )
            self.search.history = History(
                log=self.recorder.log,
                notes=budget.empty(slots, NodeNote.dtype),
                ahead=budget.empty(slots + self._most_changes, AheadArc.dtype),
                fates=budget.empty(2 * slots, Fate.dtype),
                first_heads=budget.empty(8 * slots, np.int32),
                selections=budget.empty(slots, Selection.dtype),
                start=NONE,
                watched=NONE,
                change_limit=changes,
            )

    def compile(
        self, expansions: int | None = None, enough: Callable[[], bool] = lambda: False
    ) -> None:
        """Run to the end, to that many expansions, or to a slice after which it is `enough`."""
        search, tables, counts = self.search, self.prepared.tables, self.run.counts
        search.stop_before_end = expansions is not None
        search.last_expansion = MAX_ITEMS if expansions is None else expansions
        try:
            while True:
                search.work_left = 1 + 4 * SLICE // (tables.stride + tables.letters + 256)
                outcome = advance(search)
                self._count()
                if search.recording:
                    note_pause(search)
                if enough() or outcome == FINISHED:
                    break
                self.run.check()
                if outcome == FULL:
                    self._make_room()
                if search.recording:
                    self._make_room_to_record()
            if self.settings.complete:
                counts.longest_path = search.target_depth
        finally:
            counts.widths = tuple(np.trim_zeros(search.widths, "b").tolist()) or (1,)

    def _count(self) -> None:
        search, counts = self.search, self.run.counts
        counts.upper_bound = search.upper_bound
        counts.target_length = None if search.target_length == NONE else search.target_length
        counts.nodes = search.by_state.size + (search.target_depth != NONE)
        counts.arcs = search.arcs + search.dead_ends
        counts.expansions, counts.reexpansions = search.expansions, search.reexpansions
        counts.merges, counts.absorptions = search.merges, search.absorptions
        self.run.open_nodes = search.open_size

    def _make_room(self) -> None:
        """Grow whatever one more iteration could overflow, and tell the kernel the new limits."""
        search, budget = self.search, self.budget
        expanded, letters = search.expanded, search.tables.letters
        slots, arcs, blocks = search.slots + letters, search.arcs + letters, expanded.blocks + 1
        if blocks * LANES > MAX_ITEMS // 2:
            raise Stopped("memory_limit")
        budget.grow(search, "states nodes", slots)
        # An iteration opens at most a node for each letter; a merge that opens one closes two.
        most_open = search.open_size + letters
        for queue in (search.open, search.waiting) if search.phi else (search.open,):
            budget.grow(queue, "run heap rest", STALE_FACTOR * most_open + 2)
        budget.grow(search, "heads arc_letters", arcs)
        budget.grow(expanded, "cells members chains", blocks)
        search.by_state = grown_index(search.by_state, slots, budget)
        expanded.first_blocks = grown_index(expanded.first_blocks, blocks, budget)
        search.slot_limit = min(len(search.nodes), index_room(search.by_state)) - letters
        search.arc_limit = len(search.heads) - letters
        search.open_limit = (len(search.open.run) - 2) // STALE_FACTOR - letters
        if search.phi:
            search.collectors = grown_index(search.collectors, most_open, budget)
            search.open_limit = min(search.open_limit, index_room(search.collectors) - letters)
        search.block_limit = min(len(expanded.chains), index_room(expanded.first_blocks)) - 1

    def _make_room_to_record(self) -> None:
        search, history, budget = self.search, self.search.history, self.budget
        self.recorder.sum_log()
        changes = len(self.recorder.log.changes)
        budget.grow(history, "notes", len(search.nodes))
        budget.grow(history, "first_heads", len(search.heads))
        budget.grow(history, "selections", history.selection_count + changes)
        budget.grow(history, "fates", search.created + changes)
        budget.grow(history, "ahead", history.ahead_count + self._most_changes)
        history.ahead_limit = len(history.ahead) - self._most_changes


def _probes(strings: int, l1: tuple[int, int]) -> np.ndarray:
    """A string for each row of a block. Those of L1 are equal along a chain, so tell nothing."""
    others = [i for i in range(strings) if i not in l1] or [0]
    rows = 1 + min(round_up(len(others), ROWS_AT_ONCE), MAX_PROBES)
    return np.array([others[(row - 1) % len(others)] for row in range(rows)], np.uint16)
