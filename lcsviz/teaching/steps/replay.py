"""Rebuild a compiler's state from its events, one at a time."""

from dataclasses import dataclass, field
from heapq import nsmallest

from lcsviz.model import events as ev
from lcsviz.model.events import ROOT, TARGET, Event, Label, State
from lcsviz.teaching.steps.recording import Recording

LetteredArc = tuple[int, str]
"""An arc is named by its source and its letter, which is empty for the arc to t."""

FRONT = 8
"""The rows of the open list that a step gives when its scene cannot hold them all."""


def nodes_in(event: Event) -> tuple[int, ...]:
    """The nodes that an event is about, the main one first."""
    single = [getattr(event, role) for role in ("node", "parent") if hasattr(event, role)]
    return (*single, *getattr(event, "members", ()), *getattr(event, "raised", ()))


@dataclass
class Node:
    id: int
    state: State
    ub: int
    z: int = -1
    alive: bool = True
    expanded: bool = False
    relaxed: bool = False
    """Some path to it has passed a merge or an absorption, so its state may be too generous."""
    merged: bool = False
    merged_from: tuple[int, ...] = ()
    children: dict[str, int] = field(default_factory=dict)
    incoming: list[LetteredArc] = field(default_factory=list)

    @property
    def f(self) -> int:
        return self.z + self.ub

    @property
    def rank(self) -> tuple[int, int, int]:
        """Sorts the open list, best first."""
        return -self.f, -self.z, self.id


@dataclass
class Change:
    """What the latest event did."""

    touched: set[int] = field(default_factory=set)
    arcs: list[LetteredArc] = field(default_factory=list)
    """The arcs it added or redirected."""
    old_z: dict[int, int] = field(default_factory=dict)
    """The former Z^lp of each node whose Z^lp rose; −1 for a new node."""


