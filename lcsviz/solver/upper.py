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
from lcsviz.solver.kernels.backward import MOST_STRINGS
from lcsviz.solver.layered import NO_TABLES, SLICE_SECONDS, LayeredSearch, Query
from lcsviz.solver.subsets import SubsetSelector
from lcsviz.solver.supersequences import Relaxation, Supersequences

TRIPLE = 3
"""The least subset that needs a search, and the usual size of a backward table's."""
SHARED = "aligning every string with the longest"
LEAST_SECONDS = 1.0
"""For another subset of a size already solved, however quick that was: their costs vary widely."""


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

        Subsets grow while the next size may fit the time left. A search that runs short of time is
        tried again with more.
        """
        self.pairs.row(next(self.pairs.seeds()))
        if self.bounds.alike:
            yield from self._search_alike()
        count, parameters = len(self.strings.indices), self.parameters
        size, least, end = min(TRIPLE, count), parameters.first_patience, Ending.SHORT_OF_TIME
        while self._next_cost().total < parameters.optimism * self._left():
            yield
            seconds = self._allowance(least)
            is_last_try = seconds >= self._left()
            end = self._solve_size(size, seconds)
            if end is Ending.SOLVED and size < count:
                self._prove_if_near()
                size += max(1, size // parameters.size_step)
                size = size if size <= len(self.pairs.pool) else count
            elif end is Ending.SHORT_OF_MEMORY or is_last_try:
                break
            else:
                least = parameters.retry * seconds
        yield from self._at_largest_size(end)

    def _search_alike(self) -> Iterator[None]:
        """Search all the strings, and failing that supersequences with ever more of their gaps.

        No tables are made. A triple of alike strings loses far fewer letters than all of them do,
        so its table prunes little more than the lengths.
        """
        bounds, parameters = self.bounds, self.parameters
        pool = tuple(self.strings.lengths.argsort()[: parameters.alike_pool].tolist())
        bounds.phase = "aligning the strings"
        supersequences = Supersequences(self.strings, pool, bounds)
        gaps = len(supersequences.gaps)
        if len(pool) == len(self.strings.indices):
            bounds.offer_word(self.strings.spell(supersequences.keeping(gaps).shared), SHARED)
            # A proof that fails posts nothing, so half the time is kept for the supersequences.
            self._prove(min(parameters.first_patience, self._left() / 2), with_tables=False)
        kept, more, surplus = 0, parameters.first_gaps, 0
        end = self.control.seconds + parameters.alike_time * self._left()
        while supersequences.promising and more and kept < gaps and self.control.seconds < end:
            yield
            relaxation = supersequences.keeping(kept + more)
            # Chance matches within gaps add to what is shared, and more gaps have more of them.
            estimate = len(relaxation.shared) + surplus
            if (bound := self._bound_relaxation(relaxation, estimate, end)) is None:
                more //= 2
            else:
                kept = more = kept + more
                is_too_low = bound > estimate  # otherwise it may have been too high
                surplus = bound - len(relaxation.shared) if is_too_low else surplus // 2
        if kept >= gaps:  # the bound may be the optimum, with its word still to be found
            self._prove(self._allowance(parameters.first_patience), with_tables=False)

    def _bound_relaxation(self, relaxation: Relaxation, estimate: int, end: float) -> int | None:
        """Search the supersequences. Returns their bound, or None if they were too hard."""
        bounds, (subset, strings, _) = self.bounds, relaxation
        if estimate >= bounds.upper:
            return estimate
        bounds.phase = f"searching supersequences of {len(subset)} strings"
        deadline = min(end, self.control.seconds + self._allowance(self.parameters.first_patience))
        query = Query(
            strings.indices, False, max(estimate, bounds.lower) + 1, bounds.upper, deadline
        )
        search = LayeredSearch(strings, bounds, query, self.memory)
        if not search.run(NO_TABLES):
            return None
        names = self.strings.describe(subset, bounds)
        bounds.offer_bound(search.bound, f"a bound on the LCS of supersequences of {names}")
        bounds.check()
        return search.bound if search.state.threshold == query.threshold else None

    def _at_largest_size(self, end: Ending) -> Iterator[None]:
        """No larger subset is in reach: try others of the last size, and the proof itself."""
        tried_with, idle = -1, 0
        while end is not Ending.SHORT_OF_MEMORY or idle < self.parameters.idle_rounds:
            yield
            before = self.bounds.lower, self.bounds.upper
            self._try_other_subset()
            if tried_with < self.bounds.lower and (idle or self._is_near()):
                tried_with, seconds = self.bounds.lower, self._allowance(0)
                # A proof that fails posts nothing, so half the time is kept for the subsets.
                while self._prove(seconds / 2) is Ending.SHORT_OF_TIME and seconds < self._left():
                    seconds = self._allowance(self.parameters.retry * seconds)
            idle = idle + 1 if before == (self.bounds.lower, self.bounds.upper) else 0
            time.sleep(SLICE_SECONDS)
            self.bounds.check()

    def _next_cost(self) -> Cost:
        """What a subset with one more string is expected to take."""
        (tables, search), solved = self.parameters.cost_growth, self.solved_cost
        return Cost(tables * solved.tables, search * solved.search)

    def _left(self) -> float:
        return self.share * self.control.remaining

    def _allowance(self, least: float) -> float:
        """The seconds for a search; all that are left, if too few would remain for a longer try."""
        seconds = max(least, self.parameters.patience * self.control.seconds)
        return seconds if self.parameters.last_try * seconds < self._left() else self._left()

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
        width = int(expected * parameters.estimate_states / self.bounds.upper)
        width = max(parameters.least_estimate_width, width)
        if size < len(subset):
            least = parameters.choosing_seconds * min(1, self.bounds.upper / parameters.short_bound)
            for _ in range(parameters.choosing_rounds):
                selector.improve(size, max(least, parameters.choosing_share * expected))
            for _ in range(parameters.final_estimates):
                selector.estimate(subset := selector.best(size) or subset, width)
                if subset == selector.best(size):
                    break
        selector.estimate(subset, width)
        return subset

    def _try_other_subset(self) -> None:
        """Look harder for a subset of the size last solved, and solve it if it promises more."""
        if 0 < self.solved_size < len(self.strings.indices):
            cost = self.solved_cost
            longer = self.parameters.retry * cost.total
            subset = self._choose(self.solved_size, min(longer, self._left()))
            if self.selector.estimates[subset] < self.bounds.upper and cost.total < self._left():
                seconds = min(self._left(), longer + LEAST_SECONDS)
                self._bound(subset, self.control.seconds + seconds, cost.search)

    def _bound(self, subset: Subset, deadline: float, expected: float) -> Ending:
        upper = self.bounds.upper
        threshold = min(max(self.selector.estimates[subset], self.bounds.lower) + 1, upper)
        return self._search(Query(subset, False, threshold, upper, deadline), expected)

    def _is_near(self) -> bool:
        lower, upper = self.bounds.lower, self.bounds.upper
        return min(lower, upper - lower) <= max(
            self.parameters.near, self.parameters.near_share * lower
        )

    def _prove_if_near(self) -> None:
        parameters = self.parameters
        if self.bounds.lower <= parameters.near and self.solved_size == TRIPLE:
            seconds = min(parameters.tableless_seconds, parameters.early_share * self._left())
            self._prove(seconds, with_tables=False)
        if self._is_near():
            seconds = max(parameters.early_seconds, self.control.seconds / 2)
            self._prove(min(seconds, parameters.early_share * self._left()))

    def _prove(self, seconds: float, with_tables: bool = True) -> Ending:
        """Search all the strings for a longer subsequence than the best, or give up."""
        threshold, deadline = self.bounds.lower + 1, self.control.seconds + seconds
        query = Query(self.strings.indices, False, threshold, threshold, deadline)
        return self._search(query, self.parameters.proof_tables * seconds if with_tables else None)

    def _search(self, query: Query, expected: float | None) -> Ending:
        """Run a search and post its result. Given the seconds `expected`, make tables to suit."""
        bounds, subset, started = self.bounds, query.subset, self.control.seconds
        is_all = subset == self.strings.indices
        bounds.phase = f"searching {'all' if is_all else len(subset)} strings exactly"
        cache = BackwardTableCache(self.pairs, int(self.parameters.backward_share * self.memory))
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
        size, started, parameters = len(query.subset), self.control.seconds, self.parameters
        if size < TRIPLE:
            return query.threshold
        seconds = parameters.tables_time * (query.deadline - started)
        query = query._replace(deadline=started + seconds)
        floor = cache.build(
            query, min(TRIPLE, size - 1), enough=started + max(expected, SLICE_SECONDS)
        )
        now, seconds = self.control.seconds, min(expected, seconds)
        if size >= parameters.fours_from and seconds > parameters.fours_cost * (now - started):
            deadline = now + parameters.tables_time * seconds
            cache.build(Query(query.subset, False, floor, floor, deadline), MOST_STRINGS)
        return floor
