"""What the player and the exports are given: steps, and the scene that they build."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lcsviz.model.events import State

Arc = tuple[int, int]
"""(source, head). Parallel arcs are drawn as one."""


@dataclass(frozen=True)
class NodeView:
    z: int
    """Z^lp now, which is the layer to draw it in."""
    label: str
    """Of an A*C node that is open or not yet expanded; empty otherwise."""
    open: bool
    expanded: bool
    collector: bool
    relaxed: bool
    merged_from: tuple[int, ...]
    """The nodes merged into it, as far as the steps at hand show them."""
    f: int = 0
    merged: bool = False
    waiting: bool = False
    """A parent's Z^lp has risen, and that parent has yet to be expanded again to pass it on."""


@dataclass(frozen=True)
class ArcView:
    letters: tuple[str, ...]
    long: bool
    absorbed: bool
    waiting: bool = False
    """Its head waits for its source's Z^lp, so it does not lead into a later layer."""


class Row(NamedTuple):
    """A line of the table that shows a merge or an absorption. `node` is None if never made."""

    node: int | None
    state: State
    z: int


@dataclass(frozen=True)
class Step:
    kind: str
    """The event's class name in lower case, or "target" for the selection of t."""
    round: int
    """Which iteration (A*C) or layer it belongs to, counted from the first step at hand."""
    expansion: int
    """How many nodes the run has expanded so far."""
    text: str
    named: tuple[int, ...]
    """The nodes that `text` names, the main one first."""
    bound: int
    """A*C: the bound so far. Layered runs: the depth so far."""
    size: int
    """|Q|, or the width of the layer at depth `bound`."""
    collectors: int
    delta: int
    selected: int | None
    """The node being expanded."""
    node: int | None
    """The node the step is about."""
    nodes: dict[int, NodeView | None]
    """The nodes that change; None takes one away. Likewise `arcs`."""
    arcs: dict[Arc, ArcView | None]
    lit: tuple[Arc, ...] = ()
    """The arcs it adds or redirects."""
    gone: tuple[int, ...] = ()
    """The nodes it merges away or drops."""
    table: tuple[Row, ...] = ()
    """What is merged or absorbed, and last the outcome."""
    members: int = 0
    """How many nodes it merges, joins or drops."""
    long: tuple[Arc, ...] = ()
    """The long arcs that it makes."""
    summary: str | None = None
    """On a round's last step, the whole round in brief."""
    summary_named: tuple[int, ...] = ()
    passing: bool = False
    """Nothing can merge here or at the next step, so playing and stepping go on."""
    stretch: str | None = None
    """On the last step of such a stretch, all of it in brief."""
    stretch_named: tuple[int, ...] = ()
    front: tuple[int, ...] = ()
    """Where the scene is only a part of the diagram: the true first rows of the open list."""


@dataclass
class Scene:
    """The diagram at one step."""

    nodes: dict[int, NodeView] = field(default_factory=dict)
    arcs: dict[Arc, ArcView] = field(default_factory=dict)

    def apply(self, step: Step) -> None:
        for node, view in step.nodes.items():
            if view is None:
                del self.nodes[node]
            else:
                self.nodes[node] = view
        for link, arc in step.arcs.items():
            if arc is None:
                del self.arcs[link]
            else:
                self.arcs[link] = arc


@dataclass(frozen=True)
class Ending:
    path: tuple[int, ...]
    """The best path; of a very long one in a large run, its end."""
    word: str
    fails_in: int | None
    """The string in which the word gets least far, or None if it is a common subsequence."""
    culprit: int | None
    """The step whose merge or absorption let the word into that string, if it is at hand."""
    witness: str
    """The longest common subsequence known."""
    optimum: int | None
    """The LCS length, if it is known."""
