"""The strings as arrays: each once, and with only the letters that can matter."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from lcsviz.solver.board import Board, name_strings
from lcsviz.solver.kernels.tables import NONE

Subset = tuple[int, ...]
"""Indices into a Text, in increasing order."""


class Text(NamedTuple):
    letters: str
    codes: np.ndarray
    """The strings end to end, as indices into `letters`, each followed by NONE."""
    starts: np.ndarray
    lengths: np.ndarray
    origins: list[int]
    """Each string's index in the instance."""

    @property
    def everyone(self) -> Subset:
        return tuple(range(len(self.starts)))

    def string(self, index: int) -> np.ndarray:
        return self.codes[self.starts[index] : self.starts[index] + self.lengths[index]]

    def spell(self, codes: Iterable[int]) -> str:
        return "".join(self.letters[code] for code in codes)

    def describe(self, subset: Subset, board: Board) -> str:
        """The subset in words, for the source of a bound."""
        if len(subset) == len(self.starts):
            return "all the strings"
        origins = [self.origins[index] for index in subset]
        names = name_strings(origins)
        if self.lengths[list(subset)].sum() < sum(len(board.strings[i]) for i in origins):
            return f"{names} (over the letters that every string has)"
        return names


def encode(board: Board, letters: str) -> Text | None:
    """The run's distinct strings over `letters`, or None if they alone fill half the memory."""
    origins = {string: index for index, string in reversed(list(enumerate(board.strings)))}
    rows = sum(map(len, origins)) + len(origins)
    if 2 * rows > board.memory // 2:
        return None
    points = [ord(letter) for letter in letters]
    code_of = np.full(max(points, default=0) + 2, NONE, np.uint16)
    code_of[points] = range(len(points))
    codes = np.empty(rows, np.uint16)
    ends, indices = [0], sorted(origins.values())
    for index in indices:
        board.check()
        string = np.frombuffer(board.strings[index].encode("utf-32-le"), "<u4")
        kept = code_of.take(string, mode="clip")
        kept = kept[kept != NONE]
        codes[ends[-1] : ends[-1] + len(kept)] = kept
        codes[ends[-1] + len(kept)] = NONE
        ends.append(ends[-1] + len(kept) + 1)
    bounds = np.array(ends, np.int64)
    return Text(letters, codes[: ends[-1]], bounds[:-1], np.diff(bounds) - 1, indices)


def least_counts(text: Text, board: Board) -> np.ndarray:
    """How often each letter occurs in the string that has fewest of it. Their sum is UB1."""
    least = np.full(len(text.letters), NONE)
    for index in text.everyone:
        board.check()
        least = np.minimum(least, np.bincount(text.string(index), minlength=len(least)))
    return least
