"""Kernels that index strings, and compare them in pairs."""

import numpy as np

from lcsviz.native.encoding import ABSENT
from lcsviz.native.jit import inline, kernel, routine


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


@routine
def match_bits(across: np.ndarray, letters: int) -> np.ndarray:
    """[letter, word]: a bit for each position of `across` that holds the letter."""
    matches = np.zeros((letters, len(across) // 64 + 1), np.uint64)
    for position in range(len(across)):
        matches[across[position], position >> 6] |= np.uint64(1) << np.uint64(position & 63)
    return matches


@inline
def add_letter(rows: np.ndarray, source: int, target: int, matches: np.ndarray, letter: int) -> int:
    """One step of `textbook.exact`'s bit-parallel recurrence. Returns 1 if the LCS grew."""
    carry = np.uint64(0)
    for word in range(matches.shape[1]):
        old = rows[source, word]
        hits = old & matches[letter, word]
        total = old + hits + carry
        carry = (hits | (old & ~total)) >> np.uint64(63)
        rows[target, word] = total | (old ^ hits)
    return 1 if carry else 0


@kernel
def compare_pairs(
    across: np.ndarray,
    codes: np.ndarray,
    spans: np.ndarray,
    letters: int,
    lengths: np.ndarray,
    stop: np.ndarray,
) -> None:
    """Write the LCS length of `across` with each span of `codes`, a machine word at a time."""
    matches = match_bits(across, letters)
    row = np.empty((1, matches.shape[1]), np.uint64)
    for other in range(len(spans)):
        if stop[0]:
            return
        for word in range(matches.shape[1]):
            row[0, word] = ~np.uint64(0)
        length = 0
        for position in range(spans[other, 0], spans[other, 1]):
            length += add_letter(row, 0, 0, matches, codes[np.uint64(position)])
        lengths[other] = length
