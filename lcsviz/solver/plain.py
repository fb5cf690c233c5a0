"""What plain Python does fast enough, so that it never waits for numba."""

from collections.abc import Callable, Sequence
from itertools import combinations
from math import isqrt

TINY_STEPS = 100_000
"""About 20 ms of `tiny_lcs`."""
TINY_STRINGS = 6


def two_string_lcs(across: str, down: str, check: Callable[[], None]) -> str:
    """A longest common subsequence, by the bit-parallel recurrence on Python's integers.

    Bit j of row i is clear if across[j] lengthens the LCS with down[:i]. Only one row in √n is
    kept, and the rows between are made again on the way back.

    >>> two_string_lcs("ABCDBA", "ACBDBA", lambda: None)
    'ACDBA'
    """
    bitmaps = {letter: bytearray(len(across) // 8 + 1) for letter in {*across, *down}}
    for position, letter in enumerate(across):
        bitmaps[letter][position >> 3] |= 1 << (position & 7)
    matches = {letter: int.from_bytes(bits, "little") for letter, bits in bitmaps.items()}
    full, step = (1 << len(across)) - 1, isqrt(len(down)) + 1

    def rows_from(row: int, start: int) -> list[int]:
        check()
        rows = [row]
        for letter in down[start : start + step]:
            hits = row & matches[letter]
            row = (row + hits) | (row ^ hits)
            rows.append(row)
        return rows

    starts, kept = range(0, len(down), step), [full]
    for start in starts[:-1]:
        kept.append(rows_from(kept[-1], start)[-1] & full)
    word, end = [], len(across)
    for start, first_row in zip(reversed(starts), reversed(kept), strict=False):
        rows = rows_from(first_row, start)
        for offset in range(len(rows) - 1, 0, -1):
            prefix = (1 << end) - 1
            if (rows[offset] & prefix).bit_count() < (rows[offset - 1] & prefix).bit_count():
                word.append(down[start + offset - 1])
                end = across.rindex(word[-1], 0, end)
    return "".join(reversed(word))


def tiny_lcs(strings: Sequence[str], letters: str) -> str | None:
    """A longest common subsequence by breadth-first search, or None if that takes too long."""
    words = {(0,) * len(strings): ""}
    steps = 0
    while True:
        steps += len(words) * len(letters) * (len(strings) + 4)
        if steps > TINY_STEPS:
            return None
        longer: dict[tuple[int, ...], str] = {}
        for state, word in words.items():
            for letter in letters:
                child = tuple([s.find(letter, p) + 1 for s, p in zip(strings, state, strict=True)])
                if all(child):
                    longer.setdefault(child, word + letter)
        if not longer:
            return next(iter(words.values()))
        words = longer


def tiny_triple(strings: Sequence[str], letters: str) -> tuple[int, ...] | None:
    """The three strings with the shortest LCS, or None if trying them all takes too long."""
    if len(strings) > TINY_STRINGS:
        return None
    lengths = {}
    for triple in combinations(range(len(strings)), 3):
        word = tiny_lcs([strings[index] for index in triple], letters)
        if word is None:
            return None
        lengths[triple] = len(word)
    return min(lengths, key=lengths.__getitem__)
