"""Stop a compiler between two expansions, and go on from there later or elsewhere.

A snapshot may hold millions of nodes. A resumed compiler makes objects of the open ones, and of
any other only when it meets it.
"""

import gc
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

import numpy as np

from lcsviz.model.diagram import NO_LETTER
from lcsviz.model.events import Label, State
from lcsviz.model.settings import Settings
from lcsviz.model.snapshot import Snapshot
from lcsviz.textbook.astar import AStarCompiler
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.builder import Builder, Node
from lcsviz.textbook.compile import COMPILERS
from lcsviz.textbook.layered import TopDownCompiler

_CARRIED = (
    "bound",
    "z_target",
    "target_length",
    "expansions",
    "reexpansions",
    "merges",
    "absorptions",
)
"""What a snapshot and a compiler hold under the same name."""


def snapshot_at(bounds: Bounds, settings: Settings, expansions: int) -> Snapshot:
    """Run up to that many expansions, or if there are fewer, to just before the last iteration."""
    compiler, iterations = COMPILERS[settings.method](bounds, settings), 0
    while compiler.expansions < expansions and not compiler.done:
        deque(compiler.iterate(), maxlen=0)
        iterations += 1
    if compiler.done:
        compiler = COMPILERS[settings.method](bounds, settings)
        for _ in range(iterations - 1):
            deque(compiler.iterate(), maxlen=0)

    diagram = compiler.diagram()
    row = {number: index for index, number in enumerate(compiler.nodes)}
    if isinstance(compiler, AStarCompiler):
        queue = sorted(compiler.open, key=compiler.by_priority.key)
        collectors = sorted(row[node.id] for node in compiler.collectors.values())
        absorbed, failures = compiler.absorbed, compiler.failures
    else:
        queue = [node for node in compiler.nodes.values() if not node.expanded]
        collectors, absorbed, failures = [], set(), 0
    arcs = [
        (node.id, letter)
        for node in compiler.nodes.values()
        for letter in ([""] if node.dead_end else node.children)
    ]
    relaxed = [node for node in compiler.nodes.values() if node.merged_at >= 0]
    relaxed += [compiler.nodes[number].children[letter] for number, letter in absorbed]
    return Snapshot(
        diagram=diagram,
        open=np.array([row[node.id] for node in queue], np.int32),
        collectors=np.array(collectors, np.int32),
        relaxed=np.isin(diagram.numbers, list(_below(relaxed))),
        absorbed=np.array([arc in absorbed for arc in arcs], bool),
        heirs=np.array([compiler.heirs.get(u, -1) for u in range(compiler.created)], np.int32),
        failures=failures,
        **{name: getattr(compiler, name) for name in _CARRIED},
    )


def _below(stack: list[Node]) -> set[int]:
    """The numbers of these nodes and of all that they lead to."""
    seen = set()
    while stack:
        node = stack.pop()
        if node.id not in seen:
            seen.add(node.id)
            stack.extend(node.children.values())
    return seen


@contextmanager
def _without_collections() -> Iterator[None]:
    """While 50,000 open nodes are made, garbage collection finds nothing and takes 0.3 s."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_collections()
def resume(bounds: Bounds, settings: Settings, snapshot: Snapshot) -> Builder:
    """A compiler whose `run` yields the events that the whole run has after the snapshot."""
    compiler = (_AStar if settings.method == "astar" else COMPILERS[settings.method])(
        bounds, settings
    )
    for name in (*_CARRIED, "created", "delta"):
        setattr(compiler, name, getattr(snapshot, name))
    compiler.snapshot, compiler.nodes, compiler.by_state = snapshot, {}, {}
    store = _Store(snapshot, compiler)
    queue = store.load(snapshot.open)
    (compiler.root,) = store.load([0])
    if isinstance(compiler, _AStar):
        compiler.take_over(store, queue)
    elif isinstance(compiler, TopDownCompiler):
        compiler.layer = deque(node for node in queue if node.z == queue[0].z)
        compiler.by_state = {node.state: node for node in queue if node.z > queue[0].z}
    return compiler


class _Store:
    """Hands a compiler the snapshot's nodes, each once."""

    def __init__(self, snapshot: Snapshot, compiler: Builder) -> None:
        self.snapshot, self.diagram, self.compiler = snapshot, snapshot.diagram, compiler
        self.loaded: dict[int, Node] = {}  # by row, even if merged away since

    def load(self, rows: np.ndarray | list[int]) -> list[Node]:
        diagram, wanted = self.diagram, np.asarray(rows).tolist()
        if new := list(dict.fromkeys(row for row in wanted if row not in self.loaded)):
            columns = diagram.numbers, diagram.bounds, diagram.depths, diagram.expanded
            picked = np.array(new)
            values = (column[picked].tolist() for column in (diagram.states, *columns))
            for row, state, *fields in zip(new, *values, strict=True):
                node = self.loaded[row] = _StoredNode(self, row, tuple(state), *fields)
                self.compiler.nodes[node.id] = node
                if isinstance(self.compiler, _AStar):
                    self.compiler.by_state[node.state] = node
        return [self.loaded[row] for row in wanted]


