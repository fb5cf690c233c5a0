"""The tables of an instance, and the bounds read from them."""

from typing import Annotated, Any

import numpy as np

from lcsviz.engine.kernels.layout import LEFT_STEP
from lcsviz.engine.kernels.tiles import Pair, Tiles, suffix_length
from lcsviz.native.encoding import ABSENT, LANES
from lcsviz.native.jit import inline, instruction, kernel, routine
from lcsviz.native.simd import above, emit, excess, load, lowest_bit, minimum, pick, splat, total
from lcsviz.native.structs import Int64s, Struct, UInt16s

_FEW_PAIRS = 24
"""With no more pairs, the tables mostly stay in the cache, and reading beats testing first."""


class Tables(Struct):
    strings: int
    stride: int
    """Positions in a padded state."""
    letters: int
    """How many letters occur in every string. They have the lowest codes; no other is feasible."""
    width: int
    """Letters in a padded row."""
    lengths: Int64s
    row_starts: Int64s
    """Each string's first cell in `after`. Padding points at a row of zeros."""
    after: UInt16s
    """For a position and a letter: the position after its next occurrence, or ABSENT."""
    left: UInt16s
    """For a position and a letter: how often it still occurs."""
    left_step: int
    """1 or LEFT_STEP. `left` is laid out as `after`, but has only each so-manyth row."""
    unit: UInt16s
    """Zeros around a 1 at the index `padding`: a letter's count of 1, wherever a load starts."""
    ends: UInt16s
    safe_margins: UInt16s
    """For each bound up to UB(r): UB1 is at least that in a state that is, in every string, at its
    start or this far before its place in `ends`."""
    letter_mask: UInt16s
    """ABSENT for each letter and then zeros, to cut off what is read past a row's end."""
    pair_count: int
    pairs: Annotated[np.ndarray, Pair]
    """The pairs of UB2 and UB3, tightest at the root first."""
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

    tiles: Tiles
    rows: Int64s
    successors: UInt16s
    """A state for each letter."""
    feasible: UInt16s
    chosen: UInt16s
    """The letters to expand by."""


@kernel
def fill_letter_rows(tables: Tables, tiles: Tiles, string: int, first: int, last: int) -> None:
    """Fill one string's rows of `after` and `left` from position `last` − 1 down to `first`."""
    text, width, length = tiles.text_starts[string], tables.width, tables.lengths[string]
    after, left, step = tables.after, tables.left, tables.left_step
    for position in range(last - 1, first - 1, -1):
        row = tables.row_starts[string] + position * width
        if position == length:
            for cell in range(row, row + width):
                after[cell] = ABSENT
            continue
        for cell in range(row, row + width):
            after[cell] = after[cell + width]
        counts = tables.row_starts[string] // step + position // step * width
        if (position + 1) % step == 0:
            for cell in range(counts, counts + width):
                left[cell] = left[cell + width]
        letter = tiles.text[text + position]
        if letter < tables.letters:
            after[row + letter] = position + 1
            left[counts + letter] += 1


@kernel
def fill_safe_positions(tables: Tables, tiles: Tiles, first: int, last: int) -> None:
    """Walk up the diagonal of each pair's table, and note where each bound is first met."""
    for index in range(first, last):
        pair = tables.pairs[index]
        down, across = tables.lengths[pair.first], tables.lengths[pair.second]
        steps, bound = max(down, across, 1), 0
        for step in range(steps, -1, -1):
            p, q = down * step // steps, across * step // steps
            while bound <= min(suffix_length(tiles, pair, p, q), tables.root_bound):
                cell = bound * (tables.pair_count + LANES) + index
                tables.safe_firsts[cell] = p
                tables.safe_seconds[cell] = q
                bound += 1


@inline
def pair_bound(tables: Tables, tiles: Tiles, index: int, states: np.ndarray, at: int) -> int:
    """The LCS length of what the state at `at` leaves of one pair of strings."""
    pair = tables.pairs[index]
    return suffix_length(tiles, pair, states[at + pair.first], states[at + pair.second])


@inline
def pairs_bound(
    tables: Tables, tiles: Tiles, first: int, last: int, states: np.ndarray, at: int
) -> int:
    """The smallest bound of the pairs from `first` up to `last`."""
    bound = ABSENT
    for index in range(first, min(last, tables.pair_count)):
        bound = min(bound, pair_bound(tables, tiles, index, states, at))
    return bound


@routine
def lower_by_pairs(
    tables: Tables, tiles: Tiles, first: int, bound: int, states: np.ndarray, at: int
) -> int:
    """The smallest of `bound`, which is at most UB(r), and those of LANES pairs from `first`.

    A table is a likely cache miss, so only pairs that are past their safe positions are looked up.
    """
    if tables.pair_count <= _FEW_PAIRS:
        return min(bound, pairs_bound(tables, tiles, first, first + LANES, states, at))
    cell = bound * (tables.pair_count + LANES) + first
    suspects = above(pick(states, at, tables.firsts, first), load(tables.safe_firsts, cell))
    suspects |= above(pick(states, at, tables.seconds, first), load(tables.safe_seconds, cell))
    while suspects:
        bound = min(bound, pair_bound(tables, tiles, first + lowest_bit(suspects), states, at))
        suspects &= suspects - 1
    return bound


@instruction
def _plus(typing: Any, left: Any, right: Any) -> Any:
    return left(left, right), emit(lambda builder, a, b: builder.add(a, b))


@inline
def _count_bound(tables: Tables, tiles: Tiles, states: np.ndarray, at: int, step: int) -> int:
    """UB1: for each letter, the fewest occurrences that any string has left."""
    bound = 0
    for letter in range(0, tables.letters, LANES):
        fewest = load(tables.letter_mask, letter)
        for string in range(tables.strings):
            position = states[at + string]
            kept = (position + step - 1) // step
            counts = load(
                tables.left, tables.row_starts[string] // step + kept * tables.width + letter
            )
            for skipped in range(position, kept * step):
                its_letter = tiles.text[tiles.text_starts[string] + skipped]
                counts = _plus(counts, load(tables.unit, tiles.padding - its_letter + letter))
            fewest = minimum(fewest, counts)
        bound += total(fewest)
    return bound


@routine
def lower_by_counts(tables: Tables, tiles: Tiles, bound: int, states: np.ndarray, at: int) -> int:
    """The smaller of `bound`, which is at most UB(r), and UB1. Often no count need be read."""
    margin, suspects = splat(tables.safe_margins[bound]), 0
    for i in range(0, tables.stride, LANES):
        suspects |= above(load(states, at + i), excess(load(tables.ends, i), margin))
    if not suspects:
        return bound
    if tables.left_step == 1:  # as a constant, the step costs no division and no inner loop
        return min(bound, _count_bound(tables, tiles, states, at, 1))
    return min(bound, _count_bound(tables, tiles, states, at, LEFT_STEP))
