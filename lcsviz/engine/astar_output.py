"""Read a diagram, its longest path or a snapshot off A*C's arrays."""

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

    def diagram(self, run: EngineRun) -> Diagram:
        search, strings, arcs = self.search, self.search.tables.strings, self.budget.run.counts.arcs
        self.budget.drop(search.tables, "after")
        self.budget.drop(search.expanded, "cells members")
        self.budget.take(search.slots * (2 * strings + 40 + 12 * search.recording) + 13 * arcs)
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
            times=np.empty((3, count * search.recording), np.int32),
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
            times=NodeTimes(*listing.times) if search.recording else None,
            **{name: getattr(listing, name) for name in arrays},
        )

    def longest_path(self) -> LongestPath:
        search, history = self.search, self.search.history
        depths, last = (
            history.selections["depth"][: history.selection_count],
            history.target_selection,
        )
        if search.target_depth == NONE and len(depths):
            last = int(depths.argmax())
        length = int(depths[last]) if len(depths) else 0
        path = Path(nodes=np.zeros(length + 1, np.int32), arcs=np.zeros(length, np.int32))
        if length:
            trace_back(search, path, last)
        numbers = self.nodes["number"][path.nodes].astype(np.int32)
        merges = []
        letter_codes = search.arc_letters[path.arcs]
        first_heads = np.where(
            letter_codes >= ABSORBED, numbers[1:], history.first_heads[path.arcs]
        )
        for step, number in enumerate(first_heads.tolist(), 1):
            while number != numbers[step]:
                heir, time, letters = history.fates[number].item()
                merges.append((step, time, number, heir, letters))
                number = heir
        merges.sort(key=lambda merge: -merge[-1])
        return LongestPath(
            numbers=numbers,
            states=search.states[path.nodes, : search.tables.strings],
            letters=self.prepared.alphabet_codes[letter_codes & ABSORBED - 1],
            expanded_at=history.notes["expanded_at"][path.nodes]
            if len(depths)
            else np.array([NONE]),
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
