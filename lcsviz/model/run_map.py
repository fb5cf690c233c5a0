"""A whole run in the plane of L1, small enough to send to a page.

A time is a value of the run's expansion counter. What bears the time e happened after expansion e
began and before expansion e + 1, so the steps from `start` = e − 1 on show it.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lcsviz.model.diagram import Diagram
from lcsviz.model.node_table import NodeTable, sample

CHANGE_COLUMNS = ("frame", "row", "column", "nodes", "merges", "long_arcs", "open", "merged_at")
CURVE_COLUMNS = ("expansions", "bound", "open", "delta", "nodes", "merges")
MERGE_COLUMNS = ("step", "merged_at", "node", "result", "letters")


@dataclass(frozen=True, eq=False)
class LongestPath:
    """The path that gave t its Z^lp. In a run stopped before t, that of the deepest expansion."""

    numbers: np.ndarray
    """Its nodes, from the root, as the player numbers them. t is left out."""
    states: np.ndarray
    """A row of 0-based positions for each node."""
    letters: np.ndarray
    """For each arc, an index into the alphabet. Arc i leads to node i + 1."""
    expanded_at: np.ndarray
    """The time of each node's expansion."""
    merges: np.ndarray
    """Rows of MERGE_COLUMNS, most letters first: every merge that moved the head of an arc.

    The head of the arc into node `step` was `node`, and became `result`, whose positions are
    behind by `letters` in all. Whatever else the path gives back went in absorptions.
    """
    reaches_target: bool


@dataclass(frozen=True, eq=False)
class RunMap:
    pair: tuple[int, int]
    """The strings of L1, from 0. Rows are positions in the first, columns in the second."""
    bin: int
    """Positions along a cell's side: a power of two, and 1 unless the strings pass 2,000
    letters or there are too many changes."""
    frames: np.ndarray
    """The time at which each frame ends. A finished map starts with the root alone, at 0."""
    changes: np.ndarray
    """Rows of CHANGE_COLUMNS, by frame. Their sums up to a frame are its heat maps.

    A long arc counts at its head, for as long as it is long. A merge counts where the node that
    it removes lay, and `merged_at` is the time of the last one in this cell and frame, or −1.
    TDC has no long arcs, and its open nodes are those of its last layer.
    """
    curve: np.ndarray
    """Rows of CURVE_COLUMNS, by time: even samples, each fall of the running bound and, as far as
    they fit, the changes of Δ. `nodes` leaves out t."""
    path: LongestPath | None = None
    """None while the run goes on."""
    nodes: NodeTable | None = None
    """Some nodes of each cell, for zooming in; None until `with_nodes`."""

    def with_nodes(self, diagram: Diagram | None) -> RunMap:
        """The map with all that it needs of its run's diagram, which may then be dropped."""
        if diagram is None or self.path is None or self.nodes is not None:
            return self
        return replace(self, nodes=sample(diagram, self.path.numbers))
