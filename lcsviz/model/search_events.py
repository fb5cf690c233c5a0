"""What branch-and-bound reports, one event for each change to its state.

Subproblems are numbered in order of creation; 0 is the whole problem. The class and field names
are part of the saved trace format.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Begin:
    """The whole problem is the only subproblem, with the bound UB(r)."""

    bound: int


@dataclass(frozen=True)
class Take:
    """The open subproblem with the largest bound is next."""

    subproblem: int


@dataclass(frozen=True)
class Offer:
    """Beam search completes the subproblem's word to `word`."""

    subproblem: int
    word: str


@dataclass(frozen=True)
class Relax:
    """A relaxed diagram of `nodes` nodes shows that at most `rest` more letters can follow."""

    subproblem: int
    rest: int
    nodes: int


@dataclass(frozen=True)
class Cut:
    """The diagram's exact part is found. `word` is the longest that it spells."""

    subproblem: int
    word: str
    points: int


@dataclass(frozen=True)
class Branch:
    """Each point of the cut becomes a subproblem."""

    subproblem: int
    children: tuple[tuple[int, int], ...]
    """(its number, its bound)"""


@dataclass(frozen=True)
class Discard:
    """A subproblem is pruned: by its bound or, if there is a `twin`, because that has its state."""

    subproblem: int
    twin: int | None = None


@dataclass(frozen=True)
class End:
    """No subproblem is open, and the bounds meet; or the search is too large, and stops."""

    lower_bound: int
    upper_bound: int


SearchEvent = Begin | Take | Offer | Relax | Cut | Branch | Discard | End
