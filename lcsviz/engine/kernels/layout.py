"""The shapes of the engine's tables, and the memory they take. This file needs no numba.

A state is padded with zeros to a multiple of LANES positions, and a row of the letter tables to a
multiple of LETTER_GROUP letters.
"""

from lcsviz.native.encoding import LANES, LETTER_GROUP

SPAN = 48
"""Cells of a pair table in one 64-bit word; the other 16 bits hold a running count."""
TILE_ROWS = 64
"""Words in a tile of a pair table: as many as a word has bits for their carries."""
EDGE_BYTES = 16
SLOT_BYTES = 8 * TILE_ROWS + 8
"""What every tile takes, and what one takes in a cache."""
SLOTS_PER_PAIR = 128
"""From 64 to 2,048, genomes and ES ran equally fast: filling a tile costs about a cache miss."""
LEAST_SLOTS = 2**16
"""34 MB, which hold every tile of 200 strings of 600 letters."""
LEFT_STEP = 4
DENSE_LEFT_CELLS = 2**23
"""A table of counts with more cells than this keeps only the row of every LEFT_STEP-th position."""


def round_up(number: int, multiple: int) -> int:
    return -(-number // multiple) * multiple


def tile_count(first_length: int, second_length: int) -> int:
    """Tiles in the table of two strings' suffix LCS lengths."""
    return (first_length // TILE_ROWS + 1) * (second_length // SPAN + 1)


def cache_slots(tiles: int, pairs: int) -> int:
    return min(tiles, max(LEAST_SLOTS, SLOTS_PER_PAIR * pairs))


def letter_rows(length: int) -> int:
    """A string's rows in a letter table. Those past its end make up a whole LEFT_STEP."""
    return round_up(length, LEFT_STEP) + LEFT_STEP


def letter_cells(lengths: tuple[int, ...], letters: int) -> tuple[int, int]:
    """Cells in the tables `after` and `left`: rows of zeros, those of the strings, and slack."""
    cells = (LEFT_STEP + sum(map(letter_rows, lengths))) * round_up(letters, LETTER_GROUP)
    return cells + LANES, (cells if cells <= DENSE_LEFT_CELLS else cells // LEFT_STEP) + LANES


def safe_cells(lengths: tuple[int, ...], pairs: int) -> int:
    """At most how many cells each table of safe positions has."""
    return (min(lengths) + 1) * (pairs + LANES)


def fixed_bytes(lengths: tuple[int, ...], letters: int, pairs: int, tiles: int) -> int:
    """What the tables take beside the caches of tiles."""
    cells = sum(letter_cells(lengths, letters)) + 2 * safe_cells(lengths, pairs)
    return EDGE_BYTES * tiles + 2 * (cells + sum(lengths) + TILE_ROWS * len(lengths))


def table_bytes(lengths: tuple[int, ...], letters: int) -> int:
    """At most how many bytes the tables take with one thread, whichever pairs are chosen."""
    count, longest = len(lengths), max(lengths)
    neighbours = sum(map(tile_count, lengths, lengths[1:]))
    # Each string brings at most one pair to P, and some pairs are neighbours already.
    others = min(count - 1, (count - 1) * (count - 2) // 2)
    partnered = sorted(max(tile_count(n, longest), tile_count(longest, n)) for n in lengths)
    pairs, tiles = count - 1 + others, neighbours + sum(partnered[count - others :])
    return fixed_bytes(lengths, letters, pairs, tiles) + SLOT_BYTES * cache_slots(tiles, pairs)
