"""A compiler's whole state between two expansions, as arrays."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from lcsviz.model.diagram import Diagram

if TYPE_CHECKING:
    import numpy as np


@dataclass(frozen=True, eq=False, kw_only=True)
class Snapshot:
    """A*C: the end of the iteration that made expansion number `expansions`. TDC and beam search:
    just before the next expansion, so after the merger if a layer has ended.

    Arrays are by row of the diagram; `diagram.numbers` has the numbers that events use.
    """

    diagram: Diagram
    open: np.ndarray
    """The rows of Q, best first. In a layered run, the unexpanded nodes in order."""
    collectors: np.ndarray
    """The rows of the collectors, in rising order."""
    relaxed: np.ndarray
    """For each row, whether some path to it has passed a merge or an absorption."""
    absorbed: np.ndarray
    """For each arc, whether an absorption made it."""
    heirs: np.ndarray
    """For each number given out so far, the node that it was merged into, or −1."""
    bound: int
    z_target: int
    """Z^lp(t), or −1 before t is reached."""
    target_length: int | None
    failures: int
    expansions: int
    reexpansions: int
    merges: int
    absorptions: int

    @property
    def created(self) -> int:
        return len(self.heirs)

    @property
    def delta(self) -> int:
        return self.diagram.delta

    @cached_property
    def rows(self) -> np.ndarray:
        """For each number given out so far, its node's row, or −1 if that is gone."""
        import numpy as np

        rows = np.full(self.created, -1, np.int32)
        rows[self.diagram.numbers] = np.arange(len(self.diagram.numbers), dtype=np.int32)
        return rows
