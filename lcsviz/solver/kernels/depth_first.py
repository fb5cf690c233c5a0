"""Depth-first search of all the strings, pruned by the letters' counts (the paper's UB1).

With many strings few states dominate each other, while UB1 is tight: for each letter some string
is poor in it. A search that keeps only its path then goes further than one that keeps layers.
"""

from typing import NamedTuple

import numpy as np

from lcsviz.native.arrays import empty, zeros
from lcsviz.native.encoding import ABSENT, LANES
from lcsviz.native.jit import kernel, routine
from lcsviz.native.simd import load, minimum, splat, store


class CountTables(NamedTuple):
    """A row for each position of each string."""

    following: np.ndarray
    """[letter, row]: the row just past the letter's next occurrence."""
    counts: np.ndarray
    """[row, a × letters + b]: the b's from the next a on, that a included. Padded to LANES."""


class Path(NamedTuple):
    """Where a search stands. Entry d of each is for the state after d letters."""

    rows: np.ndarray
    """[d, string]"""
    reach: np.ndarray
    """[d, letter]: UB1 of the child by that letter, plus one; 0 if there is no such child."""
    letters: np.ndarray
    """The letter being tried; -1 before the first."""


@kernel
def fill_counts(codes: np.ndarray, tables: CountTables) -> None:
    following, counts = tables
    letters = len(following)
    left = zeros(letters, np.uint16)
    for row in range(len(codes) - 1, -1, -1):
        code = codes[row]
        if code == ABSENT:  # the end of a string, whose row stays zero
            for letter in range(letters):
                left[letter] = 0
            continue
        for lane in range(letters * letters):
            counts[row, lane] = counts[row + 1, lane]
        left[code] += 1
        for letter in range(letters):
            following[letter, row] = following[letter, row + 1]
            counts[row, code * letters + letter] = left[letter]
        following[code, row] = row + 1


@routine
def _bound_children(counts: np.ndarray, path: Path, depth: int, least: np.ndarray) -> None:
    rows, letters, lanes = path.rows, path.reach.shape[1], counts.shape[1]
    for at in range(0, lanes, LANES):
        lowest = splat(ABSENT)
        for i in range(rows.shape[1]):
            lowest = minimum(lowest, load(counts, rows[depth, i] * lanes + at))
        store(least, at, lowest)
    for letter in range(letters):
        total = 0
        for other in range(letters):
            total += least[letter * letters + other]
        path.reach[depth, letter] = total


@kernel
def descend(tables: CountTables, path: Path, depth: int, threshold: int, effort: int) -> int:
    """Go on from `depth` for `effort` states. Returns the new depth.

    That is -1 if no word has `threshold` letters, and `threshold` if the path spells one.
    """
    (following, counts), (rows, reach, letters) = tables, path
    least = empty(counts.shape[1], np.uint16)
    while 0 <= depth < threshold and effort:
        if letters[depth] < 0:
            _bound_children(counts, path, depth, least)
            effort -= 1
        letter = letters[depth] + 1
        while letter < len(following) and depth + reach[depth, letter] < threshold:
            letter += 1
        if letter == len(following):
            depth -= 1
            continue
        letters[depth], letters[depth + 1] = letter, -1
        for i in range(rows.shape[1]):  # `reach` is above 0, so every string has the letter
            rows[np.uint64(depth + 1), i] = following[np.uint64(letter), rows[np.uint64(depth), i]]
        depth += 1
    return depth
