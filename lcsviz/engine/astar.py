"""Drive A*C's kernel: give it room and fuel, and read off its result."""

import numpy as np

from lcsviz.engine.budget import MAX_ITEMS, Budget
from lcsviz.engine.kernels.astar import FINISHED, FULL, advance
from lcsviz.engine.kernels.heap import Heap
from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.layout import round_up
from lcsviz.engine.kernels.nodes import DEAD, Listing, Node, Search, list_arcs
from lcsviz.engine.kernels.shelves import ROWS_AT_ONCE, Link, Shelves
from lcsviz.engine.run import Run
from lcsviz.engine.tables import SLICE, Prepared, grown_index, index_room, new_index
from lcsviz.model.diagram import Diagram
from lcsviz.model.settings import Settings
from lcsviz.native.encoding import LANES
from lcsviz.native.stop import Stopped

FIRST_SLOTS = 2**18
"""Room at the start, if the budget allows. Pages cost nothing until used, but copying does."""
MAX_BLOCK_ROWS = 32


class AStar:
    def __init__(self, prepared: Prepared, settings: Settings, run: Run, budget: Budget) -> None:
        self.prepared, self.settings, self.run, self.budget = prepared, settings, run, budget
        tables = prepared.tables
        l1 = prepared.label_pairs[0]
        l2 = l1 if settings.labeling == "l1" else prepared.label_pairs[-1]
        room = budget.left // 8 // (2 * tables.stride + 200)
        slots = min(FIRST_SLOTS, room) + 1
        blocks, probes = slots // LANES + 1, _probes(tables.strings, l1)

        def heap() -> Heap:
            nodes, places = budget.empty(slots, np.int32), budget.empty(slots, np.int32)
            return Heap(keys=budget.empty(slots, np.int64), nodes=nodes, places=places)

        self.search = Search(
            tables=tables,
            scratch=prepared.scratches[0],
            phi=settings.phi or MAX_ITEMS,
            patience=settings.k if settings.labeling == "dynamic" else 0,
            complete=settings.complete,
            dominance=settings.dominance,
            absorption=settings.absorbs,
            label_strings=np.array([*l1, *l2], np.uint16),
            nodes=budget.empty(slots, Node.dtype),
            states=budget.empty((slots, tables.stride), np.uint16),
            free_slot=NONE,
            heads=budget.empty(8 * slots, np.int32),
            arc_letters=budget.empty(8 * slots, np.uint16),
            by_state=new_index(1, budget),
            collectors=new_index(1, budget),
            shelves=Shelves(
                first_blocks=new_index(1, budget),
                rows=len(probes),
                probes=probes,
                cells=budget.empty((blocks, len(probes) * LANES), np.uint16),
                members=budget.empty((blocks, LANES), np.int32),
                links=budget.empty(blocks, Link.dtype),
            ),
            open=heap(),
            waiting=heap(),
            widths=np.zeros(max(prepared.instance.lengths) + 1, np.int32),
            shelf_starts=np.zeros(tables.letters, np.int32),
            tags=np.zeros(tables.letters, np.uint32),
            upper_bound=run.tally.root_bound,
            target_depth=NONE,
            target_length=NONE,
            slot_limit=NONE,
        )

    def compile(self) -> None:
        search, tables = self.search, self.prepared.tables
        fuel = 1 + 2 * SLICE // (tables.stride + tables.letters + 256)
        try:
            while True:
                search.fuel = fuel
                outcome = advance(search)
                self._count()
                if outcome == FINISHED:
                    break
                self.run.check()
                if outcome == FULL:
                    self._make_room()
            if self.settings.complete:
                self.run.tally.longest_path = search.target_depth
        finally:
            self.run.tally.widths = tuple(np.trim_zeros(search.widths, "b").tolist()) or (1,)

    def _count(self) -> None:
        search, tally = self.search, self.run.tally
        tally.upper_bound = search.upper_bound
        tally.target_length = None if search.target_length == NONE else search.target_length
        tally.nodes = search.by_state.size + (search.target_depth != NONE)
        tally.arcs = search.arcs + search.dead_ends
        tally.expansions, tally.reexpansions = search.expansions, search.reexpansions
        tally.merges, tally.absorptions = search.merges, search.absorptions
        self.run.open_nodes = search.open.size

    def _make_room(self) -> None:
        """Grow whatever one more iteration could overflow, and tell the kernel the new limits."""
        search, run, budget = self.search, self.run, self.budget
        shelves, letters = search.shelves, search.tables.letters
        slots, arcs, blocks = search.slots + letters, search.arcs + letters, shelves.blocks + 1
        if blocks * LANES > MAX_ITEMS // 2:
            raise Stopped("memory_limit")
        for owner, names, rows in (
            (search, ("states", "nodes"), slots),
            (search.open, ("keys", "nodes", "places"), slots),
            (search.waiting, ("keys", "nodes", "places"), slots),
            (search, ("heads", "arc_letters"), arcs),
            (shelves, ("cells", "members", "links"), blocks),
        ):
            for name in names:
                setattr(owner, name, budget.grown(getattr(owner, name), rows))
        search.by_state = grown_index(search.by_state, slots, run, budget)
        search.collectors = grown_index(search.collectors, search.open.size + letters, run, budget)
        shelves.first_blocks = grown_index(shelves.first_blocks, blocks, run, budget)
        search.slot_limit = min(len(search.nodes), index_room(search.by_state)) - letters
        search.arc_limit = len(search.heads) - letters
        search.open_limit = index_room(search.collectors) - letters
        search.block_limit = min(len(shelves.links), index_room(shelves.first_blocks)) - 1

    def diagram_bytes(self) -> int:
        """What `diagram` will allocate."""
        search = self.search
        return search.slots * (2 * search.tables.strings + 32) + 12 * self.run.tally.arcs

    def diagram(self, run: Run) -> Diagram:
        """Write the diagram out in order of creation, under the limits of `run`."""
        search, strings = self.search, self.prepared.tables.strings
        nodes = search.nodes[: search.slots]
        alive = np.flatnonzero(nodes["role"] != DEAD)
        order = (np.sort(nodes["age"][alive].astype(np.int64) << 31 | alive) & MAX_ITEMS).astype(
            np.int32
        )
        listing = Listing(
            order=order,
            numbers=np.empty(search.slots, np.int32),
            target=len(order),
            alphabet_codes=self.prepared.alphabet_codes,
            arcs=np.empty((self.run.tally.arcs, 3), np.int32),
        )
        states, depths = np.empty((len(order), strings), np.uint16), np.empty(len(order), np.int32)

        def list_nodes(first: int, last: int) -> None:
            slots = order[first:last]
            listing.numbers[slots] = np.arange(first, last)
            states[first:last] = search.states[slots, :strings]
            depths[first:last] = nodes["depth"][slots]

        step = 1 + SLICE // self.prepared.expansion_steps
        run.in_slices(list_nodes, len(order), step)
        run.in_slices(lambda i, j: list_arcs(search, listing, i, j), len(order), step)
        return Diagram(self.prepared.instance.alphabet, states, depths, listing.arcs)


def _probes(strings: int, l1: tuple[int, int]) -> np.ndarray:
    """A string for each row of a block. Those of L1 are equal along a shelf, so tell nothing."""
    others = [i for i in range(strings) if i not in l1] or [0]
    rows = min(round_up(len(others), ROWS_AT_ONCE), MAX_BLOCK_ROWS)
    return np.array([others[(row - 1) % len(others)] for row in range(rows)], np.uint16)
