"""A compiled decision diagram."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lcsviz.model.errors import InputError

if TYPE_CHECKING:
    import networkx as nx
    import numpy as np

MAX_GRAPH_NODES = 200_000
"""networkx holds about 2 kB for a node and its arcs, so conversion and export stop here."""

NO_LETTER = -1


@dataclass(frozen=True, eq=False)
class Diagram:
    """Nodes in order of creation, the root first. The target t, if reached, comes after them all.

    t has no row in `states` or `depths`; its number is `len(states)`.
    """

    alphabet: str
    states: np.ndarray
    """One row for each node: the 0-based position of the next unread letter in each string."""
    depths: np.ndarray
    """Z^lp of each node."""
    arcs: np.ndarray
    """Rows of (source, target, index into `alphabet` or NO_LETTER), by source and then letter."""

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
        for node, state in enumerate(self.states):
            graph.add_node(node, state=tuple(p + 1 for p in state.tolist()), depth=depths[node])
        for source, head, letter in self.arcs.tolist():
            if head == target:
                deepest = graph.nodes["t"]["depth"] if "t" in graph else 0
                graph.add_node("t", depth=max(deepest, depths[source]))
                graph.add_edge(source, "t", letter="", length=0)
            else:
                graph.add_edge(source, head, letter=self.alphabet[letter], length=1)
        return graph
