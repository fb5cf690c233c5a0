"""The table of methods. A row here gives one its flag, link, button, controls and title."""

from typing import NamedTuple


class Method(NamedTuple):
    title: str
    button: str
    """Its name on the Step page. Methods that share a button are told apart by a second control."""
    reads: tuple[str, ...]
    """The settings that affect it."""
    compiler: str | None = None
    """Its class in `lcsviz.textbook`, as "module:Class". Branch-and-bound has none of its own."""
    relaxation: str | None = None
    """Of branch-and-bound: the method that bounds its subproblems."""
    windows: bool = True
    """Whether it can be stepped from any moment, and not only from its beginning."""


_MERGING = ("phi", "labeling", "k", "dominance", "absorption")
_LAYERED = ("beta", "dominance")

METHODS = {
    "astar": Method("A*C", "A*C", (*_MERGING, "complete"), "astar:AStarCompiler"),
    "reduce": Method(
        "Reduction", "Exact", ("dominance",), "reduction:ReducingCompiler", windows=False
    ),
    "tdc": Method("TDC", "TDC", _LAYERED, "layered:TopDownCompiler"),
    "beam": Method("Beam search", "Beam", _LAYERED, "layered:BeamSearch"),
    "bnb": Method(
        "Branch-and-bound", "B&B", (*_MERGING, "beta"), relaxation="astar", windows=False
    ),
    "bnb-tdc": Method("Branch-and-bound", "B&B", _LAYERED, relaxation="tdc", windows=False),
}

REDUCE = "reduce"
"""The exact diagram, and then its reduction."""
SEARCHES = {name: method.relaxation for name, method in METHODS.items() if method.relaxation}
"""Branch-and-bound, and the compiler that bounds its subproblems."""
ENGINE_METHODS = ("astar", "tdc")
"""Those that have kernels too."""
