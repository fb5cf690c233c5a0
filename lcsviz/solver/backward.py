"""The backward tables of one search. Those of pairs prune triples, and those prune the rest."""

import math
from itertools import combinations

import numpy as np

from lcsviz.solver.encoded import Subset
from lcsviz.solver.kernels.backward import (
    AXES,
    BOX_FIELDS,
    DEPTH,
    GRID,
    MOST_STRINGS,
    BackwardTables,
)
from lcsviz.solver.layered import MOST_CELLS, LayeredSearch, Query, TableStore
from lcsviz.solver.subsets import PairLengths


class BackwardTableCache:
    def __init__(self, pairs: PairLengths, memory: int) -> None:
        self.pairs, self.strings, self.bounds = pairs, pairs.strings, pairs.bounds
        self.search_memory = memory // 4  # five eighths are for grids, and one for their boxes
        self.cells = np.empty(memory * 5 // 16, np.uint16)
        self.boxes = np.empty((memory // 8 // (8 * BOX_FIELDS), BOX_FIELDS), np.int64)
        self.used_cells = self.used_boxes = 0
        self.short_of_memory = False
        """Whether memory has forced a table's floor up."""
        self.rows: dict[tuple[Subset, bool], list[int]] = {}
        """For each table's strings and direction, the start of its row in BackwardTables."""

    @property
    def bytes_used(self) -> int:
        return self.cells[: self.used_cells].nbytes + self.boxes[: self.used_boxes].nbytes

    def build(self, query: Query, size: int, enough: float = math.inf) -> int:
        """Make tables of `size` strings for a query, until its deadline. Returns their floor.

        After the time `enough` it goes on only until it has as many as the query has strings.
        """
        control = self.bounds.control
        parts = self._parts(query.subset, size)
        threshold = query.threshold
        for made, part in enumerate(parts):
            if made >= len(query.subset) and control.seconds > enough:
                break
            if (part, not query.backward) not in self.rows:
                left = query.deadline - control.seconds
                share = 1 / min(len(parts), 3)
                times = control.seconds + share * left, (1 - share) * left if share < 1 else 0.0
                wanted = Query(part, not query.backward, threshold, query.ceiling, *times)
                floor = self._make(wanted, len(parts))
                if floor is None:
                    break
                threshold = floor
        return threshold

    def tables(self, query: Query) -> BackwardTables:
        """Every table that can prune the query and is not part of a larger one, tightest first."""
        axis_of = {index: axis for axis, index in enumerate(query.subset)}
        usable = [
            part
            for part, backward in self.rows
            if backward != query.backward and all(index in axis_of for index in part)
        ]
        implied = {
            inner
            for part in usable
            for size in range(2, len(part))
            for inner in combinations(part, size)
        }
        rows = [
            self.rows[part, not query.backward]
            + [axis_of[index] for index in part]
            + [0] * (MOST_STRINGS - len(part))
            for part in usable
            if part not in implied
        ]
        rows.sort(key=lambda row: row[DEPTH])
        table = np.array(rows, np.int64).reshape(-1, AXES + MOST_STRINGS)
        return BackwardTables(table, self.boxes, self.cells)

    def _parts(self, subset: Subset, size: int) -> list[Subset]:
        """Parts with little in common, in an order that soon takes in every string."""
        parameters, covered = self.bounds.parameters, subset
        if len(subset) > MOST_STRINGS:
            covered = self.pairs.hardest(subset, parameters.most_covered)
        parts = sorted(combinations(covered, size), key=self.pairs.total)
        uses = dict.fromkeys(covered, 0)
        chosen: list[Subset] = []
        while parts and len(chosen) < parameters.most_tables:
            chosen.append(min(parts, key=lambda part: sum(uses[index] for index in part)))
            parts.remove(chosen[-1])
            for index in chosen[-1]:
                uses[index] += 1
        return chosen

    def _make(self, query: Query, siblings: int) -> int | None:
        if len(query.subset) > 2:
            middle = (self.bounds.control.seconds + query.deadline) / 2
            floor = self.build(query._replace(deadline=middle), len(query.subset) - 1)
            query = query._replace(threshold=floor)
        fair_cells = len(self.cells) // min(siblings + 1, 8) // max(query.threshold, 1)
        store = TableStore(
            self.cells[self.used_cells :],
            self.boxes[self.used_boxes :],
            min(MOST_CELLS, 3 * fair_cells),
        )
        search = LayeredSearch(self.strings, self.bounds, query, self.search_memory)
        if len(store.boxes) == 0 or not search.run(self.tables(query), store):
            return None
        self.short_of_memory |= search.short_of_memory
        floor, depth, _, cells = search.state
        starts = store.boxes[: depth * len(self.strings.letters), GRID]
        starts[starts >= 0] += self.used_cells
        self.rows[query.subset, query.backward] = [self.used_boxes, depth, floor, len(query.subset)]
        self.used_cells += cells
        self.used_boxes += len(starts)
        return floor
