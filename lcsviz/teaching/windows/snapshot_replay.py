"""A replay that starts from a snapshot of any size, and reads only the nodes that it needs."""

from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from lcsviz.model import events as ev
from lcsviz.model.diagram import NO_LETTER
from lcsviz.model.events import ROOT, TARGET, Event
from lcsviz.model.snapshot import Snapshot
from lcsviz.teaching.steps.narration import MOST_REOPENED
from lcsviz.teaching.steps.recording import Recording
from lcsviz.teaching.steps.replay import FRONT, Node, Replay, nodes_in


class _Nodes(dict[int, Node]):
    def __init__(self, load: Callable[[int], Node]) -> None:
        self.load = load

    def __missing__(self, number: int) -> Node:
        return self.load(number)


class SnapshotReplay(Replay):
    """`nodes`, `open` and `collectors` hold what has been read so far.

    Every change goes through `nodes`, so a node not yet read is still as the snapshot has it.
    The best open nodes and the first reopened ones are read ahead, since narration asks for them.
    """

    def __init__(self, recording: Recording, snapshot: Snapshot) -> None:
        super().__init__(recording)
        self.snapshot, diagram = snapshot, snapshot.diagram
        self.nodes = _Nodes(self._read)
        self.delta, self.expansions = snapshot.delta, snapshot.expansions
        self.target_length = snapshot.target_length
        self._is_open, self._is_collector = np.zeros((2, len(diagram.states)), bool)
        self._is_open[snapshot.open] = self._is_collector[snapshot.collectors] = True
        self._unread_collectors = len(snapshot.collectors)
        depths = diagram.depths[snapshot.open]
        self._unread_open = Counter(depths.tolist())  # by Z^lp
        self._unread = len(depths)
        self.root_bound = self.nodes[ROOT].ub
        if self.settings.method == "astar":
            self.bound, best = snapshot.bound, snapshot.open
        else:
            self.bound, self.depth = self.root_bound, int(diagram.depths.max())
            layer = snapshot.open[depths == self.depth]
            best = layer[np.lexsort((diagram.numbers[layer], -diagram.bounds[layer].astype(int)))]
        reopened = snapshot.open[diagram.expanded[snapshot.open]]
        self._ahead: list[tuple[Iterator[int], list[int], int]] = [
            (iter(diagram.numbers[rows].tolist()), [], wanted)
            for rows, wanted in ((best, FRONT), (reopened, MOST_REOPENED + 1))
        ]
        if snapshot.z_target >= 0:
            target = Node(TARGET, (), 0, snapshot.z_target)
            self.nodes[TARGET] = self._with_incoming(target, len(diagram.states))

    def apply(self, event: Event) -> None:
        for number in nodes_in(event):
            if 0 <= number < self.snapshot.created and number not in self.nodes:
                self._read(number)
        if isinstance(event, ev.Rescale):
            self._is_collector[:], self._unread_collectors = False, 0
        super().apply(event)
        # An open node's rank never falls, so nodes that are read ahead stay ahead of the unread.
        for rest, read, wanted in self._ahead:
            read[:] = [u for u in read if u in self.open]
            while len(read) < wanted and (following := next(rest, None)) is not None:
                if self.nodes[following].id in self.open:
                    read.append(following)

    def knows(self, node: int) -> bool:
        in_snapshot = 0 <= node < self.snapshot.created and self.snapshot.rows[node] >= 0
        return in_snapshot or node in self.nodes

    def size(self) -> int:
        astar = self.settings.method == "astar"
        return super().size() + (self._unread if astar else self._unread_open[self.depth])

    def count_collectors(self) -> int:
        return super().count_collectors() + self._unread_collectors

    def _read(self, number: int) -> Node:
        snapshot, diagram = self.snapshot, self.snapshot.diagram
        row = int(snapshot.rows[number]) if 0 <= number < snapshot.created else -1
        if row < 0:
            raise KeyError(number)
        node = Node(
            number,
            tuple(diagram.states[row].tolist()),
            ub=int(diagram.bounds[row]),
            z=int(diagram.depths[row]),
            expanded=bool(diagram.expanded[row]),
            relaxed=bool(snapshot.relaxed[row]),
            merged=bool(diagram.merged[row]),
        )
        for arc in diagram.arcs_from(row) if node.expanded else ():
            _, head, code = diagram.arcs[arc].tolist()
            letter = self._letter(code)
            node.children[letter] = int(diagram.numbers[head]) if letter else TARGET
            if snapshot.absorbed[arc]:
                self.absorbed.add((number, letter))
        self.nodes[number] = self._with_incoming(node, row)
        if self._is_open[row]:
            self.open.add(number)
            self._unread -= 1
            self._unread_open[node.z] -= 1
        if self._is_collector[row]:
            self.collectors[self.label(number)] = number
            self._unread_collectors -= 1
        return node

    def _with_incoming(self, node: Node, row: int) -> Node:
        diagram = self.snapshot.diagram
        for source, _, code in diagram.arcs[diagram.arcs_into(row)].tolist():
            node.incoming.append((int(diagram.numbers[source]), self._letter(code)))
        return node

    def _letter(self, code: int) -> str:
        return "" if code == NO_LETTER else self.instance.alphabet[code]
