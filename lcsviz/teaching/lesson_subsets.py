"""Exact LCS lengths of a few strings, in numpy, so that a lesson never waits for a kernel."""

from functools import lru_cache
from itertools import combinations
from math import prod

import numpy as np

from lcsviz.model.errors import InputError
from lcsviz.teaching.recording import optimum

MAX_CELLS = 10_000_000


@lru_cache(maxsize=2048)
def lcs_length(strings: tuple[str, ...]) -> int:
    """By the full table where that is small, or else by exact A*.

    >>> lcs_length(("ABCDBA", "ACBDBA", "DABBA"))
    4
    """
    if all(strings) and prod(len(string) + 1 for string in strings) <= MAX_CELLS:
        return _by_table(strings)
    if (length := optimum(strings)) is None:
        raise InputError(f"The exact LCS of these {len(strings)} strings is too costly to find.")
    return length


def _by_table(strings: tuple[str, ...]) -> int:
    """One axis for each string but the first, whose letters update the table in turn."""
    first, *others = strings
    table = np.zeros([len(string) + 1 for string in others], dtype=np.uint16)
    places = {
        letter: [np.flatnonzero([a == letter for a in string]) for string in others]
        for letter in set(first)
    }
    for letter in first:
        before, after = np.ix_(*places[letter]), np.ix_(*(p + 1 for p in places[letter]))
        table[after] = table[before] + 1
        for axis in range(table.ndim):
            np.maximum.accumulate(table, axis=axis, out=table)
    return int(table.max())


def likely_triple(strings: tuple[str, ...]) -> tuple[int, ...]:
    """The three strings whose pairs have the smallest sum of LCS lengths."""
    indices = range(len(strings))
    pairs = {(i, j): lcs_length((strings[i], strings[j])) for i, j in combinations(indices, 2)}
    return min(
        combinations(indices, 3),
        key=lambda triple: sum(pairs[pair] for pair in combinations(triple, 2)),
    )
