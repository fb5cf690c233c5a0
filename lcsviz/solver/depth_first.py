"""An upper bound for many short strings: depth-first searches with ever lower thresholds."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from lcsviz.model.limits import MAX_LENGTH
from lcsviz.native.encoding import LANES
from lcsviz.solver.bounds import EXACT_SEARCH, SharedBounds
from lcsviz.solver.encoded import EncodedStrings
from lcsviz.solver.kernels.depth_first import CountTables, Path, descend, fill_counts

SLICE_WORK = 4 * 10**6
"""Vectors that one call to the kernel reads: about 5 ms."""
STEP = 3
"""Letters between thresholds: the searches before the last then add a quarter to its time."""
GROWTH = 1.6, 4.0
"""The range of the factor that one letter costs. On four letters it is about 1.8."""
MOST_BYTES = 1 << 24
"""Of the tables. Strings that need more are far too long for this search."""
RELIABLE_SECONDS = 0.01
"""A shorter search says little about how long the next will take."""
SOURCE = "a depth-first search of all the strings, pruned by the counts of the letters"


class DepthFirstProver:
    def __init__(self, strings: EncodedStrings, bounds: SharedBounds, memory: int) -> None:
        self.strings, self.bounds, self.memory = strings, bounds, min(memory, MOST_BYTES)
        self.share = 1.0
        """The part of the time left that it can count on."""

    def steps(self) -> Iterator[None]:
        """Lower the threshold until the bound can no longer be improved in reasonable time.

        Each letter costs a steady factor, so the last two searches predict the next. On long
        strings that ends the attempt within a few hundredths of a second.
        """
        bounds, control, (least, most) = self.bounds, self.bounds.control, GROWTH
        if (tables := self.tables()) is None:
            return
        last, seconds, growth = bounds.upper + 1, 0.0, least
        while True:
            left = min(self.share * control.remaining, 30 * control.seconds + 1)
            affordable = math.log(max(left, 1e-9) / max(seconds, 1e-9), growth)  # in letters
            if seconds > RELIABLE_SECONDS and affordable < max(1, last - bounds.upper):
                return
            # The last search takes what time is left; those before it only a small part.
            step = STEP if affordable >= 2 * STEP else max(1, int(affordable))
            allowed = min(left, 8 * max(seconds * growth**step, RELIABLE_SECONDS))
            threshold, spent = yield from self.search(tables, last - step, allowed)
            if threshold >= last:
                return
            if seconds > RELIABLE_SECONDS / 10:
                growth = min(max((spent / seconds) ** (1 / (last - threshold)), least), most)
            last, seconds = threshold, spent

    def search(
        self, tables: CountTables, threshold: int, seconds: float
    ) -> Generator[None, None, tuple[int, float]]:
        """Rule out `threshold` letters, or find the optimum. Returns the last threshold, and time.

        The threshold rises past each word found, and when the search falls behind the clock.
        """
        strings, bounds, letters = self.strings, self.bounds, len(self.strings.letters)
        depths = bounds.upper + 2
        rows = np.tile(strings.starts.astype(np.uint32), (depths, 1))
        path = Path(rows, np.zeros((depths, letters), np.int64), np.full(depths, -1))
        effort = SLICE_WORK * LANES // (tables.counts.shape[1] * (len(strings.starts) + 32)) + 1
        depth, spent, checkpoint = 0, 0.0, 0.6 * seconds
        while depth >= 0:
            yield
            if spent > checkpoint:
                # The path, read as a fraction in base |Σ|, tells how much of the tree is done.
                done = float(path.letters[:depth] @ float(letters) ** -np.arange(1, depth + 1))
                threshold += done < spent / seconds
                checkpoint += seconds / 8
                if threshold > bounds.upper and spent > seconds:
                    return MAX_LENGTH + 1, spent
            started, threshold = bounds.control.seconds, max(threshold, bounds.lower + 1)
            depth = descend(tables, path, depth, threshold, effort)
            spent += bounds.control.seconds - started
            if depth == threshold:
                bounds.offer_word(strings.spell(path.letters[:depth]), EXACT_SEARCH)
            bounds.check()
        is_exact = threshold - 1 == bounds.lower
        bounds.offer_bound(
            threshold - 1, "the exact LCS of all the strings" if is_exact else SOURCE
        )
        return threshold, spent

    def tables(self) -> CountTables | None:
        letters, rows = len(self.strings.letters), len(self.strings.codes)
        lanes = -(-letters * letters // LANES) * LANES
        if rows * (2 * lanes + 4 * letters + 4) > self.memory:
            return None
        tables = CountTables(
            np.zeros((letters, rows), np.uint32), np.zeros((rows, lanes), np.uint16)
        )
        fill_counts(self.strings.codes, tables)
        return tables