class Replay:
    def __init__(self, recording: Recording) -> None:
        self.instance = recording.instance
        self.settings = recording.settings
        self.bounds = recording.bounds
        self.index = -1  # of the latest event
        self.nodes: dict[int, Node] = {}  # all that have existed, t too once it is reached
        self.open: set[int] = set()  # in a layered run, the unexpanded nodes
        self.collectors: dict[Label, int] = {}
        self.absorbed: set[LetteredArc] = set()
        self.history: dict[
            LetteredArc, list[tuple[int, int]]
        ] = {}  # each (event index, head) of an arc
        self.delta = 1
        self.bound = self.root_bound = self.expansions = 0
        self.depth = 0  # of a layered run's newest layer
        self.selected: int | None = None
        self.target_length: int | None = None
        self.reduction: tuple[ev.Reduce, int] | None = None  # and the nodes that it began with
        self.change = Change()

    def knows(self, node: int) -> bool:
        return node in self.nodes

    def label(self, node: int) -> Label:
        return self.bounds.label(self.nodes[node].state, self.settings.labeling, self.delta)

    def is_collector(self, node: int) -> bool:
        return node in self.open and self.collectors.get(self.label(node)) == node

    def is_long(self, source: int, head: int) -> bool:
        return head != TARGET and self.nodes[head].z > self.nodes[source].z + 1

    def waits(self, source: int, head: int) -> bool:
        """Whether the source has a Z^lp that it has yet to pass on along this arc."""
        return self.nodes[head].z < self.nodes[source].z + (head != TARGET)

    def is_waiting(self, node: int) -> bool:
        return any(self.waits(source, node) for source, _ in self.nodes[node].incoming)

    def queue(self) -> list[Node]:
        """The open list, best first."""
        return sorted((self.nodes[u] for u in self.open), key=lambda u: u.rank)

    def front(self) -> tuple[int, ...]:
        """The first rows of the open list, or of the newest layer."""
        rows = (self.nodes[u] for u in self.open)
        if self.settings.method != "astar":
            rows = (u for u in rows if u.z == self.depth)
        return tuple(u.id for u in nsmallest(FRONT, rows, key=lambda u: u.rank))

    def size(self) -> int:
        """|Q|, or the width of the newest layer."""
        if self.settings.method == "astar":
            return len(self.open)
        return sum(self.nodes[u].z == self.depth for u in self.open)

    def count_nodes(self) -> int:
        return sum(node.alive for node in self.nodes.values())

    def count_collectors(self) -> int:
        return len(self.collectors)

    def apply(self, event: Event) -> None:
        self.index += 1
        self.change = Change()
        match event:
            case ev.Start(state, ub):
                self.nodes[ROOT] = Node(ROOT, state, ub)
                self.bound = self.root_bound = ub
                self._lift(ROOT, 0)
            case ev.Select(node, f, bound):
                self.bound, self.selected = bound, node
                self._close(node)
                if node == TARGET:
                    self.target_length = f
            case ev.Expand(node):
                self._close(node)
                self.nodes[node].expanded = True
                self.selected = node
                self.expansions += 1
            case ev.Reexpand(node, raised):
                for child in raised:
                    self._lift(child, self.nodes[node].z + (child != TARGET))
            case ev.Create(parent, letter, node, state, ub):
                self.nodes[node] = Node(node, state, ub)
                self._connect(parent, letter, node)
                self.depth = self.nodes[node].z
            case ev.Reach(parent, letter, node):
                self._connect(parent, letter, node)
            case ev.Absorb(parent, letter, node):
                self.absorbed.add((parent, letter))
                self._connect(parent, letter, node)
                self._relax(node)
            case ev.DeadEnd(node):
                self.nodes.setdefault(TARGET, Node(TARGET, (), 0))
                self._connect(node, "", TARGET)
            case ev.Collect(node, label):
                self.collectors[label] = node
                self.change.touched.add(node)
            case ev.Merge():
                self._merge(event)
            case ev.Rescale(delta):
                self.delta = delta
                self.collectors.clear()
                self.change.touched |= self.open
            case ev.Reduce():
                self.reduction = event, self.count_nodes()
            case ev.Join():
                self._join(event)
            case ev.Prune(members):
                for member in members:
                    self._remove(member)
        narrows = self.settings.method != "astar" and isinstance(event, ev.Merge | ev.Prune)
        if narrows or isinstance(event, ev.Layer | ev.Reduce | ev.Finish):
            self.selected = None

    def _lift(self, number: int, z: int) -> None:
        node = self.nodes[number]
        self.change.touched.add(number)
        if z > node.z:
            self.change.old_z.setdefault(number, node.z)
            node.z = z
            if number != TARGET:
                self.open.add(number)

    def _close(self, node: int) -> None:
        if self.is_collector(node):
            del self.collectors[self.label(node)]
        self.open.discard(node)
        self.change.touched.add(node)

    def _point(self, arc: LetteredArc, head: int) -> None:
        source, letter = arc
        self.nodes[source].children[letter] = head
        self.nodes[head].incoming.append(arc)
        self.history.setdefault(arc, []).append((self.index, head))
        self.change.arcs.append(arc)

    def _connect(self, parent: int, letter: str, head: int) -> None:
        self._point((parent, letter), head)
        self._lift(head, self.nodes[parent].z + (head != TARGET))
        if self.nodes[parent].relaxed:
            self._relax(head)

    def _relax(self, start: int) -> None:
        stack = [start]
        while stack:
            node = self.nodes[stack.pop()]
            if not node.relaxed and node.id != TARGET:
                node.relaxed = True
                self.change.touched.add(node.id)
                stack.extend(node.children.values())

    def _remove(self, number: int, heir: int | None = None) -> None:
        node = self.nodes[number]
        self._close(number)
        node.alive = False
        for source, letter in node.incoming:
            if heir is None:
                del self.nodes[source].children[letter]
            else:
                self._point((source, letter), heir)

    def _merge(self, event: ev.Merge) -> None:
        merged = self.nodes.setdefault(event.node, Node(event.node, event.state, event.ub))
        gone = tuple(member for member in event.members if member != merged.id)
        for member in gone:
            self._remove(member, heir=merged.id)
        merged.merged = True
        merged.merged_from += gone
        self._lift(merged.id, max(self.nodes[member].z for member in event.members))
        self._relax(merged.id)
        if self.settings.method == "astar" and not merged.expanded:
            self.collectors[self.label(merged.id)] = merged.id

    def _join(self, event: ev.Join) -> None:
        kept = self.nodes[event.node]
        for member in (self.nodes[u] for u in event.members if u != kept.id):
            for letter, child in member.children.items():
                self.nodes[child].incoming.remove((member.id, letter))
            self._remove(member.id, heir=kept.id)
            if member.z > kept.z:  # its children are the member's, so they have this already
                self.change.old_z.setdefault(kept.id, kept.z)
                kept.z = member.z
        self.change.touched.add(kept.id)