class _StoredNode(Node):
    """Reads its arcs when first asked.

    They cannot be out of date by then: whatever changes an arc asks both of its ends first.
    """

    def __init__(
        self, store: _Store, row: int, state: State, number: int, ub: int, z: int, expanded: bool
    ) -> None:
        self.store, self.row = store, row
        self.id, self.state, self.ub, self.z, self.expanded = number, state, ub, z, expanded

    @cached_property
    def dead_end(self) -> bool:  # type: ignore[override]
        return self.expanded and not self.children

    @cached_property
    def children(self) -> dict[str, Node]:  # type: ignore[override]
        diagram = self.store.diagram
        arcs = diagram.arcs[diagram.arcs_from(self.row)]
        arcs = arcs[arcs[:, 2] != NO_LETTER]
        letters = (diagram.alphabet[code] for code in arcs[:, 2])
        return dict(zip(letters, self.store.load(arcs[:, 1]), strict=True))

    @cached_property
    def parents(self) -> list[tuple[Node, str]]:  # type: ignore[override]
        """Only an unexpanded node can be removed, so no other needs its old parents."""
        if self.expanded:
            return []
        diagram = self.store.diagram
        arcs = diagram.arcs[diagram.arcs_into(self.row)]
        letters = (diagram.alphabet[code] for code in arcs[:, 2])
        return list(zip(self.store.load(arcs[:, 0]), letters, strict=True))


class _AStar(AStarCompiler):
    """Looks in the snapshot too, for a state's node and for an absorber."""

    def take_over(self, store: _Store, queue: list[Node]) -> None:
        self.store, self.failures = store, store.snapshot.failures
        self.peers_by_label: dict[Label, np.ndarray] = {}
        collectors = store.load(store.snapshot.collectors)
        self.collectors = {self.label(u): u for u in collectors}
        self.open = set(queue)
        self.by_priority.heap = [(self.by_priority.key(u), u) for u in queue]  # sorted, so a heap
        self.waiting.heap = []
        for node in self.open.difference(collectors):
            self.waiting.push(node)

    @cached_property
    def first_positions(self) -> np.ndarray:
        """Contiguous, so that a scan of a million nodes takes well under a millisecond."""
        return self.store.diagram.states[:, self.bounds.label_strings("l1")[0]].copy()

    def peers(self, state: State) -> np.ndarray:
        """The rows of the snapshot's expanded nodes with this L1 label, in order of expansion."""
        label, diagram = self.bounds.label(state), self.store.diagram
        if label not in self.peers_by_label:
            assert diagram.times is not None
            first, *others = self.bounds.label_strings("l1")
            rows = np.flatnonzero(self.first_positions == state[first])
            for string in others:
                rows = rows[diagram.states[rows, string] == state[string]]
            rows = rows[diagram.expanded[rows]]
            self.peers_by_label[label] = rows[diagram.times.expanded_at[rows].argsort()]
        return self.peers_by_label[label]

    def node_with(self, state: State) -> Node | None:
        rows = self.peers(state)  # the unexpanded nodes are open, so loaded already
        self.store.load(rows[(self.store.diagram.states[rows] == state).all(axis=1)])
        return super().node_with(state)

    def absorber(self, state: State, z: int) -> Node | None:
        if self.settings.absorbs:
            rows, diagram = self.peers(state), self.store.diagram
            for row in rows[(diagram.states[rows] <= state).all(axis=1)].tolist():
                node = self.store.loaded.get(row)
                if (node.z if node else diagram.depths[row]) >= z:
                    return self.store.load([row])[0]
        return super().absorber(state, z)
