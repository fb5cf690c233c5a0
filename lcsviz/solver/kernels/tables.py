"""Kernels that index strings."""

import numpy as np

from lcsviz.native.encoding import ABSENT
from lcsviz.native.jit import kernel


@kernel
def fill_following(codes: np.ndarray, starts: np.ndarray, following: np.ndarray) -> None:
    """`following[row, letter]`: the position just past the letter's next occurrence.

    Each string of `codes` begins at one of `starts`, and ends with ABSENT.
    """
    for start in starts:
        end = start
        while codes[np.uint64(end)] != ABSENT:
            end += 1
        for letter in range(following.shape[1]):
            following[end, letter] = ABSENT
        for row in range(end - 1, start - 1, -1):
            for letter in range(following.shape[1]):
                following[np.uint64(row), letter] = following[np.uint64(row + 1), letter]
            following[np.uint64(row), codes[np.uint64(row)]] = row - start + 1


@kernel
def fill_occurrences(
    codes: np.ndarray, start: int, before: np.ndarray, after: np.ndarray, first: np.ndarray
) -> None:
    """Enter one string in a search's Occurrences, given its start and its row of `first`."""
    listed = start
    for letter in range(len(before)):
        first[letter], rank = listed, 0
        for position in range(len(codes)):
            before[letter, np.uint64(start + position)] = rank
            after[np.uint64(listed + rank)] = position + 1
            rank += codes[position] == letter
        before[letter, start + len(codes)] = rank
        listed += rank
