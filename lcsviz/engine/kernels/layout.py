"""The shapes of the engine's tables, and the memory they take. This file needs no numba.

A state is padded with zeros to a multiple of LANES positions, and a row of the letter tables to a
multiple of LETTER_GROUP letters.
"""

from lcsviz.native.encoding import LANES, LETTER_GROUP

SPAN = 48
"""Cells of a pair table in one 64-bit word; the other 16 bits hold a running count."""


def round_up(number: int, multiple: int) -> int:
    return -(-number // multiple) * multiple


def pair_words(first_length: int, second_length: int) -> int:
    """64-bit words in the table of two strings' suffix LCS lengths."""
    return (first_length + 1) * (second_length // SPAN + 1)


def letter_cells(lengths: tuple[int, ...], letters: int) -> int:
    """Cells in each letter table: a row for each position, a row of zeros, and slack to read."""
    return (sum(lengths) + len(lengths) + 1) * round_up(letters, LETTER_GROUP) + LANES


def safe_cells(lengths: tuple[int, ...], pairs: int) -> int:
    """At most how many cells each table of safe positions has."""
    return (min(lengths) + 1) * (pairs + LANES)


def table_bytes(lengths: tuple[int, ...], letters: int) -> int:
    """At most how many bytes the tables take, whichever pairs are chosen."""
    count, longest = len(lengths), max(lengths)
    neighbours = sum(map(pair_words, lengths, lengths[1:]))
    # Each string brings at most one pair to P, and some pairs are neighbours already.
    others = min(count - 1, (count - 1) * (count - 2) // 2)
    partnered = sorted(max(pair_words(n, longest), pair_words(longest, n)) for n in lengths)
    words = neighbours + sum(partnered[count - others :])
    cells = letter_cells(lengths, letters) + safe_cells(lengths, count - 1 + others)
    return 8 * words + 4 * cells + 2 * sum(lengths)
