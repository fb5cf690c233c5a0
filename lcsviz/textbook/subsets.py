"""The subset bound: what is common to all the strings is common to any three of them.

The three are chosen by the strings alone, never by the clock, so that every page shows the same.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lcsviz.textbook.exact import lcs_length, pair_length

POOL = 200
POOL_WORK = 3 * 10**8
"""Word operations for comparing the pool's pairs: about 0.3 s in a kernel."""
LEAST_POOL = 6
MOST_TRIED = 20
"""Every triple of six strings."""
TRIED_LETTERS = 2400
"""This over the strings' length is how many triples are solved: four at 600 letters."""


class SubsetBound(NamedTuple):
    """The exact LCS length of a few of the strings, numbered from 0."""

    bound: int
    strings: tuple[int, ...]
    cut_short: bool = False
    """A limit ended the work. The bound holds, but may be above the usual one, and not exact."""


def pair_lengths(strings: Sequence[str]) -> np.ndarray:
    """[i, j]: the LCS length of strings i and j, for i < j."""
    lengths = np.zeros((len(strings), len(strings)), np.int32)
    for i, j in combinations(range(len(strings)), 2):
        lengths[i, j] = pair_length(strings[i], strings[j])
    return lengths


def likely_triples(
    strings: Sequence[str], compare: Callable[[Sequence[str]], np.ndarray] = pair_lengths
) -> list[tuple[int, ...]]:
    """The triples worth solving: those whose pairs have the smallest sums of LCS lengths."""
    distinct = sorted({string: i for i, string in reversed(list(enumerate(strings)))}.values())
    if len(distinct) <= 3:
        repeats = [i for i in range(min(3, len(strings))) if i not in distinct]
        return [tuple(sorted((distinct + repeats)[:3]))]
    pool = sorted(distinct, key=lambda i: len(strings[i]))[:POOL]
    longest = len(strings[pool[-1]])
    affordable = int((2 * POOL_WORK / (longest * (longest // 64 + 1))) ** 0.5)
    pool = sorted(pool[: max(LEAST_POOL, affordable)])
    pairs = compare([strings[i] for i in pool])
    count = min(MOST_TRIED, max(1, TRIED_LETTERS // longest))
    best: list[tuple[int, int, int, int]] = []
    for i in range(len(pool) - 2):
        j, k = (axis + i + 1 for axis in np.triu_indices(len(pool) - i - 1, 1))
        sums = pairs[i, j] + pairs[i, k] + pairs[j, k]
        first = np.argsort(sums, kind="stable")[:count]
        best += [(int(sums[n]), pool[i], pool[j[n]], pool[k[n]]) for n in first]
    return [entry[1:] for entry in sorted(best)[:count]]


def subset_bound(strings: Sequence[str]) -> SubsetBound | None:
    """The likely triple with the shortest LCS, or None if one is too large for `lcs_length`.

    >>> subset_bound(["ABCDBA", "ACBDBA", "DABBA", "BADC"])
    SubsetBound(bound=2, strings=(0, 2, 3), cut_short=False)
    """
    bounds = []
    for triple in likely_triples(strings):
        if (length := lcs_length(tuple(strings[i] for i in triple))) is None:
            return None
        bounds.append(SubsetBound(length, triple))
    return min(bounds, key=lambda each: each.bound)
