"""What a textbook compiler reports, one event for each change to its state.

An event is emitted after the change it describes. Nodes are numbered in order of creation.
The class and field names are part of the saved trace format.
"""

from dataclasses import dataclass

State = tuple[int, ...]
"""For each string, the 0-based position of its next unread letter."""
Label = tuple[int | str, ...]
"""Positions, and for a custom labelling the text of its value."""

ROOT = 0
TARGET = -1


@dataclass(frozen=True)
class Start:
    state: State
    ub: int


@dataclass(frozen=True)
class Select:
    """A*C takes the best node (or t) off the open list. `bound` is the running minimum of f."""

    node: int
    f: int
    bound: int


@dataclass(frozen=True)
class Expand:
    node: int
    letters: tuple[str, ...]
    dominated: tuple[tuple[str, str], ...]
    """(a dropped letter, a letter that dominates it)"""


@dataclass(frozen=True)
class Reexpand:
    """A reopened node passes its better Z^lp on; `raised` are the children that gain."""

    node: int
    raised: tuple[int, ...]


@dataclass(frozen=True)
class Create:
    parent: int
    letter: str
    node: int
    state: State
    ub: int


@dataclass(frozen=True)
class Reach:
    """A new arc to a state that already has a node."""

    parent: int
    letter: str
    node: int


@dataclass(frozen=True)
class Absorb:
    """A new `state` is dropped and its arc sent to the expanded `node`."""

    parent: int
    letter: str
    node: int
    state: State


@dataclass(frozen=True)
class DeadEnd:
    """A node with no feasible letter gets its arc to t."""

    node: int


@dataclass(frozen=True)
class Collect:
    node: int
    label: Label


@dataclass(frozen=True)
class Merge:
    """`members` become `node`, which may be new, one of them, or another existing node."""

    members: tuple[int, ...]
    node: int
    state: State
    ub: int


@dataclass(frozen=True)
class Overflow:
    """An iteration ends with |Q| > φ, since no two mergeable nodes share a label."""

    failures: int
    """How many iterations in a row have ended so, as dynamic labels count them."""


@dataclass(frozen=True)
class Rescale:
    """Δ changes, and the collectors are cleared."""

    delta: int


@dataclass(frozen=True)
class Prune:
    """Beam search drops the nodes that do not fit the layer."""

    members: tuple[int, ...]


@dataclass(frozen=True)
class Layer:
    """A layer is settled, and holds `nodes` in the order in which they will be expanded."""

    depth: int
    nodes: tuple[int, ...]


@dataclass(frozen=True)
class Reduce:
    """The exact diagram is complete, with `words` words on its paths to t. Reduction starts."""

    words: int


@dataclass(frozen=True)
class Join:
    """`members` have the same completions, and become one of them, `node`. No word is added."""

    members: tuple[int, ...]
    node: int


@dataclass(frozen=True)
class Finish:
    """The run ends with Z^lp(t) = `length`."""

    length: int


Event = (
    Start
    | Select
    | Expand
    | Reexpand
    | Create
    | Reach
    | Absorb
    | DeadEnd
    | Collect
    | Merge
    | Overflow
    | Rescale
    | Prune
    | Layer
    | Reduce
    | Join
    | Finish
)
