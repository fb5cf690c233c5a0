"""Where a relaxed diagram stops being exact, which is where branch-and-bound branches.

With long arcs and absorption there is no last exact layer, so exactness is judged arc by arc. An
arc is *true* if its head's state is the transition of its tail's state. The *exact part* is what
true arcs reach from the root. Every path from the root either stays in it to a dead end, or
stops at one of its unexpanded nodes, or leaves it by an arc that is not true. Those nodes, and the
true successors behind those arcs, are the *cut*: the best word ends before it or passes through it.
"""

from dataclasses import dataclass
from graphlib import TopologicalSorter

from lcsviz.model.events import State
from lcsviz.textbook.builder import Builder, Node
from lcsviz.textbook.states import append


@dataclass(frozen=True)
class CutPoint:
    """A true state at which the exact part ends."""

    word: str
    """The longest word of the exact part that leads to it."""
    state: State
    ub: int
    below: int
    """The longest path below `node`, in which an unexpanded node counts as its UB."""
    node: int
    """The node that stands for the state: its own, or the head of the arc that is not true."""
    tail: int | None
    """Where that arc starts; None if the state has its own node."""

    @property
    def bound(self) -> int:
        return len(self.word) + min(self.ub, self.below)


@dataclass(frozen=True)
class Frontier:
    exact: tuple[int, ...]
    """The nodes of the exact part."""
    true_arcs: tuple[tuple[int, int], ...]
    word: str
    """The longest word of the exact part, which is a common subsequence."""
    cut: tuple[CutPoint, ...]
    """One point for each state, the largest bound first."""


def frontier(diagram: Builder) -> Frontier:
    children = {node: node.children.values() for node in diagram.nodes.values()}
    backward = list(TopologicalSorter(children).static_order())
    below = _longest_below(backward)
    words = {diagram.root: ""}
    true_arcs, points = [], []
    for node in reversed(backward):
        if node not in words:
            continue
        if not node.expanded:
            points.append(CutPoint(words[node], node.state, node.ub, node.ub, node.id, None))
        for letter, head in node.children.items():
            word, state = words[node] + letter, append(diagram.instance, node.state, letter)
            assert state is not None  # a node's arcs were made from its state, which never changes
            if state == head.state:
                true_arcs.append((node.id, head.id))
                words[head] = max(words.get(head, ""), word, key=len)
            else:
                ub = diagram.bounds.ub(state)
                points.append(CutPoint(word, state, ub, below[head], head.id, node.id))
    # The same words can follow a state however it was reached, so only its deepest point matters.
    deepest: dict[State, CutPoint] = {}
    for point in sorted(points, key=lambda p: (-len(p.word), p.bound, p.word)):
        deepest.setdefault(point.state, point)
    return Frontier(
        tuple(sorted(node.id for node in words)),
        tuple(sorted(true_arcs)),
        min(words.values(), key=lambda word: (-len(word), word)),
        tuple(sorted(deepest.values(), key=lambda p: (-p.bound, -len(p.word), p.word))),
    )


def _longest_below(backward: list[Node]) -> dict[Node, int]:
    below: dict[Node, int] = {}
    for node in backward:
        paths = (1 + below[child] for child in node.children.values())
        below[node] = max(paths, default=0) if node.expanded else node.ub
    return below
