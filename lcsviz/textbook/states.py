"""States, the transition τ (equation 1) and the merger ⊕ (equation 2)."""

from collections.abc import Iterable
from typing import NamedTuple

from lcsviz.model.events import State
from lcsviz.model.instance import Instance


class Successors(NamedTuple):
    states: dict[str, State]
    """The state that each letter worth appending leads to."""
    dominated: dict[str, str]
    """For each feasible letter that was dropped, a kept letter that dominates it."""


def root_state(instance: Instance) -> State:
    return (0,) * len(instance.strings)


def append(instance: Instance, state: State, letter: str) -> State | None:
    """Step just past the letter's next occurrence in each string; None if a string has none.

    >>> append(Instance(["ABCDBA", "ACBDBA"]), (1, 1), "B")
    (2, 3)
    """
    after = tuple(s.find(letter, p) + 1 for s, p in zip(instance.strings, state, strict=True))
    return after if all(after) else None


def covers(a: State, b: State) -> bool:
    """Whether `a` is nowhere further on than `b`, so that all that can follow b can follow a."""
    return all(p <= q for p, q in zip(a, b, strict=True))


def successors(instance: Instance, state: State, dominance: bool = True) -> Successors:
    """Equation 1, for every letter at once."""
    feasible = {a: after for a in instance.alphabet if (after := append(instance, state, a))}
    dominated: dict[str, str] = {}
    if dominance:
        # A dominating letter comes earlier in the first string, so one pass in that order will do.
        kept: list[str] = []
        for letter in sorted(feasible, key=feasible.__getitem__):
            winner = next((a for a in kept if covers(feasible[a], feasible[letter])), None)
            if winner is None:
                kept.append(letter)
            else:
                dominated[letter] = winner
    states = {a: after for a, after in feasible.items() if a not in dominated}
    return Successors(states, dict(sorted(dominated.items())))


def merger(states: Iterable[State]) -> State:
    """Equation 2: the position-wise minimum.

    >>> merger([(2, 5, 3), (2, 4, 6)])
    (2, 4, 3)
    """
    return tuple(map(min, zip(*states, strict=True)))
