"""Kernels that index strings, and compare them in pairs."""

import numpy as np

from lcsviz.native.encoding import ABSENT
from lcsviz.native.jit import kernel


@kernel
def fill_following(codes: np.ndarray, following: np.ndarray) -> None:
    """`following[position, letter]`: the position just past the letter's next occurrence."""
    for letter in range(following.shape[1]):
        following[len(codes), letter] = ABSENT
    for position in range(len(codes) - 1, -1, -1):
        here, later = following[position], following[position + 1]
        for letter in range(len(here)):
            here[letter] = later[letter]
        here[codes[position]] = position + 1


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
    words = len(across) // 64 + 1
    matches = np.zeros((letters + 1, words), np.uint64)
    one = np.uint64(1)
    for position in range(len(across)):
        matches[across[position], position >> 6] |= one << np.uint64(position & 63)
    flat = matches[letters]
    for other in range(len(spans)):
        if stop[0]:
            return
        for word in range(words):
            flat[word] = ~np.uint64(0)
        length = 0
        for position in range(spans[other, 0], spans[other, 1]):
            letter, carry = codes[np.uint64(position)], np.uint64(0)
            for word in range(words):
                old = flat[word]
                hits = old & matches[letter, word]
                total = old + hits + carry
                carry = (hits | (old & ~total)) >> np.uint64(63)
                flat[word] = total | (old ^ hits)
            length += 1 if carry else 0
        lengths[other] = length
