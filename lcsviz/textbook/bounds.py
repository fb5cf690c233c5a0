"""The independent upper bounds of section 3, and the labels of section 4.1."""

from collections import Counter
from collections.abc import Mapping
from itertools import combinations, pairwise
from typing import Any

from lcsviz.model.events import Label, State
from lcsviz.model.instance import Instance
from lcsviz.textbook.exact import prefix_rows

Pair = tuple[int, int]


class ScoringMatrix:
    """M[p, q] is the LCS length of a[p:] and b[q:]. A row is kept as its steps, a bit to a cell.

    >>> ScoringMatrix("ABCDBA", "ACBDBA")[1, 2]
    4
    """

    def __init__(self, a: str, b: str) -> None:
        self.width = len(b)
        self.rows = list(prefix_rows(b[::-1], a[::-1]))[::-1]  # reversed, a suffix is a prefix

    def __getitem__(self, cell: Pair) -> int:
        p, q = cell
        letters = self.width - q
        return letters - (self.rows[p] & (1 << letters) - 1).bit_count()


def choose_pairs(strings: tuple[str, ...]) -> list[Pair]:
    """The set P: pairs by increasing UB1, each kept if it brings in a string not yet used."""
    counts = [Counter(string) for string in strings]

    def ub1(pair: Pair) -> int:
        return (counts[pair[0]] & counts[pair[1]]).total()

    chosen: list[Pair] = []
    used: set[int] = set()
    for pair in sorted(combinations(range(len(strings)), 2), key=ub1):
        if not used.issuperset(pair):
            chosen.append(pair)
            used.update(pair)
    return chosen


class Bounds:
    """Upper bounds on how many letters can still follow a state.

    A caller that has P and the pairs' scoring matrices already, in any form, may hand them in.
    """

    def __init__(
        self,
        instance: Instance,
        pairs: list[Pair] | None = None,
        matrices: Mapping[Pair, Any] | None = None,
    ) -> None:
        self.instance = instance
        strings = instance.strings
        self.neighbours = list(pairwise(range(len(strings))))
        self.pairs = pairs or choose_pairs(strings)
        self.matrices = matrices or {
            (i, j): ScoringMatrix(strings[i], strings[j])
            for i, j in {*self.neighbours, *self.pairs}
        }
        # Labels read the two pairs of P with the shortest LCS. Two strings have only one pair.
        self.label_pairs = sorted(self.pairs, key=lambda pair: self.matrices[pair][0, 0])[:2]

    def ub1(self, state: State) -> int:
        """Equation 3: no letter can be used more often than the poorest remainder holds it."""
        remainders = [s[p:] for s, p in zip(self.instance.strings, state, strict=True)]
        return sum(min(rest.count(a) for rest in remainders) for a in self.instance.alphabet)

    def ub2(self, state: State) -> int:
        """Equation 4: the shortest LCS of two neighbouring remainders."""
        return self._shortest(self.neighbours, state)

    def ub3(self, state: State) -> int:
        """Equation 5: the shortest LCS over the pairs in P."""
        return self._shortest(self.pairs, state)

    def ub(self, state: State) -> int:
        return min(self.ub1(state), self.ub2(state), self.ub3(state))

    def _shortest(self, pairs: list[Pair], state: State) -> int:
        return min(int(self.matrices[i, j][state[i], state[j]]) for i, j in pairs)

    def label_strings(self, labeling: str) -> tuple[int, ...]:
        """The strings whose positions make up a label."""
        first, *second = self.label_pairs
        return first + second[0] if second and labeling != "l1" else first

    def label(self, state: State, labeling: str = "l1", delta: int = 1) -> Label:
        """Equations 7 to 9: L1 is the first pair's positions; L2 adds the second's, in Δs."""
        i, j, *rest = self.label_strings(labeling)
        return (state[i], state[j], *[state[r] // delta for r in rest])
