"""The LCS lengths of all suffixes of a pair of strings, a tile at a time and on demand.

A pair's table is cut into tiles of TILE_ROWS positions p of its first string by SPAN positions q of
its second. A row of a tile is one word. Its top bits mark, from the highest, the q at which the
length drops by one; its low 16 bits are the length after the last of them.

Bit-parallel LCS makes a row from the row below it and one carry from the tile to its right. So a
tile follows from its edges, which take a thirty-second of its room. One pass keeps the edges of
all tiles, and a tile is filled from them when it is read. Filled tiles stay in a cache of fixed
size. Whatever that size is, every value is the full table's.
"""

from typing import Annotated

import numpy as np

from lcsviz.engine.kernels.layout import SPAN, TILE_ROWS
from lcsviz.native.jit import inline, kernel, rare
from lcsviz.native.simd import popcount
from lcsviz.native.structs import Int32, Int64s, Struct, UInt16, UInt16s

_COUNT = 0xFFFF
_BITS = (1 << SPAN) - 1


class Pair(Struct):
    """The tile of (p, q) has the number `offset + (q // SPAN) * height + p // TILE_ROWS`."""

    offset: int
    height: Int32
    first: UInt16
    second: UInt16


class Edges(Struct):
    below: int
    """The row below the tile's last."""
    carries: int
    """Bit i: whether, just right of the tile, row i's length is more than that of the next."""


class Tiles(Struct):
    """One thread's cache. It shares the arrays up to `edges` with the others'."""

    text: UInt16s
    """The strings, each followed by TILE_ROWS times `padding`, which matches nothing."""
    text_starts: Int64s
    padding: int
    edges: Annotated[np.ndarray, Edges]
    matches: Int64s
    """For each letter, where it occurs in SPAN positions of a string. Zero between uses."""
    slots: int
    holds_all: int
    """Whether each tile has the slot of its own number."""
    held: Int64s
    """For each slot, the complement of the number of its tile; so 0 if it is empty."""
    words: Int64s
    """Zeros at first."""


@inline
def _mark_matches(tiles: Tiles, pair: Pair, column: int) -> None:
    start = tiles.text_starts[pair.second] + column * SPAN
    for q in range(SPAN):
        tiles.matches[tiles.text[start + q]] |= 1 << SPAN - 1 - q
    tiles.matches[tiles.padding] = 0


@inline
def _clear_matches(tiles: Tiles, pair: Pair, column: int) -> None:
    start = tiles.text_starts[pair.second] + column * SPAN
    for q in range(SPAN):
        tiles.matches[tiles.text[start + q]] = 0


@inline
def _row_above(flat: int, matches: int, carry: int) -> tuple[int, int]:
    """From the q at which a row's length does not drop: those of the next row up, and its carry."""
    hits = flat & matches
    total = flat + carry + hits
    return (total | flat - hits) & _BITS, total >> SPAN


@kernel
def fill_edges(tiles: Tiles, pair: Pair, first: int, last: int) -> None:
    """Find the edges of a pair's columns from `last` − 1 down to `first`. They start as zeros."""
    text, matches, down = tiles.text, tiles.matches, tiles.text_starts[pair.first]
    for column in range(last - 1, first - 1, -1):
        _mark_matches(tiles, pair, column)
        flat, count = _BITS, 0
        for row in range(pair.height - 1, -1, -1):
            tile = pair.offset + column * pair.height + row
            tiles.edges[tile].below = ~flat << 16 | count
            carries, onward = tiles.edges[tile].carries, 0
            for i in range(TILE_ROWS - 1, -1, -1):
                letter = text[down + row * TILE_ROWS + i]
                flat, carry = _row_above(flat, matches[letter], carries >> i & 1)
                onward = 2 * onward + carry
            count += popcount(carries)
            if column:
                tiles.edges[tile - pair.height].carries = onward
        _clear_matches(tiles, pair, column)


@rare
def _fill_tile(tiles: Tiles, pair: Pair, column: int, row: int, slot: int) -> None:
    tile = pair.offset + column * pair.height + row
    below, carries = tiles.edges[tile].below, tiles.edges[tile].carries
    flat, count = ~below >> 16 & _BITS, below & _COUNT
    start = tiles.text_starts[pair.first] + row * TILE_ROWS
    _mark_matches(tiles, pair, column)
    for i in range(TILE_ROWS - 1, -1, -1):
        carry = carries >> i & 1
        flat = _row_above(flat, tiles.matches[tiles.text[start + i]], carry)[0]
        count += carry
        tiles.words[slot * TILE_ROWS + i] = ~flat << 16 | count
    _clear_matches(tiles, pair, column)
    tiles.held[slot] = ~tile


@inline
def suffix_length(tiles: Tiles, pair: Pair, p: int, q: int) -> int:
    """The LCS length of the pair's first string from p on and its second from q on."""
    column, row = q * 43691 >> 21, p // TILE_ROWS  # q // SPAN for any 16-bit q
    slot = tile = pair.offset + column * pair.height + row
    word = tiles.words[tile * TILE_ROWS + p % TILE_ROWS] if tiles.holds_all else 0
    if word == 0:  # with a slot for each tile, any other word shows that its tile is filled
        if not tiles.holds_all:  # Fibonacci hashing spreads a diagonal's evenly spaced numbers
            slot = (tile * 0x9E3779B1 & 0xFFFFFFFF) * tiles.slots >> 32
        if tiles.held[slot] != ~tile:
            _fill_tile(tiles, pair, column, row, slot)
        word = tiles.words[slot * TILE_ROWS + p % TILE_ROWS]
    return (word & _COUNT) + popcount((word & ~_COUNT) << (q - column * SPAN))


@kernel
def read_length(tiles: Tiles, pair: Pair, p: int, q: int) -> int:
    return suffix_length(tiles, pair, p, q)
