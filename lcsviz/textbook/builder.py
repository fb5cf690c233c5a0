"""What the compilers share: a diagram under construction, its counts and its result."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from lcsviz.model.control import Progress, Status
from lcsviz.model.diagram import NO_LETTER, Diagram, NodeTimes
from lcsviz.model.events import TARGET, DeadEnd, Event, Expand, Finish, Start, State
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import CUSTOM, Settings
from lcsviz.model.snapshot import Snapshot
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.states import root_state, successors

Events = Iterator[Event]


@dataclass(eq=False)
class Node:
    id: int
    state: State
    ub: int
    z: int = -1
    """Z^lp: the longest path from the root found so far."""
    expanded: bool = False
    dead_end: bool = False
    """Whether it has the letterless arc to t."""
    born: int = 0
    expanded_at: int = -1
    merged_at: int = -1
    """The count of expansions when it was made, was expanded, and last came out of a merge."""
    children: dict[str, "Node"] = field(default_factory=dict, repr=False)
    parents: list[tuple["Node", str]] = field(default_factory=list, repr=False)

    @property
    def f(self) -> int:
        """Equation 6."""
        return self.z + self.ub


class Builder(ABC):
    snapshot: Snapshot | None = None
    """What it was resumed from. `nodes` then holds only those that it has needed since."""

    def __init__(self, bounds: Bounds, settings: Settings) -> None:
        self.instance = bounds.instance
        self.bounds = bounds
        self.settings = settings
        self.nodes: dict[int, Node] = {}  # those that still exist, without t
        self.by_state: dict[State, Node] = {}
        self.created = 0
        self.expansions = self.reexpansions = self.merges = self.absorptions = 0
        self.root = self.add_node(root_state(self.instance))
        self.root.z = 0
        self.z_target = -1  # Z^lp(t); −1 until t is reached
        self.bound = self.root.ub  # valid at every step
        self.target_length: int | None = None
        self.delta = 1  # Δ, which only A*C's dynamic labels change
        self.done = self.completed = False
        self.heirs: dict[int, int] = {}  # for each node merged away, the one that took its arcs

    def run(self) -> Events:
        """Compile, yielding an event after each change."""
        if not self.expansions:
            yield Start(self.root.state, self.root.ub)
        while not self.done:
            yield from self.iterate()
        yield Finish(self.z_target)

    @abstractmethod
    def iterate(self) -> Events:
        """Deal with one node and with what follows from it, or set `done`."""

    @property
    def running_bound(self) -> int:
        """The tightest bound seen."""
        return self.bound

    def add_node(self, state: State) -> Node:
        node = Node(self.created, state, self.bounds.ub(state), born=self.expansions)
        self.nodes[node.id] = self.by_state[state] = node
        self.created += 1
        return node

    def add_arc(self, parent: Node, letter: str, child: Node) -> None:
        parent.children[letter] = child
        child.parents.append((parent, letter))

    def remove(self, node: Node, heir: Node | None = None) -> None:
        """Take out an unexpanded node. Its incoming arcs go to `heir`, or with it."""
        del self.nodes[node.id], self.by_state[node.state]
        if heir is not None:
            self.heirs[node.id] = heir.id
        for parent, letter in node.parents:
            if heir is None:
                del parent.children[letter]
            else:
                self.add_arc(parent, letter, heir)

    def branch(self, node: Node, follow: Callable[[Node, str, State], Event]) -> Events:
        """Expand a node: `follow` each feasible, non-dominated letter, or else go to t."""
        self.expansions += 1
        node.expanded, node.expanded_at = True, self.expansions
        states, dominated = successors(self.instance, node.state, self.settings.dominance)
        yield Expand(node.id, tuple(states), tuple(dominated.items()))
        for letter, state in states.items():
            yield follow(node, letter, state)
        if not states:
            node.dead_end = True
            self.z_target = max(self.z_target, node.z)
            yield DeadEnd(node.id)

    def progress(self, seconds: float) -> Progress:
        return Progress(
            "compiling",
            seconds,
            upper_bound=self.bound,
            nodes=len(self.nodes),
            expansions=self.expansions,
            merges=self.merges,
        )

    def diagram(self) -> Diagram:
        import numpy as np  # late: stepping through a run needs none

        assert self.snapshot is None, "a resumed compiler holds only a part of its diagram"
        row = {node_id: index for index, node_id in enumerate(self.nodes)}
        row[TARGET] = len(row)
        code = {letter: index for index, letter in enumerate(self.instance.alphabet)}
        arcs = []
        for node in self.nodes.values():
            arcs += [(row[node.id], row[v.id], code[a]) for a, v in node.children.items()]
            if node.dead_end:
                arcs.append((row[node.id], row[TARGET], NO_LETTER))

        def column(name: str, kind: type = np.int32) -> np.ndarray:
            return np.array([getattr(node, name) for node in self.nodes.values()], kind)

        labeling = self.settings.labeling if self.settings.method == "astar" else "l1"
        custom = self.nodes.values() if labeling == CUSTOM else ()
        return Diagram(
            alphabet=self.instance.alphabet,
            states=column("state", np.uint16),
            depths=column("z"),
            arcs=np.array(arcs, dtype=np.int32).reshape(-1, 3),
            numbers=column("id"),
            bounds=column("ub", np.uint16),
            expanded=column("expanded", bool),
            merged=column("merged_at") >= 0,
            label_strings=self.bounds.label_strings(labeling),
            delta=self.delta,
            label_texts=tuple(str(self.bounds.label(u.state, labeling)[-1]) for u in custom),
            times=NodeTimes(*map(column, NodeTimes._fields)),
        )

    def result(self, status: Status, seconds: float, keep_diagram: bool = True) -> CompileResult:
        widths = Counter(node.z for node in self.nodes.values())
        return CompileResult(
            settings=self.settings,
            status=status,
            upper_bound=self.bound,
            running_bound=self.running_bound,
            target_length=self.target_length,
            longest_path=self.z_target if self.completed else None,
            root_bound=self.root.ub,
            nodes=len(self.nodes) + (self.z_target >= 0),
            arcs=sum(len(node.children) + node.dead_end for node in self.nodes.values()),
            expansions=self.expansions,
            reexpansions=self.reexpansions,
            merges=self.merges,
            absorptions=self.absorptions,
            seconds=seconds,
            widths=tuple(widths[z] for z in range(max(widths) + 1)),
            diagram=self.diagram() if keep_diagram else None,
        )
