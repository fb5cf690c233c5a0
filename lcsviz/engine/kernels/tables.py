"""The tables of an instance, and the bounds read from them."""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.layout import SPAN
from lcsviz.native.encoding import ABSENT, LANES
from lcsviz.native.jit import inline, kernel, routine
from lcsviz.native.simd import above, load, lowest_bit, minimum, pick, popcount, total
from lcsviz.native.structs import Int32, Int64s, Struct, UInt16, UInt16s

_COUNT = 0xFFFF
_BITS = (1 << SPAN) - 1
_FEW_PAIRS = 24
"""With no more pairs, the tables mostly stay in the cache, and reading beats testing first."""


class Pair(Struct):
    """Where to find the LCS lengths of all suffixes of two strings.

    Word `offset + (q // SPAN) * height + p` serves position p of the first string and SPAN
    positions q of the second. Its top bits mark, from the highest, the q at which the length
    drops by one; its low 16 bits are the length after the last of them.
    """

    offset: int
    height: Int32
    first: UInt16
    second: UInt16


class Tables(Struct):
    strings: int
    stride: int
    """Positions in a padded state."""
    letters: int
    """How many letters occur in every string. They have the lowest codes; no other is feasible."""
    width: int
    """Letters in a padded row."""
    text: UInt16s
    text_starts: Int64s
    row_starts: Int64s
    """Each string's first cell in `after` and `left`. Padding points at a row of zeros."""
    after: UInt16s
    """For a position and a letter: the position after its next occurrence, or ABSENT."""
    left: UInt16s
    """For a position and a letter: how often it still occurs."""
    letter_mask: UInt16s
    """ABSENT for each letter and then zeros, to cut off what is read past a row's end."""
    pair_count: int
    pairs: Annotated[np.ndarray, Pair]
    """The pairs of UB2 and UB3, tightest at the root first."""
    words: Int64s
    root_bound: int
    firsts: UInt16s
    seconds: UInt16s
    """Each pair's strings again, to be read LANES at a time."""
    safe_firsts: UInt16s
    safe_seconds: UInt16s
    """A row for each bound up to UB(r): for each pair, positions up to which its LCS is at least
    that bound. Rows end in LANES cells of ABSENT."""


class Workspace(Struct):
    """One thread's working space."""

    matches: Int64s
    """For each letter, where it occurs in SPAN positions of a string. Zero between uses."""
    rows: Int64s
    successors: UInt16s
    """A state for each letter."""
    feasible: UInt16s
    chosen: UInt16s
    """The letters to expand by."""


@kernel
def fill_letter_rows(tables: Tables, string: int, first: int, last: int) -> None:
    """Fill one string's rows of `after` and `left` from position `last` − 1 down to `first`."""
    text, width = tables.text_starts[string], tables.width
    length = tables.text_starts[string + 1] - text
    after, left = tables.after, tables.left
    for position in range(last - 1, first - 1, -1):
        row = tables.row_starts[string] + position * width
        if position == length:
            for cell in range(row, row + width):
                after[cell] = ABSENT
                left[cell] = 0
            continue
        letter = tables.text[text + position]
        here = row + letter if letter < tables.letters else -1
        for cell in range(row, row + width):
            after[cell] = position + 1 if cell == here else after[cell + width]
            left[cell] = left[cell + width] + (cell == here)


@kernel
def fill_pair_columns(
    tables: Tables, workspace: Workspace, index: int, first: int, last: int
) -> None:
    """Fill a pair's columns of words from `last` − 1 down to `first`, by bit-parallel LCS.

    The carry into a word is the growth of its running count, so a column needs only the next.
    """
    pair = tables.pairs[index]
    text, words, matches, height = tables.text, tables.words, workspace.matches, pair.height
    down, across = tables.text_starts[pair.first], tables.text_starts[pair.second]
    length = tables.text_starts[pair.second + 1] - across
    for column in range(last - 1, first - 1, -1):
        begin = column * SPAN
        end = min(begin + SPAN, length)
        for q in range(begin, end):
            matches[text[across + q]] |= 1 << (SPAN - 1 - (q - begin))
        top = pair.offset + column * height
        words[top + height - 1] = 0
        flat, below = _BITS, 0
        for p in range(height - 2, -1, -1):
            later = words[top + height + p] if begin + SPAN <= length else 0
            count = (later & _COUNT) + popcount(later & ~_COUNT)
            hits = flat & matches[text[down + p]]
            flat = ((flat + hits + (count - below)) | (flat - hits)) & _BITS
            words[top + p] = ~flat << 16 | count
            below = count
        for q in range(begin, end):
            matches[text[across + q]] = 0


@inline
def _length(tables: Tables, pair: Pair, p: int, q: int) -> int:
    column = q * 43691 >> 21  # q // SPAN for any 16-bit q
    word = tables.words[pair.offset + column * pair.height + p]
    return (word & _COUNT) + popcount((word & ~_COUNT) << (q - column * SPAN))


@kernel
def fill_safe_positions(tables: Tables, first: int, last: int) -> None:
    """Walk up the diagonal of each pair's table, and note where each bound is first met."""
    for index in range(first, last):
        pair = tables.pairs[index]
        down = pair.height - 1
        across = tables.text_starts[pair.second + 1] - tables.text_starts[pair.second]
        steps, bound = max(down, across, 1), 0
        for step in range(steps, -1, -1):
            p, q = down * step // steps, across * step // steps
            while bound <= min(_length(tables, pair, p, q), tables.root_bound):
                cell = bound * (tables.pair_count + LANES) + index
                tables.safe_firsts[cell] = p
                tables.safe_seconds[cell] = q
                bound += 1


@inline
def pair_bound(tables: Tables, index: int, states: np.ndarray, at: int) -> int:
    """The LCS length of what the state at `at` leaves of one pair of strings."""
    pair = tables.pairs[index]
    return _length(tables, pair, states[at + pair.first], states[at + pair.second])


@routine
def pairs_bound(tables: Tables, first: int, last: int, states: np.ndarray, at: int) -> int:
    """The smallest bound of the pairs from `first` up to `last`."""
    bound = ABSENT
    for index in range(first, min(last, tables.pair_count)):
        bound = min(bound, pair_bound(tables, index, states, at))
    return bound


@routine
def lower_by_pairs(tables: Tables, first: int, bound: int, states: np.ndarray, at: int) -> int:
    """The smallest of `bound`, which is at most UB(r), and those of LANES pairs from `first`.

    A table is a likely cache miss, so only pairs that are past their safe positions are looked up.
    """
    if tables.pair_count <= _FEW_PAIRS:
        return min(bound, pairs_bound(tables, first, first + LANES, states, at))
    cell = bound * (tables.pair_count + LANES) + first
    suspects = above(pick(states, at, tables.firsts, first), load(tables.safe_firsts, cell))
    suspects |= above(pick(states, at, tables.seconds, first), load(tables.safe_seconds, cell))
    while suspects:
        bound = min(bound, pair_bound(tables, first + lowest_bit(suspects), states, at))
        suspects &= suspects - 1
    return bound


@routine
def count_bound(tables: Tables, states: np.ndarray, at: int) -> int:
    """UB1: for each letter, the fewest occurrences that any string has left."""
    bound = 0
    for letter in range(0, tables.letters, LANES):
        fewest = load(tables.letter_mask, letter)
        for string in range(tables.strings):
            row = tables.row_starts[string] + states[at + string] * tables.width
            fewest = minimum(fewest, load(tables.left, row + letter))
        bound += total(fewest)
    return bound
