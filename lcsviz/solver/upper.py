"""The upper bound: exact searches of ever larger subsets, and now and then of all the strings.

The clock decides only which search runs and when it gives up. A search that gives up posts nothing.
"""

import time
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from lcsviz.solver.backward import BackwardTableCache
from lcsviz.solver.bounds import EXACT_SEARCH
from lcsviz.solver.encoded import Subset
from lcsviz.solver.layered import SLICE_SECONDS, LayeredSearch, Query
from lcsviz.solver.subsets import SubsetSelector


class Ending(Enum):
    SOLVED = auto()
    SHORT_OF_TIME = auto()
    SHORT_OF_MEMORY = auto()


class Cost(NamedTuple):
    """The seconds that a subset takes."""

    tables: float
    search: float

    @property
    def total(self) -> float:
        return self.tables + self.search


class SubsetProver:
    def __init__(self, selector: SubsetSelector, memory: int, share: float) -> None:
        """`share` is the part of the time left that one search may take."""
        self.selector, self.memory, self.share = selector, memory, share
        self.pairs, self.strings, self.bounds = (
            selector.pairs,
            selector.pairs.strings,
            selector.bounds,
        )
        self.control, self.parameters = self.bounds.control, self.bounds.parameters
        self.solved_size, self.solved_cost = 0, Cost(0, 0)
        """Of the last subset that was solved."""

    def steps(self) -> Iterator[None]:
        """Yield between searches. Ends when memory allows nothing more.

        Subsets grow while the next size may fit the time left; its cost is a guess, so it is tried
        up to twice that. A search that runs short is tried again with four times the seconds, so
        that a run with no time limit, or one cancelled early, still has good bounds on the way.
        """
        self.pairs.row(next(self.pairs.seeds()))
        count = len(self.strings.indices)
        size, patience, end = min(3, count), 2.0, Ending.SHORT_OF_TIME
        while self._next_cost().total < 2 * self._left():
            yield
            seconds = self._allowance(max(patience, 5 * self.control.seconds))
            is_last_try = seconds >= self._left()
            end = self._solve_size(size, seconds)
            if end is Ending.SOLVED and size < count:
                self._prove_if_near()
                size += max(1, size // 6)
                size = size if size <= len(self.pairs.pool) else count
            elif end is Ending.SHORT_OF_MEMORY or is_last_try:
                break
            else:
                patience = 4 * seconds
        yield from self._at_largest_size(end)

    def _at_largest_size(self, end: Ending) -> Iterator[None]:
        """No larger subset is in reach: try others of the last size, and the proof itself."""
        tried_with, idle = -1, 0
        while end is not Ending.SHORT_OF_MEMORY or idle < self.parameters.idle_rounds:
            yield
            before = self.bounds.lower, self.bounds.upper
            self._try_other_subset()
            if tried_with < self.bounds.lower and (idle or self._is_near()):
                tried_with, seconds = self.bounds.lower, self._allowance(5 * self.control.seconds)
                while self._prove(seconds / 2) is Ending.SHORT_OF_TIME and seconds < self._left():
                    seconds = self._allowance(4 * seconds)
            idle = idle + 1 if before == (self.bounds.lower, self.bounds.upper) else 0
            time.sleep(SLICE_SECONDS)
            self.bounds.check()

    def _next_cost(self) -> Cost:
        """What a subset with one more string is expected to take."""
        (tables, search), solved = self.parameters.cost_growth, self.solved_cost
        return Cost(tables * solved.tables, search * solved.search)

    def _left(self) -> float:
        return self.share * self.control.remaining

    def _allowance(self, seconds: float) -> float:
        """That many seconds; or all that are left, if too few would remain for a longer try."""
        return seconds if 6 * seconds < self._left() else self._left()

    def _solve_size(self, size: int, seconds: float) -> Ending:
        deadline = self.control.seconds + seconds
        expected = self._next_cost()
        subset = self._choose(size, min(expected.total, seconds))
        if self.selector.estimates[subset] >= self.bounds.upper and subset != self.strings.indices:
            return Ending.SOLVED
        return self._bound(subset, deadline, expected.search)

    def _choose(self, size: int, expected: float) -> Subset:
        """The best subset to be had for a small part of the seconds that solving it will take."""
        selector, subset, parameters = self.selector, self.strings.indices, self.parameters
        self.bounds.phase = f"choosing {size} strings"
        width = max(32, int(expected * parameters.estimate_states / self.bounds.upper))
        if size < len(subset):
            least = parameters.choosing_seconds * min(1, self.bounds.upper / parameters.short_bound)
            for _ in range(2):
                selector.improve(size, max(least, expected / 16))
            for _ in range(3):
                selector.estimate(subset := selector.best(size) or subset, width)
                if subset == selector.best(size):
                    break
        selector.estimate(subset, width)
        return subset

    def _try_other_subset(self) -> None:
        """Look harder for a subset of the size last solved, and solve it if it promises more."""
        if 0 < self.solved_size < len(self.strings.indices):
            cost = self.solved_cost
            subset = self._choose(self.solved_size, min(4 * cost.total, self._left()))
            if self.selector.estimates[subset] < self.bounds.upper and cost.total < self._left():
                seconds = min(self._left(), 4 * cost.total + 1)
                self._bound(subset, self.control.seconds + seconds, cost.search)

    def _bound(self, subset: Subset, deadline: float, expected: float) -> Ending:
        upper = self.bounds.upper
        threshold = min(max(self.selector.estimates[subset], self.bounds.lower) + 1, upper)
        return self._search(Query(subset, False, threshold, upper, deadline), expected)

    def _is_near(self) -> bool:
        lower, upper = self.bounds.lower, self.bounds.upper
        return min(lower, upper - lower) <= max(self.parameters.near, lower // 50)

    def _prove_if_near(self) -> None:
        if self.bounds.lower <= self.parameters.near and self.solved_size == 3:
            self._prove(min(self.parameters.tableless_seconds, self._left() / 8), with_tables=False)
        if self._is_near():
            self._prove(min(max(0.15, self.control.seconds / 2), self._left() / 8))

    def _prove(self, seconds: float, with_tables: bool = True) -> Ending:
        """Search all the strings for a longer subsequence than the best, or give up."""
        threshold, deadline = self.bounds.lower + 1, self.control.seconds + seconds
        query = Query(self.strings.indices, False, threshold, threshold, deadline)
        return self._search(query, seconds / 3 if with_tables else None)

    def _search(self, query: Query, expected: float | None) -> Ending:
        """Run a search and post its result. Given the seconds `expected`, make tables to suit."""
        bounds, subset, started = self.bounds, query.subset, self.control.seconds
        is_all = subset == self.strings.indices
        bounds.phase = f"searching {'all' if is_all else len(subset)} strings exactly"
        cache = BackwardTableCache(self.pairs, self.memory * 2 // 3)
        if expected is not None:
            query = query._replace(threshold=self._build_tables(cache, query, expected))
        built = self.control.seconds
        search = LayeredSearch(self.strings, bounds, query, self.memory - cache.bytes_used)
        if search.run(cache.tables(query), keep_layers=is_all):
            depth = search.state.depth
            self.selector.raise_estimate(subset, depth)
            is_exact = search.bound <= max(self.selector.estimates[subset], bounds.lower)
            source = "the exact LCS of" if is_exact else "a bound on the LCS of"
            bounds.offer_bound(search.bound, f"{source} {self.strings.describe(subset, bounds)}")
            if is_all and depth > bounds.lower:
                word = search.word()
                if word is None:  # a threshold as high as the depth will leave fewer states to keep
                    return (
                        Ending.SHORT_OF_TIME if depth > query.threshold else Ending.SHORT_OF_MEMORY
                    )
                bounds.offer_word(self.strings.spell(word), EXACT_SEARCH)
            bounds.check()
            if is_exact:
                cost = Cost(built - started, self.control.seconds - built)
                self.solved_size, self.solved_cost = len(subset), cost
                return Ending.SOLVED
        is_cramped = search.short_of_memory or cache.short_of_memory
        return Ending.SHORT_OF_MEMORY if is_cramped else Ending.SHORT_OF_TIME

    def _build_tables(self, cache: BackwardTableCache, query: Query, expected: float) -> int:
        """Make the query's tables, but no more than its search is worth. Returns their floor."""
        size, started = len(query.subset), self.control.seconds
        if size < 3:
            return query.threshold
        seconds = self.parameters.tables_time * (query.deadline - started)
        query = query._replace(deadline=started + seconds)
        floor = cache.build(query, min(3, size - 1), enough=started + max(expected, SLICE_SECONDS))
        now = self.control.seconds
        if size >= self.parameters.fours_from and min(expected, seconds) > 8 * (now - started):
            cache.build(
                Query(query.subset, False, floor, floor, now + min(expected, seconds) / 2), 4
            )
        return floor
