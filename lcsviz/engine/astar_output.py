"""Read a diagram, its longest path or a snapshot off A*C's arrays."""

from functools import cached_property

import numpy as np

from lcsviz.engine.budget import MAX_ITEMS, Budget
from lcsviz.engine.kernels.index import NONE
from lcsviz.engine.kernels.listing import Listing, Path, list_arcs, list_nodes, trace_back
from lcsviz.engine.kernels.search import ABSORBED, COLLECTOR, DEAD, SearchState
from lcsviz.engine.run import EngineRun
from lcsviz.engine.tables import SLICE, Prepared
from lcsviz.model.diagram import Diagram, NodeTimes
from lcsviz.model.run_map import MERGE_COLUMNS, LongestPath


class Output:
    """For use once the search has stopped for good."""

    def __init__(
        self, search: SearchState, prepared: Prepared, label_strings: tuple, budget: Budget
    ) -> None:
        self.search, self.prepared, self.budget = search, prepared, budget
        self.label_strings = label_strings

    @property
    def nodes(self) -> np.ndarray:
        return self.search.nodes[: self.search.slots]

    @cached_property
    def moments(self) -> np.ndarray:
        log = self.search.history.log
        return log.moments[: log.moment_count]

    def diagram(self, run: EngineRun) -> Diagram:
        search, strings, arcs = self.search, self.search.tables.strings, self.budget.run.counts.arcs
        self.budget.take(search.slots * (2 * strings + 40 + 24 * search.recording) + 13 * arcs)
        alive = np.flatnonzero(self.nodes["role"] != DEAD)
        keys = np.sort(self.nodes["number"][alive].astype(np.int64) << 31 | alive)
        count, numbers = len(keys), (keys >> 31).astype(np.int32)
        self.listing = listing = Listing(
            order=(keys & MAX_ITEMS).astype(np.int32),
            rows=np.empty(search.slots, np.int32),
            target=count,
            alphabet_codes=self.prepared.alphabet_codes,
            states=np.empty((count, strings), np.uint16),
            depths=np.empty(count, np.int32),
            bounds=np.empty(count, np.uint16),
            expanded=np.empty(count, bool),
            merged=np.empty(count, bool),
            arcs=np.empty((arcs, 3), np.int32),
            absorbed=np.empty(arcs, bool),
        )
        step = 1 + SLICE // self.prepared.expansion_steps
        run.in_slices(lambda i, j: list_nodes(search, listing, i, j), count, step)
        run.in_slices(lambda i, j: list_arcs(search, listing, i, j), count, step)
        arrays = ("states", "depths", "bounds", "expanded", "merged", "arcs")
        return Diagram(
            alphabet=self.prepared.instance.alphabet,
            numbers=numbers,
            label_strings=self.label_strings,
            delta=1 << search.delta_bits,
            times=self._times(numbers, listing.order) if search.recording else None,
            **{name: getattr(listing, name) for name in arrays},
        )

    def _times(self, numbers: np.ndarray, slots: np.ndarray) -> NodeTimes:
        births = np.diff(self.moments["created"].astype(np.int32), prepend=np.int32(0))
        return NodeTimes(
            born=self.moments["expansions"].repeat(births).take(numbers),
            expanded_at=self._expansion_times.take(slots),
            merged_at=self.search.history.notes["merged_at"][slots],
        )

    @cached_property
    def _expansion_times(self) -> np.ndarray:
        """By slot. An expanded node never leaves its own."""
        times = np.full(self.search.slots, NONE, np.int32)
        counts = self.moments["expansions"]
        slots = self.moments["node"][1:][counts[1:] > counts[:-1]]
        times[slots] = np.arange(1, len(slots) + 1, dtype=np.int32)
        return times

    def longest_path(self) -> LongestPath:
        search, history, depths = self.search, self.search.history, self.moments["depth"]
        last = history.target_moment or int(depths.argmax())
        length = int(depths[last])
        path = Path(nodes=np.zeros(length + 1, np.int32), arcs=np.zeros(length, np.int32))
        if length:
            trace_back(search, path, last)
        numbers = self.nodes["number"][path.nodes].astype(np.int32)
        merges = []
        for step, number in enumerate(history.first_heads[path.arcs].tolist(), 1):
            while number != numbers[step]:
                heir, time, letters = history.fates[number].item()
                merges.append((step, time, number, heir, letters))
                number = heir
        merges.sort(key=lambda merge: -merge[-1])
        return LongestPath(
            numbers=numbers,
            states=search.states[path.nodes, : search.tables.strings],
            letters=self.prepared.alphabet_codes[search.arc_letters[path.arcs] & ABSORBED - 1],
            expanded_at=self._expansion_times[path.nodes],
            merges=np.array(merges, np.int64).reshape(-1, len(MERGE_COLUMNS)),
            reaches_target=search.target_depth != NONE,
        )

    def snapshot_fields(self) -> dict:
        """What only A*C can tell of a Snapshot."""
        search, diagram = self.search, self.diagram(self.budget.run)
        slots = np.flatnonzero(self.nodes["is_open"])
        rows = np.sort(self.listing.rows[slots])  # older nodes first, which settles ties
        depths = diagram.depths[rows]
        heirs = search.history.fates["heir"][: search.created].copy()
        heirs[diagram.numbers] = NONE
        return {
            "diagram": diagram,
            "open": rows[np.lexsort((-depths, -depths - diagram.bounds[rows]))],
            "collectors": np.sort(self.listing.rows[slots[self.nodes["role"][slots] == COLLECTOR]]),
            "absorbed": self.listing.absorbed,
            "heirs": heirs,
            "z_target": search.target_depth,
            "target_length": self.budget.run.counts.target_length,
            "failures": search.failures,
        }
