"""The upper bound: exact searches of ever larger subsets, and now and then of all the strings."""

import time
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from lcsviz.solver.shelf import Shelf
from lcsviz.solver.subsets import Scout
from lcsviz.solver.sweep import Sweep, Task
from lcsviz.solver.text import Subset

LEAST_SECONDS = 0.02
SHORT = 200
"""Below this bound, choosing a subset gets less than the least seconds, in proportion."""
BEAM_STATES_PER_SECOND = 60_000
"""Spent on a subset's estimate, for each second that solving it will take."""
GUIDE_SHARE = 0.5
QUADS_FROM = 6
"""Guides of four strings pay only in subsets of this many."""
NEAR = 20
"""A proof is tried early if the subsequence or the gap is no longer than this."""
UNGUIDED_SECONDS = 0.1
"""A short subsequence is often proved in less time than guides would take to make."""
POLISHING_ROUNDS = 3


class End(Enum):
    SOLVED = auto()
    SHORT_OF_TIME = auto()
    SHORT_OF_MEMORY = auto()


class Cost(NamedTuple):
    """The seconds that a subset takes."""

    guides: float
    sweep: float

    @property
    def total(self) -> float:
        return self.guides + self.sweep

    @property
    def with_one_more_string(self) -> "Cost":
        return Cost(2 * self.guides, 10 * self.sweep)


