"""The LCS of two strings, by `textbook.exact`'s bit-parallel recurrence within a band.

A row stands for a prefix of the string, and has a bit for each letter of the reference. A common
subsequence of `least` letters leaves out at most `length - least` of either string, so its matches
lie in a band about the diagonal. Words left of the band keep their last value, and those right of
it are all ones. That is the recurrence with the matches outside the band taken away: a result of
`least` or more is the LCS, and otherwise the band is widened.
"""

import numpy as np

from lcsviz.native.arrays import zeros
from lcsviz.native.jit import inline, kernel, routine

BLOCK = 256  # rows that share a band, and that an alignment holds at once
FIRST_SLACK = 128  # letters of the shorter string left out; a narrower band saves little of BLOCK
ONES = ~np.uint64(0)


@routine
def match_bits(reference: np.ndarray, letters: int) -> np.ndarray:
    """[letter, word]: a bit for each position of `reference` that holds the letter."""
    matches = zeros((letters, len(reference) // 64 + 1), np.uint64)
    for position in range(len(reference)):
        matches[reference[position], position >> 6] |= np.uint64(1) << np.uint64(position & 63)
    return matches


@inline
def _band(first: int, length: int, columns: int, least: int) -> tuple[int, int]:
    """The words that hold the band, for the block of rows from `first`."""
    return max(0, first - length + least) >> 6, min(
        columns, first + BLOCK + columns - least
    ) // 64 + 1


@inline
def _add_letter(
    source: np.ndarray, target: np.ndarray, matches: np.ndarray, band: tuple[int, int]
) -> int:
    """Make the next row. Returns 1 if the LCS grew."""
    carry = np.uint64(0)
    for word in range(np.uint64(band[0]), np.uint64(band[1])):
        old = source[word]
        hits = old & matches[word]
        total = old + hits + carry
        carry = (hits | (old & ~total)) >> np.uint64(63)
        target[word] = total | (old ^ hits)
    return 1 if carry else 0


@routine
def _sweep(
    string: np.ndarray, columns: int, matches: np.ndarray, kept: np.ndarray
) -> tuple[int, int]:
    """The LCS length, and the `least` of a band that was wide enough.

    `kept[0]` is scratch. Each further row that `kept` has gets the first row of a block.
    """
    row, slack = kept[0], FIRST_SLACK
    while True:
        least, length = min(len(string), columns) - slack, 0
        if 3 * (len(string) + columns - 2 * least + BLOCK) > columns:
            least = 0  # too wide a band to be worth the risk of a second try
        for word in range(len(row)):
            row[word] = ONES
        for block in range(len(string) // BLOCK + 1):
            first = block * BLOCK
            if length + len(string) - first < least:
                break
            for word in range(len(row) if block + 1 < len(kept) else 0):
                kept[block + 1, word] = row[word]
            band = _band(first, len(string), columns, least)
            for position in range(first, min(first + BLOCK, len(string))):
                length += _add_letter(row, row, matches[string[position]], band)
        if length >= least:
            return length, least
        slack *= 4


@routine
def align(
    string: np.ndarray, reference: np.ndarray, matches: np.ndarray, anchors: np.ndarray
) -> None:
    """`anchors[j]`: the first position of `string` that an LCS of the two sets against j.

    One row in BLOCK is kept, and the rest are made again on the way back. That way follows an LCS,
    so it stays within the band.
    """
    blocks, words = len(string) // BLOCK + 1, matches.shape[1]
    kept = zeros((blocks + 1, words), np.uint64)
    rows = zeros((min(BLOCK, len(string)) + 1, words), np.uint64)
    _, least = _sweep(string, len(reference), matches, kept)
    j, position = len(reference), len(string)
    anchors[j] = position
    for block in range(blocks - 1, -1, -1):
        if j == 0:  # otherwise the walk has come down to this block, so its rows fit
            break
        first = block * BLOCK
        band = _band(first, len(string), len(reference), least)
        for word in range(words):
            rows[0, word] = kept[block + 1, word]
        for row in range(position - first):
            _add_letter(rows[row], rows[row + 1], matches[string[first + row]], band)
        while j and position > first:
            if string[position - 1] == reference[j - 1]:
                position, j = position - 1, j - 1
            elif rows[position - first, (j - 1) >> 6] >> np.uint64((j - 1) & 63) & np.uint64(1):
                j -= 1
            else:
                position -= 1
            anchors[j] = position
    for earlier in range(j):
        anchors[earlier] = 0


@kernel
def compare_pairs(
    reference: np.ndarray,
    codes: np.ndarray,
    spans: np.ndarray,
    letters: int,
    lengths: np.ndarray,
    stop: np.ndarray,
) -> None:
    """Write the LCS length of `reference` with each span of `codes`."""
    matches = match_bits(reference, letters)
    row = zeros((1, matches.shape[1]), np.uint64)
    for other in range(len(spans)):
        if stop[0]:
            return
        string = codes[spans[other, 0] : spans[other, 1]]
        lengths[other], _ = _sweep(string, len(reference), matches, row)
