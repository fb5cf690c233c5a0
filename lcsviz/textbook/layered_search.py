"""The solver's exact search, written plainly. docs/solver.md argues why its bound holds.

Layer l holds states that words of l letters reach. The search asks whether some common subsequence
has `threshold` letters, and keeps one promise: if one has, then in every layer some state can still
be completed to that length.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from lcsviz.model.events import State

Layer = dict[State, str]
"""Each state, with a word that reaches it."""


def undominated(states: Iterable[State]) -> list[State]:
    """The states that no other is at or before in every string.

    >>> undominated([(2, 5), (3, 4), (3, 5), (2, 5)])
    [(2, 5), (3, 4)]
    """
    ordered = sorted(set(states))
    # Bit j of rivals[i] says that state j is nowhere past state i, in the strings seen so far.
    rivals = [(1 << i) - 1 for i in range(len(ordered))]  # a dominating state sorts earlier
    for positions in list(zip(*ordered, strict=True))[1:]:
        not_past = 0
        for i in sorted(range(len(ordered)), key=positions.__getitem__):
            rivals[i] &= not_past
            not_past |= 1 << i
    return [state for state, others in zip(ordered, rivals, strict=True) if not others]


def next_layer(strings: Sequence[str], layer: Layer) -> Layer:
    """Append each letter to each state, and keep the undominated children."""
    children: Layer = {}
    for letter in sorted(set(strings[0])):
        for state, word in layer.items():
            child = tuple([s.find(letter, p) + 1 for s, p in zip(strings, state, strict=True)])
            if all(child):
                children.setdefault(child, word + letter)
    return {state: children[state] for state in undominated(children)}


class BackwardTable(NamedTuple):
    """The layers of a search of some of the strings, from their ends: a pattern database."""

    subset: tuple[int, ...]
    floor: int
    """That search's last threshold. Endings of shorter common subsequences may be missing."""
    layers: list[Layer]

    def allows(self, left: Sequence[int], needed: int, threshold: int) -> bool:
        """Whether `needed` letters may fit into the last `left[i]` letters of each string i."""
        if threshold < self.floor:
            return True
        return needed < len(self.layers) and any(
            all(used <= left[i] for i, used in zip(self.subset, state, strict=True))
            for state in self.layers[needed]
        )


def layers(
    strings: Sequence[str], threshold_at: Callable[[int], int], tables: Sequence[BackwardTable] = ()
) -> Iterator[Layer]:
    """Layers 0, 1, … up to the last that is not empty.

    `threshold_at(l)` is the threshold while layer l is made. It may rise with l, but never fall.
    """
    layer: Layer = {(0,) * len(strings): ""}
    depth = 0
    while layer:
        yield layer
        depth += 1
        threshold = threshold_at(depth)
        needed = max(threshold - depth, 0)
        children, layer = next_layer(strings, layer), {}
        for state, word in children.items():
            left = [len(string) - p for string, p in zip(strings, state, strict=True)]
            if min(left) >= needed and all(t.allows(left, needed, threshold) for t in tables):
                layer[state] = word


def backward_table(strings: Sequence[str], subset: tuple[int, ...], floor: int) -> BackwardTable:
    """Search the subset's strings backwards, with `floor` as the threshold."""
    reversed_strings = [strings[i][::-1] for i in subset]
    return BackwardTable(subset, floor, list(layers(reversed_strings, lambda _: floor)))


def upper_bound(
    strings: Sequence[str], threshold_at: Callable[[int], int], tables: Sequence[BackwardTable] = ()
) -> int:
    """The LCS length if that is at least the last threshold, and otherwise one below the threshold.

    >>> strings = ["ABCDBA", "ACBDBA", "ABDCBA"]
    >>> [upper_bound(strings, lambda _: threshold) for threshold in (1, 5, 6, 8)]
    [5, 5, 5, 7]
    """
    depth = sum(1 for _ in layers(strings, threshold_at, tables)) - 1
    return max(depth, threshold_at(depth + 1) - 1)