class Prover:
    def __init__(self, scout: Scout, memory: int, share: float) -> None:
        """`share` is the part of the time left that one sweep may take."""
        self.scout, self.memory, self.share = scout, memory, share
        self.pairs, self.text, self.board = scout.pairs, scout.pairs.text, scout.board
        self.control = self.board.control
        self.solved_size, self.solved_cost = 0, Cost(0, 0)
        """Of the last subset that was solved."""

    def steps(self) -> Iterator[None]:
        """Yield between sweeps. Ends when memory allows nothing more."""
        self.pairs.row(next(self.pairs.seeds()))
        count = len(self.text.everyone)
        size, patience, end = min(3, count), 2.0, End.SHORT_OF_TIME
        while self.solved_cost.with_one_more_string.total < 2 * self._left():
            yield
            seconds = self._allowance(max(patience, 5 * self.control.seconds))
            is_last_try = seconds >= self._left()
            end = self._solve_size(size, seconds)
            if end is End.SOLVED and size < count:
                self._prove_if_near()
                size += max(1, size // 6)
                size = size if size <= len(self.pairs.pool) else count
            elif end is End.SHORT_OF_MEMORY or is_last_try:
                break
            else:
                patience = 4 * seconds
        yield from self._endgame(end)

    def _endgame(self, end: End) -> Iterator[None]:
        """No larger subset is in reach: try others of the last size, and the proof itself."""
        tried_with, idle = -1, 0
        while end is not End.SHORT_OF_MEMORY or idle < POLISHING_ROUNDS:
            yield
            bounds = self.board.lower, self.board.upper
            self._polish()
            if tried_with < self.board.lower and (idle or self._is_near()):
                tried_with, seconds = self.board.lower, self._allowance(5 * self.control.seconds)
                while self._prove(seconds / 2) is End.SHORT_OF_TIME and seconds < self._left():
                    seconds = self._allowance(4 * seconds)
            idle = idle + 1 if bounds == (self.board.lower, self.board.upper) else 0
            time.sleep(LEAST_SECONDS)
            self.board.check()

    def _left(self) -> float:
        return self.share * self.control.remaining

    def _allowance(self, seconds: float) -> float:
        """That many seconds; or all that are left, if too few would remain for a longer try."""
        return seconds if 6 * seconds < self._left() else self._left()

    def _solve_size(self, size: int, seconds: float) -> End:
        deadline = self.control.seconds + seconds
        expected = self.solved_cost.with_one_more_string
        subset = self._choose(size, min(expected.total, seconds))
        if self.scout.estimates[subset] >= self.board.upper and subset != self.text.everyone:
            return End.SOLVED
        return self._bound(subset, deadline, expected.sweep)

    def _choose(self, size: int, expected: float) -> Subset:
        """The best subset to be had for a small part of the seconds that solving it will take."""
        scout, subset = self.scout, self.text.everyone
        self.board.phase = f"choosing {size} strings"
        width = max(32, int(expected * BEAM_STATES_PER_SECOND / self.board.upper))
        if size < len(subset):
            least = LEAST_SECONDS * min(1, self.board.upper / SHORT)
            for _ in range(2):
                scout.improve(size, max(least, expected / 16))
            for _ in range(3):
                scout.judge(subset := scout.best(size) or subset, width)
                if subset == scout.best(size):
                    break
        scout.judge(subset, width)
        return subset

    def _polish(self) -> None:
        """Look harder for a subset of the size last solved, and solve it if it promises more."""
        if 0 < self.solved_size < len(self.text.everyone):
            cost = self.solved_cost
            subset = self._choose(self.solved_size, min(4 * cost.total, self._left()))
            if self.scout.estimates[subset] < self.board.upper and cost.total < self._left():
                seconds = min(self._left(), 4 * cost.total + 1)
                self._bound(subset, self.control.seconds + seconds, cost.sweep)

    def _bound(self, subset: Subset, deadline: float, expected: float) -> End:
        upper = self.board.upper
        threshold = min(max(self.scout.estimates[subset], self.board.lower) + 1, upper)
        return self._sweep(Task(subset, False, threshold, upper, deadline), expected)

    def _is_near(self) -> bool:
        lower, upper = self.board.lower, self.board.upper
        return min(lower, upper - lower) <= max(NEAR, lower // 50)

    def _prove_if_near(self) -> None:
        if self.board.lower <= NEAR and self.solved_size == 3:
            self._prove(min(UNGUIDED_SECONDS, self._left() / 8), guided=False)
        if self._is_near():
            self._prove(min(max(0.15, self.control.seconds / 2), self._left() / 8))

    def _prove(self, seconds: float, guided: bool = True) -> End:
        """Search all the strings for a longer subsequence than the best, or give up."""
        threshold, deadline = self.board.lower + 1, self.control.seconds + seconds
        task = Task(self.text.everyone, False, threshold, threshold, deadline)
        return self._sweep(task, seconds / 3 if guided else None)

    def _sweep(self, task: Task, expected: float | None) -> End:
        """Run a sweep and post its result. Given the seconds `expected`, make guides to suit."""
        board, subset, started = self.board, task.subset, self.control.seconds
        is_everyone = subset == self.text.everyone
        board.phase = f"searching {'all' if is_everyone else len(subset)} strings exactly"
        shelf = Shelf(self.pairs, self.memory * 2 // 3)
        if expected is not None:
            task = task._replace(threshold=self._stock(shelf, task, expected))
        stocked = self.control.seconds
        sweep = Sweep(self.text, board, task, self.memory - shelf.bytes_used)
        if sweep.run(shelf.guides(task), keep_layers=is_everyone):
            depth = sweep.stand.depth
            self.scout.raise_estimate(subset, depth)
            is_exact = sweep.bound <= max(self.scout.estimates[subset], board.lower)
            source = "the exact LCS of" if is_exact else "a bound on the LCS of"
            board.offer_bound(sweep.bound, f"{source} {self.text.describe(subset, board)}")
            if is_everyone and depth > board.lower:
                word = sweep.word()
                if word is None:  # a threshold as high as the depth will leave fewer states to keep
                    return End.SHORT_OF_TIME if depth > task.threshold else End.SHORT_OF_MEMORY
                board.offer_word(self.text.spell(word))
            board.check()
            if is_exact:
                cost = Cost(stocked - started, self.control.seconds - stocked)
                self.solved_size, self.solved_cost = len(subset), cost
                return End.SOLVED
        is_cramped = sweep.short_of_memory or shelf.short_of_memory
        return End.SHORT_OF_MEMORY if is_cramped else End.SHORT_OF_TIME

    def _stock(self, shelf: Shelf, task: Task, expected: float) -> int:
        """Make the task's guides, but no more than its sweep is worth. Returns their floor."""
        size, started = len(task.subset), self.control.seconds
        if size < 3:
            return task.threshold
        seconds = GUIDE_SHARE * (task.deadline - started)
        task = task._replace(deadline=started + seconds)
        floor = shelf.stock(task, min(3, size - 1), enough=started + max(expected, LEAST_SECONDS))
        now = self.control.seconds
        if size >= QUADS_FROM and min(expected, seconds) > 8 * (now - started):
            shelf.stock(Task(task.subset, False, floor, floor, now + min(expected, seconds) / 2), 4)
        return floor
