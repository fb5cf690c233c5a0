"""A compiled decision diagram."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from lcsviz.model.errors import InputError

if TYPE_CHECKING:
    import networkx as nx
    import numpy as np

MAX_GRAPH_NODES = 200_000
"""networkx holds about 2 kB for a node and its arcs, so conversion and export stop here."""

NO_LETTER = -1


class NodeTimes(NamedTuple):
    """For each node, the run's count of expansions when something happened to it; −1 for never."""

    born: np.ndarray
    expanded_at: np.ndarray
    merged_at: np.ndarray
    """The last merge whose result it was."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Diagram:
    """A row for each node, the root first: A*C's in order of creation, TDC's layer by layer.

    The target t has no row; arcs name it `len(states)`.
    """

    alphabet: str
    states: np.ndarray
    """One row for each node: the 0-based position of the next unread letter in each string."""
    depths: np.ndarray
    """Z^lp of each node."""
    arcs: np.ndarray
    """Rows of (source, target, index into `alphabet` or NO_LETTER), by source and then letter."""
    numbers: np.ndarray
    """Each node's number in events and in the player, which counts the nodes merged away too."""
    bounds: np.ndarray
    """UB of each node."""
    expanded: np.ndarray
    merged: np.ndarray
    """Whether each node has been the result of a merge."""
    label_strings: tuple[int, ...]
    """The strings that a label reads, those of L1 first. TDC, which has no labels, gives L1."""
    delta: int = 1
    """Δ when the run ended."""
    label_texts: tuple[str, ...] = ()
    """Under a custom labelling, the function's value for each node."""
    times: NodeTimes | None = None
    """The engine keeps these only when it records a map or a snapshot."""

    @property
    def pair(self) -> tuple[int, ...]:
        return self.label_strings[:2]

    @property
    def nbytes(self) -> int:
        arrays = self.states, self.depths, self.arcs, self.numbers, self.bounds, *(self.times or ())
        return sum(array.nbytes for array in (*arrays, self.expanded, self.merged))

    def labels(self) -> np.ndarray:
        """A row of 0-based positions for each node; those beyond L1 are divided by Δ."""
        labels = self.states[:, self.label_strings].astype("int32")
        labels[:, 2:] //= self.delta
        return labels

    def arcs_from(self, row: int) -> np.ndarray:
        """Indices into `arcs`."""
        import numpy as np

        tails = self.arcs[:, 0]
        return np.arange(bisect_left(tails, row), bisect_left(tails, row + 1))

    def arcs_into(self, row: int) -> np.ndarray:
        """Indices into `arcs`, rising. The first call sorts the arcs by head."""
        first, last = self._by_head.searchsorted([int(row) << 32, int(row) + 1 << 32])
        return self._by_head[first:last] & 0xFFFFFFFF

    @cached_property
    def _by_head(self) -> np.ndarray:
        """head << 32 | arc, sorted: several times as fast as an argsort."""
        import numpy as np

        keys = np.arange(len(self.arcs), dtype=np.int64)
        keys |= np.left_shift(self.arcs[:, 1], 32, dtype=np.int64)
        keys.sort()
        return keys

    def to_networkx(self) -> nx.MultiDiGraph:
        """Nodes 0 (the root), 1, … and "t"; positions count from 1, as in the paper."""
        import networkx as nx

        target = len(self.states)
        if target > MAX_GRAPH_NODES:
            raise InputError(
                f"The diagram has {target:,} nodes; "
                f"the limit for conversion and export is {MAX_GRAPH_NODES:,}."
            )
        graph = nx.MultiDiGraph()
        depths = self.depths.tolist()
        labels = (self.labels() + 1).tolist()
        for node, state in enumerate(self.states):
            graph.add_node(
                node,
                state=tuple(p + 1 for p in state.tolist()),
                depth=depths[node],
                ub=int(self.bounds[node]),
                label=(*labels[node], *self.label_texts[node : node + 1]),
                expanded=bool(self.expanded[node]),
                merged=bool(self.merged[node]),
            )
        for source, head, letter in self.arcs.tolist():
            if head == target:
                deepest = graph.nodes["t"]["depth"] if "t" in graph else 0
                graph.add_node("t", depth=max(deepest, depths[source]))
                graph.add_edge(source, "t", letter="", length=0)
            else:
                graph.add_edge(source, head, letter=self.alphabet[letter], length=1)
        return graph
