"""Why a bound is loose: how far the longest path's nodes lag behind the word that it spells."""

from typing import NamedTuple

import numpy as np

from lcsviz.model.instance import Instance
from lcsviz.model.run_map import LongestPath
from lcsviz.model.words import embed

MAX_STRINGS = 200
"""Of more, those that lag most at the path's end are looked at; each costs a pass in Python."""
MAX_LETTERS = 400_000
"""Strings times the length of the path."""
COSTLY_MERGES = 5


class CostlyMerge(NamedTuple):
    step: int
    """Letters of the path up to the merged node."""
    letters: int
    """Given back: by how much the merge moved the node's positions back, over all strings."""
    expansion: int


class Looseness(NamedTuple):
    strings: list[int]
    """Those looked at: L1's two, and then the others, furthest behind first."""
    held: np.ndarray
    """A row for each of `strings`: its position in each node of the path."""
    real: list[list[int]]
    """The letters read once so much of the path's word is matched, until the string runs out."""
    given_back: np.ndarray
    """At each letter of the path, summed over `strings`."""
    merges: list[CostlyMerge]

    @property
    def fitting(self) -> int:
        """How many of the path's letters fit into all of `strings`."""
        return min(map(len, self.real)) - 1


def looseness(instance: Instance, pair: tuple[int, int], path: LongestPath) -> Looseness:
    word = "".join(instance.alphabet[code] for code in path.letters.tolist())
    states = path.states
    behind = np.argsort(states[-1] - np.array(instance.lengths), kind="stable").tolist()
    room = min(MAX_STRINGS, max(3, MAX_LETTERS // len(states)))
    strings = [*pair, *(i for i in behind if i not in pair)][:room]
    held = states[:, strings].T.astype(np.int64)
    real, given_back = [], np.zeros(len(word), np.int64)
    for index, positions in zip(strings, held, strict=True):
        string = instance.strings[index]
        real.append([0, *(place + 1 for place in embed(word, string))])
        found = np.fromiter(map(string.find, word, positions.tolist()), np.int64, len(word))
        given_back += found + 1 - positions[1:]
    costliest = path.merges[:COSTLY_MERGES].tolist()
    merges = [CostlyMerge(step, letters, at) for step, at, _, _, letters in costliest if letters]
    return Looseness(strings, held, real, given_back, merges)
