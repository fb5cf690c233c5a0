"""The strings as arrays: each once, and with only the letters that can matter."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lcsviz.native.encoding import ABSENT, encoder
from lcsviz.solver.bounds import SharedBounds
from lcsviz.solver.kernels.windows import cut

MOST_NAMED = 12

Subset = tuple[int, ...]
"""Indices into EncodedStrings, in increasing order."""


def starts_of(lengths: np.ndarray) -> np.ndarray:
    """Where strings of these lengths start, laid end to end with a row after each."""
    return np.cumsum(lengths + 1) - (lengths + 1)


class EncodedStrings(NamedTuple):
    letters: str
    codes: np.ndarray
    """The strings end to end, as indices into `letters`, each followed by ABSENT."""
    starts: np.ndarray
    lengths: np.ndarray
    origins: list[int]
    """Each string's index in the instance."""

    @property
    def indices(self) -> Subset:
        return tuple(range(len(self.starts)))

    @property
    def arrays(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return self.codes, self.starts, self.lengths

    def cut(self, rows: np.ndarray, lengths: np.ndarray, step: int) -> "EncodedStrings":
        """Stretches from these rows of `codes`, going by `step` (±1), as strings of their own."""
        starts = starts_of(lengths)
        codes = np.empty(starts[-1] + lengths[-1] + 1, np.uint16)
        cut(self.codes, rows, lengths, step, codes)
        return EncodedStrings(self.letters, codes, starts, lengths, [])

    def joined(self, parts: list[np.ndarray]) -> "EncodedStrings":
        """These arrays of codes as strings of their own."""
        lengths, end = np.array([len(part) for part in parts]), np.array([ABSENT], np.uint16)
        codes = np.concatenate([piece for part in parts for piece in (part, end)])
        return EncodedStrings(self.letters, codes, starts_of(lengths), lengths, [])

    def string(self, index: int) -> np.ndarray:
        return self.codes[self.starts[index] : self.starts[index] + self.lengths[index]]

    def spell(self, codes: Iterable[int]) -> str:
        return "".join(self.letters[code] for code in codes)

    def describe(self, subset: Subset, bounds: SharedBounds) -> str:
        """The subset in words, for the source of a bound."""
        if len(subset) == len(self.starts):
            return "all the strings"
        origins = sorted(self.origins[index] for index in subset)
        names = f"strings {', '.join(str(i + 1) for i in origins[:-1])} and {origins[-1] + 1}"
        if len(origins) > MOST_NAMED:
            names = f"{len(origins)} of the strings"
        if self.lengths[list(subset)].sum() < sum(len(bounds.strings[i]) for i in origins):
            return f"{names} (over the letters that every string has)"
        return names


def encode(bounds: SharedBounds, letters: str) -> EncodedStrings | None:
    """The run's distinct strings over `letters`, or None if they alone fill half the memory."""
    origins = {string: index for index, string in reversed(list(enumerate(bounds.strings)))}
    rows = sum(map(len, origins)) + len(origins)
    if 2 * rows > bounds.memory // 2:
        return None
    codes_of = encoder(letters)
    codes = np.empty(rows, np.uint16)
    ends, indices = [0], sorted(origins.values())
    for index in indices:
        bounds.check()
        kept = codes_of(bounds.strings[index])
        kept = kept[kept != ABSENT]
        codes[ends[-1] : ends[-1] + len(kept)] = kept
        codes[ends[-1] + len(kept)] = ABSENT
        ends.append(ends[-1] + len(kept) + 1)
    edges = np.array(ends, np.int64)
    return EncodedStrings(letters, codes[: ends[-1]], edges[:-1], np.diff(edges) - 1, indices)


def least_counts(strings: EncodedStrings, bounds: SharedBounds) -> np.ndarray:
    """How often each letter occurs in the string that has fewest of it. Their sum is UB1."""
    least = np.full(len(strings.letters), ABSENT)
    for index in strings.indices:
        bounds.check()
        least = np.minimum(least, np.bincount(strings.string(index), minlength=len(least)))
    return least
