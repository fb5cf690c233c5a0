"""A relaxation for long, alike strings: give each string back most of the letters that it lacks.

Such strings differ from a reference by *gaps*, stretches of it that they lack. Away from gaps a
layered search holds a handful of states. Each gap widens the layers for some way after it, and the
widths of gaps that are near each other multiply. So only some gaps are kept, and the rest are
filled. A common subsequence of the strings is common to any supersequences of them too, so the
choice decides how tight the bound is, never whether it holds.
"""

import math
from typing import NamedTuple

import numpy as np

from lcsviz.model.limits import MAX_LENGTH
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.encoded import EncodedStrings, Subset
from lcsviz.solver.kernels.windows import BY_ALIGNMENT, fill_progress

MOST_APART = 16
"""Letters between two of one gap. An LCS matches a few letters within a gap by chance."""
REACH, LETTERS_PER_STATE = 5, 8
"""A gap of s letters is taken to make the layers 1 + s / 8 times as wide, for 5 s letters more.
These are rough, and only order the gaps. They were tried on SARS-CoV-2 genomes."""
FEW = 32
"""The largest gaps that are weighed against two strings: about as many as 10 s have room for."""
SPARSE = 0.02
"""The share of the reference that a string may lack. At twice this, tables were far better."""
HEAD = 2000
"""Letters that are aligned to see where a string starts."""


class Gap(NamedTuple):
    string: int
    start: int
    end: int
    """In the reference."""
    size: int
    """The letters between the two that are lacking."""


class Lacking(NamedTuple):
    """The letters of the reference that are not in its LCS with a string."""

    sources: np.ndarray
    """Their positions in the reference."""
    targets: np.ndarray
    """Where they would go in the string."""


class Relaxation(NamedTuple):
    subset: Subset
    strings: EncodedStrings
    """A supersequence of each string of the subset."""
    shared: np.ndarray
    """The reference without the gaps kept: nearly a longest common subsequence of those."""


class Supersequences:
    def __init__(self, strings: EncodedStrings, pool: Subset, bounds: SharedBounds) -> None:
        """Align the strings of the `pool` with a reference.

        That is the longest string, after whatever another has before its start. Otherwise the
        strings would start at many different places, which widens the layers as gaps do.
        """
        self.strings, self.bounds = strings, bounds
        self._reference = longest = strings.string(int(strings.lengths.argmax()))
        heads = (strings.string(index)[: self._anchors(index, HEAD)[0]] for index in pool)
        self._reference = np.concatenate([max(heads, key=len), longest])[:MAX_LENGTH]
        self._lacking = {index: self._align(index) for index in pool}
        by_loss = sorted(pool, key=lambda index: -len(self._lacking[index].sources))
        self.gaps = [gap for index in by_loss for gap in self._gaps(index)]
        """In the order in which to keep them.

        If a few large gaps cost more than two whole strings do, that is by their worth. Otherwise
        it is string by string, since small gaps in many strings widen the layers most.
        """
        largest = sorted(self.gaps, key=lambda gap: -gap.size)
        two_strings = sum(gap.size for gap in self.gaps if gap.string in by_loss[:2])
        has_large_gaps = sum(gap.size for gap in largest[:FEW]) > two_strings
        self.promising = has_large_gaps or two_strings < 2 * SPARSE * len(self._reference)
        """Where small gaps are dense, subsets with backward tables give the better bound."""
        if has_large_gaps:
            self.gaps = self._by_worth(largest)

    def keeping(self, count: int) -> Relaxation:
        """Supersequences that lack only the first `count` gaps, of the strings that have those.

        With every gap, they are the strings of the pool themselves.
        """
        gaps, members = self.gaps[:count], set(self._lacking)
        if count < len(self.gaps):
            members = {gap.string for gap in gaps}
        if len(members) == 1:  # a search needs two strings
            members.add(next(index for index in self._lacking if index not in members))
        filled = {index: np.ones(len(self._lacking[index].sources), bool) for index in members}
        is_shared = np.ones(len(self._reference), bool)
        for index, start, end, _ in gaps:
            sources = self._lacking[index].sources
            kept = slice(*sources.searchsorted([start, end]))
            filled[index][kept] = False
            is_shared[sources[kept]] = False
        subset = tuple(sorted(members))
        relaxed = self.strings.joined([self._fill(index, filled[index]) for index in subset])
        return Relaxation(subset, relaxed, self._reference[is_shared])

    def _fill(self, index: int, chosen: np.ndarray) -> np.ndarray:
        string, (sources, targets) = self.strings.string(index), self._lacking[index]
        if len(string) + chosen.sum() > MAX_LENGTH:  # positions would not fit 16 bits
            return string
        return np.insert(string, targets[chosen], self._reference[sources[chosen]])

    def _anchors(self, index: int, length: int) -> np.ndarray:
        """The anchors of the start of a string along that of the reference."""
        strings, string = self.strings, self.strings.string(index)[:length]
        anchors = fill_progress(
            strings.joined([string]).arrays,
            self._reference[:length],
            len(strings.letters),
            (BY_ALIGNMENT, 0, 1.0),
            np.empty(len(string) + 1, np.int32),
            self.bounds.signal.flag,
        )
        self.bounds.check()
        return anchors.astype(np.int64)

    def _align(self, index: int) -> Lacking:
        anchors = self._anchors(index, MAX_LENGTH)
        before, after = anchors[:-1], anchors[1:]
        differs = self.strings.string(index)[after - 1] != self._reference
        sources = np.flatnonzero((after == before) | differs)
        return Lacking(sources, after[sources])

    def _gaps(self, index: int) -> list[Gap]:
        sources = self._lacking[index].sources
        runs = np.split(sources, np.flatnonzero(np.diff(sources) > MOST_APART) + 1)
        return [Gap(index, int(run[0]), int(run[-1]) + 1, len(run)) for run in runs if len(run)]

    def _by_worth(self, largest: list[Gap]) -> list[Gap]:
        """By the letters that a gap costs, over the width that larger gaps give the layers there.

        A part that lies within a larger gap is lost only once, and costs nothing more.
        """
        is_lost, widths = np.zeros(len(self._reference), bool), np.zeros(len(self._reference))
        worth = {}
        for gap in largest:
            stretch = is_lost[gap.start : gap.end]
            widened = widths[gap.start : gap.end + REACH * gap.size]  # as logarithms
            cost = gap.size * (1 - np.count_nonzero(stretch) / len(stretch))
            worth[gap] = cost * math.exp(-widened.max())
            stretch[:] = True
            widened += math.log1p(cost / LETTERS_PER_STATE)
        return sorted(worth, key=lambda gap: -worth[gap])
