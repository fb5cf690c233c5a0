"""What a run returns. Attributes and JSON keys have the same names."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any

from lcsviz.model.control import Status
from lcsviz.model.diagram import Diagram
from lcsviz.model.errors import InputError
from lcsviz.model.settings import Settings

if TYPE_CHECKING:
    import networkx as nx

RESULT_VERSION = 1


@dataclass(frozen=True)
class RootBounds:
    """The paper's three independent bounds at the root."""

    ub1: int
    ub2: int
    ub3: int

    @property
    def ub(self) -> int:
        return min(self.ub1, self.ub2, self.ub3)


@dataclass(frozen=True, kw_only=True)
class CompileResult:
    settings: Settings
    status: Status
    upper_bound: int
    """A*C: the smallest f selected up to t. TDC: the longest path. Valid whatever the status."""
    target_length: int | None
    """Z^lp(t) when t was first selected (TDC: at the end); None if the run stopped before."""
    longest_path: int | None
    """The longest path of the complete diagram; None unless the diagram was completed."""
    root_bound: int
    """UB(r). A run stopped while building tables gives the best bound it had by then."""
    nodes: int
    """Nodes left in the diagram, with t if it was reached."""
    arcs: int
    """Arcs, with the letterless ones into t."""
    expansions: int
    reexpansions: int
    merges: int
    """Pairwise merges; TDC's merger of j nodes counts j − 1."""
    absorptions: int
    seconds: float
    widths: tuple[int, ...]
    """Nodes for each value of Z^lp, without t."""
    diagram: Diagram | None = field(default=None, repr=False, compare=False)

    def to_networkx(self) -> nx.MultiDiGraph:
        if self.diagram is None:
            raise InputError("This result has no diagram: only its bounds and counts were kept.")
        return self.diagram.to_networkx()

    def to_dict(self) -> dict[str, Any]:
        data = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "diagram"}
        data |= {"settings": asdict(self.settings), "widths": list(self.widths)}
        return {"kind": "compile", "version": RESULT_VERSION, **data}


@dataclass(frozen=True, kw_only=True)
class SolveResult:
    status: Status
    subsequence: str
    """The longest common subsequence found, checked against every string."""
    upper_bound: int
    upper_bound_source: str
    """Where the upper bound came from, in words."""
    seconds: float

    @property
    def lower_bound(self) -> int:
        return len(self.subsequence)

    @property
    def optimal(self) -> bool:
        return self.lower_bound == self.upper_bound

    def to_dict(self) -> dict[str, Any]:
        derived = {"lower_bound": self.lower_bound, "optimal": self.optimal}
        return {"kind": "solve", "version": RESULT_VERSION, **derived, **asdict(self)}
