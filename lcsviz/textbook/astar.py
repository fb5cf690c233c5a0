"""A*-based compilation (section 4)."""

from collections import defaultdict
from collections.abc import Callable
from heapq import heappop, heappush

from lcsviz.model import events as ev
from lcsviz.model.events import TARGET, Event, Label, State
from lcsviz.model.settings import Settings
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.builder import Builder, Events, Node
from lcsviz.textbook.states import covers, merger

MAX_DELTA = 65_536  # longer than any string, so doubling further would change no label


class Queue:
    """A heap of the nodes that `holds` is true of, smallest `key` first.

    A node is pushed again whenever its key changes. Outdated entries are dropped at the top.
    """

    def __init__(self, key: Callable[[Node], tuple], holds: Callable[[Node], bool]) -> None:
        self.key, self.holds = key, holds
        self.heap: list[tuple[tuple, Node]] = []

    def push(self, node: Node) -> None:
        heappush(self.heap, (self.key(node), node))

    def first(self) -> Node | None:
        while self.heap:
            key, node = self.heap[0]
            if key == self.key(node) and self.holds(node):
                return node
            heappop(self.heap)
        return None


class AStarCompiler(Builder):
    def __init__(self, bounds: Bounds, settings: Settings) -> None:
        super().__init__(bounds, settings)
        self.open: set[Node] = set()  # Q. t waits beside it, since it never merges.
        self.by_priority = Queue(lambda u: (-u.f, -u.z, u.id), lambda u: u in self.open)
        self.waiting = Queue(lambda u: (u.z, u.id), self.is_waiting)
        # A label's collector is an open, unexpanded node that the next such node with this label
        # merges with. It stays across iterations, until it is selected or merged, or Δ changes.
        self.collectors: dict[Label, Node] = {}
        self.expanded_by_label: dict[Label, list[Node]] = defaultdict(list)  # L1, for absorption
        self.absorbed: set[tuple[int, str]] = set()  # the arcs that absorptions made
        self.failures = 0
        self.enqueue(self.root)

    def iterate(self) -> Events:
        node = self.by_priority.first()
        # The stop rule. UB(t) = 0, so t's priority is Z^lp(t), and it wins ties. Every common
        # subsequence runs through an open node u or has reached t, so is no longer than f(u) or
        # Z^lp(t). Once no f beats Z^lp(t), that is a bound, and more expansions cannot lower it.
        if self.target_length is None and (node is None or self.z_target >= node.f):
            yield self.select_target()
            if not self.settings.complete:
                self.done = True
                return
        if node is None:
            self.done = self.completed = True
            return
        yield self.select(node)
        if node.expanded:
            yield self.reexpand(node)
        else:
            self.expanded_by_label[self.bounds.label(node.state)].append(node)
            yield from self.branch(node, self.follow)
        yield from self.shrink()
        yield from self.adapt_delta()

    def select(self, node: Node) -> Event:
        """Until t is selected, the largest f in Q is an upper bound. Keep the smallest seen."""
        self.open.remove(node)
        if self.is_collector(node):  # it is about to be expanded, and such nodes never merge
            del self.collectors[self.label(node)]
        if self.target_length is None:
            self.bound = min(self.bound, node.f)
        return ev.Select(node.id, node.f, self.bound)

    def select_target(self) -> Event:
        self.target_length = self.z_target
        self.bound = min(self.bound, self.z_target)
        return ev.Select(TARGET, self.z_target, self.bound)

    def lift(self, node: Node, z: int) -> bool:
        """Record a path of length z to the node. A longer one than before (re)opens it."""
        if z <= node.z:
            return False
        node.z = z
        self.enqueue(node)
        return True

    def enqueue(self, node: Node) -> None:
        self.open.add(node)
        self.by_priority.push(node)
        self.waiting.push(node)

    def node_with(self, state: State) -> Node | None:
        return self.by_state.get(state)

    def reexpand(self, node: Node) -> Event:
        self.reexpansions += 1
        raised = [child.id for child in node.children.values() if self.lift(child, node.z + 1)]
        if node.dead_end and node.z > self.z_target:
            self.z_target = node.z
            raised.append(TARGET)
        return ev.Reexpand(node.id, tuple(raised))

    def follow(self, parent: Node, letter: str, state: State) -> Event:
        event: Event
        if child := self.node_with(state):
            event = ev.Reach(parent.id, letter, child.id)
        elif child := self.absorber(state, parent.z + 1):
            self.absorptions += 1
            self.absorbed.add((parent.id, letter))
            event = ev.Absorb(parent.id, letter, child.id, state)
        else:
            child = self.add_node(state)
            event = ev.Create(parent.id, letter, child.id, state, child.ub)
        self.add_arc(parent, letter, child)
        self.lift(child, parent.z + 1)
        return event

    def absorber(self, state: State, z: int) -> Node | None:
        """Section 4.2: an expanded node with the same L1 label that is no worse in any way."""
        if not self.settings.absorbs:
            return None
        peers = self.expanded_by_label.get(self.bounds.label(state), [])
        return next((u for u in peers if u.z >= z and covers(u.state, state)), None)

    def label(self, node: Node) -> Label:
        return self.bounds.label(node.state, self.settings.labeling, self.delta)

    def is_collector(self, node: Node) -> bool:
        return self.collectors.get(self.label(node)) is node

    def is_waiting(self, node: Node) -> bool:
        """Whether it may still merge with a collector, or become one."""
        return node in self.open and not node.expanded and not self.is_collector(node)

    @property
    def overflowing(self) -> bool:
        return self.settings.phi is not None and len(self.open) > self.settings.phi

    def shrink(self) -> Events:
        """Section 4.1: while Q is too long, pair its shallowest nodes with their collectors.

        If every unexpanded node is a collector, no two share a label, and Q stays too long.
        """
        while self.overflowing and (node := self.waiting.first()):
            label = self.label(node)
            if label in self.collectors:
                yield self.merge(self.collectors[label], node)
            else:
                self.collectors[label] = node
                yield ev.Collect(node.id, label)

    def merge(self, u: Node, v: Node) -> Event:
        """Replace two nodes by one. Its state may have a node already, even u or v."""
        self.merges += 1
        state = merger([u.state, v.state])
        merged = self.node_with(state) or self.add_node(state)
        for member in (u, v):
            if member is not merged:
                self.open.remove(member)
                self.remove(member, heir=merged)
        self.lift(merged, max(u.z, v.z))
        merged.merged_at = self.expansions
        # The result takes over as collector, unless it is a node that was expanded before.
        self.collectors.pop(self.label(u), None)
        if not merged.expanded:
            if rival := self.collectors.get(self.label(merged)):  # only under a custom labelling
                self.waiting.push(rival)
            self.collectors[self.label(merged)] = merged
        return ev.Merge((u.id, v.id), merged.id, state, merged.ub)

    def adapt_delta(self) -> Events:
        """Equation 9: Δ doubles after k failures in a row, and a success resets it."""
        self.failures = self.failures + 1 if self.overflowing else 0
        if self.overflowing:
            yield ev.Overflow(self.failures)
        if self.settings.labeling != "dynamic":
            return
        delta = self.delta if self.overflowing else 1
        if self.failures >= self.settings.k:
            self.failures, delta = 0, min(2 * delta, MAX_DELTA)
        if delta != self.delta:
            self.delta = delta
            for collector in self.collectors.values():  # their labels change, so all wait again
                self.waiting.push(collector)
            self.collectors.clear()
            yield ev.Rescale(delta)
