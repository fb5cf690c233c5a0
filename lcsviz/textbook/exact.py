"""Exact longest common subsequences of small inputs, with no wait for numba.

A `check` is called now and then, and may raise to end the work.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import isqrt, prod

from lcsviz.textbook.layered_search import Layer, next_layer

MOST_STEPS = 1_000_000
"""About 0.2 s. A step is one position of one state."""
CELLS_PER_STEP = 16
"""Three strings take about the time of a step for so many cells of their full table."""
MOST_CHILDREN = 16_384
"""In one layer. The dominance filter takes a bit for each two of them."""


def _carry_on() -> None:
    """The check that never ends the work."""


def _match_bits(across: str, down: str) -> dict[str, int]:
    bitmaps = {letter: bytearray(len(across) // 8 + 1) for letter in {*across, *down}}
    for position, letter in enumerate(across):
        bitmaps[letter][position >> 3] |= 1 << (position & 7)
    return {letter: int.from_bytes(bits, "little") for letter, bits in bitmaps.items()}


def _rows(row: int, down: str, matches: dict[str, int]) -> Iterator[int]:
    """The bit-parallel recurrence. Bit j of a row is clear if across[j] lengthens its LCS."""
    yield row
    for letter in down:
        hits = row & matches[letter]
        row = (row + hits) | (row ^ hits)
        yield row


def prefix_rows(across: str, down: str) -> Iterator[int]:
    """A row for each prefix of `down`. Its LCS with across[:j] is the clear bits below bit j."""
    return _rows((1 << len(across)) - 1, down, _match_bits(across, down))


def pair_length(across: str, down: str) -> int:
    """The LCS length of two strings of any length.

    >>> pair_length("ABCDBA", "ACBDBA")
    5
    """
    full = last = (1 << len(across)) - 1
    for row in prefix_rows(across, down):
        last = row
    return len(across) - (last & full).bit_count()


def pair_lcs(across: str, down: str, check: Callable[[], None] = _carry_on) -> str:
    """An LCS of two strings. One row in √n is kept; those between are made again on the way back.

    >>> pair_lcs("ABCDBA", "ACBDBA")
    'ACDBA'
    """
    matches, full, step = _match_bits(across, down), (1 << len(across)) - 1, isqrt(len(down)) + 1

    def rows_from(row: int, start: int) -> list[int]:
        check()
        return list(_rows(row, down[start : start + step], matches))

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


def _triple_lcs(a: str, b: str, c: str, check: Callable[[], None]) -> str:
    """By dominant points: tables[i][n] holds the least pairs (j, k) at which a[:i], b[:j] and
    c[:k] have a common subsequence of n letters."""
    tables = [[[(0, 0)]]]
    for letter in a:
        check()
        in_b, in_c = ([s.find(letter, p) + 1 for p in range(len(s) + 1)] for s in (b, c))
        old = tables[-1]
        new = old[:1]
        for shorter, without in zip(old, [*old[1:], []], strict=True):
            front, lowest = [], len(c) + 1
            for j, k in sorted(without + [(in_b[j], in_c[k]) for j, k in shorter]):
                if j and 0 < k < lowest:  # 0 means that the letter does not come again
                    front.append((j, lowest := k))
            new.append(front)
        tables.append(new if new[-1] else new[:-1])
    word, j, k = "", len(b), len(c)
    for i in reversed(range(len(a))):
        wanted = len(tables[-1]) - 1 - len(word)
        if wanted == len(tables[i]) or not any(p <= j and q <= k for p, q in tables[i][wanted]):
            word, j, k = a[i] + word, b.rindex(a[i], 0, j), c.rindex(a[i], 0, k)
    return word


def small_lcs(
    strings: Sequence[str], most_steps: float = MOST_STEPS, check: Callable[[], None] = _carry_on
) -> str | None:
    """An LCS of the strings, or None if that takes more steps. Two strings always get one.

    >>> small_lcs(["ABCDBA", "ACBDBA", "DABBA", "ABBAD"])
    'ABBA'
    """
    strings = list(dict.fromkeys(strings))
    if len(strings) <= 2:
        return pair_lcs(strings[0], strings[1], check) if strings[1:] else strings[0]
    cells = prod(len(string) + 1 for string in strings[:3])
    if len(strings) == 3 and cells <= CELLS_PER_STEP * min(most_steps, MOST_STEPS):
        return _triple_lcs(strings[0], strings[1], strings[2], check)
    layer: Layer = {(0,) * len(strings): ""}
    letters = len(set(strings[0]))
    while True:
        check()
        most_steps -= len(layer) * letters * (len(strings) + 4)
        if most_steps < 0 or len(layer) * letters > MOST_CHILDREN:
            return None
        if not (longer := next_layer(strings, layer)):
            return min(layer.values())
        layer = longer


@lru_cache(maxsize=2048)
def lcs_length(strings: tuple[str, ...]) -> int | None:
    """The LCS length, or None if `small_lcs` gives up."""
    word = small_lcs(strings)
    return None if word is None else len(word)
