"""Making and keeping the guides for one sweep: pairs guide triples, and triples guide the rest."""

import math
from itertools import combinations

import numpy as np

from lcsviz.solver.kernels.guides import AXES, BOX_FIELDS, DEPTH, GRID, MOST_STRINGS, Guides
from lcsviz.solver.subsets import Pairs
from lcsviz.solver.sweep import MOST_CELLS, Store, Sweep, Task
from lcsviz.solver.text import Subset

MOST_COVERED = 12  # strings of a subset that guides are made from
MOST_GUIDES = 48


class Shelf:
    def __init__(self, pairs: Pairs, memory: int) -> None:
        self.pairs, self.text, self.board = pairs, pairs.text, pairs.board
        self.sweep_memory = memory // 4
        self.cells = np.empty(memory * 5 // 16, np.uint16)
        self.boxes = np.empty((memory // 8 // (8 * BOX_FIELDS), BOX_FIELDS), np.int64)
        self.used_cells = self.used_boxes = 0
        self.short_of_memory = False
        """Whether memory has forced a guide's floor up."""
        self.rows: dict[tuple[Subset, bool], list[int]] = {}
        """For each guide's strings and direction, the start of its row in Guides."""

    @property
    def bytes_used(self) -> int:
        return self.cells[: self.used_cells].nbytes + self.boxes[: self.used_boxes].nbytes

    def stock(self, task: Task, size: int, enough: float = math.inf) -> int:
        """Make guides of `size` strings for a task, until its deadline. Returns their floor.

        After the time `enough` it goes on only until it has as many as the task has strings.
        """
        control = self.board.control
        parts = self._parts(task.subset, size)
        threshold = task.threshold
        for made, part in enumerate(parts):
            if made >= len(task.subset) and control.seconds > enough:
                break
            if (part, not task.backward) not in self.rows:
                left = task.deadline - control.seconds
                share = 1 / min(len(parts), 3)
                times = control.seconds + share * left, (1 - share) * left if share < 1 else 0.0
                wanted = Task(part, not task.backward, threshold, task.ceiling, *times)
                floor = self._make(wanted, len(parts))
                if floor is None:
                    break
                threshold = floor
        return threshold

    def guides(self, task: Task) -> Guides:
        """Every guide that can prune the task and is not part of a larger one, tightest first."""
        axis_of = {index: axis for axis, index in enumerate(task.subset)}
        usable = [
            part
            for part, backward in self.rows
            if backward != task.backward and all(index in axis_of for index in part)
        ]
        implied = {
            inner
            for part in usable
            for size in range(2, len(part))
            for inner in combinations(part, size)
        }
        rows = [
            self.rows[part, not task.backward]
            + [axis_of[index] for index in part]
            + [0] * (MOST_STRINGS - len(part))
            for part in usable
            if part not in implied
        ]
        rows.sort(key=lambda row: row[DEPTH])
        table = np.array(rows, np.int64).reshape(-1, AXES + MOST_STRINGS)
        return Guides(table, self.boxes, self.cells)

    def _parts(self, subset: Subset, size: int) -> list[Subset]:
        """Parts with little in common, in an order that soon takes in every string."""
        covered = (
            subset if len(subset) <= MOST_STRINGS else self.pairs.hardest(subset, MOST_COVERED)
        )
        parts = sorted(combinations(covered, size), key=self.pairs.total)
        uses = dict.fromkeys(covered, 0)
        chosen: list[Subset] = []
        while parts and len(chosen) < MOST_GUIDES:
            chosen.append(min(parts, key=lambda part: sum(uses[index] for index in part)))
            parts.remove(chosen[-1])
            for index in chosen[-1]:
                uses[index] += 1
        return chosen

    def _make(self, task: Task, siblings: int) -> int | None:
        if len(task.subset) > 2:
            middle = (self.board.control.seconds + task.deadline) / 2
            floor = self.stock(task._replace(deadline=middle), len(task.subset) - 1)
            task = task._replace(threshold=floor)
        fair_cells = len(self.cells) // min(siblings + 1, 8) // max(task.threshold, 1)
        store = Store(
            self.cells[self.used_cells :],
            self.boxes[self.used_boxes :],
            min(MOST_CELLS, 3 * fair_cells),
        )
        sweep = Sweep(self.text, self.board, task, self.sweep_memory)
        if len(store.boxes) == 0 or not sweep.run(self.guides(task), store):
            return None
        self.short_of_memory |= sweep.short_of_memory
        floor, depth, _, cells = sweep.stand
        starts = store.boxes[: depth * len(self.text.letters), GRID]
        starts[starts >= 0] += self.used_cells
        self.rows[task.subset, task.backward] = [self.used_boxes, depth, floor, len(task.subset)]
        self.used_cells += cells
        self.used_boxes += len(starts)
        return floor
