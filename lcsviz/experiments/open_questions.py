"""Two of the paper's open questions, measured on one small instance in the textbook compilers:
what a tighter relaxation buys branch-and-bound, and how large a reduced exact diagram is.
"""

from dataclasses import replace
from typing import NamedTuple

from lcsviz.model.control import Control
from lcsviz.model.instance import Instance
from lcsviz.model.methods import SEARCHES
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import Settings
from lcsviz.textbook.branch_and_bound import BranchAndBound, SearchLimits
from lcsviz.textbook.compile import compile_diagram
from lcsviz.textbook.reduction import exact_settings

WIDTHS = (1, 2, 5, 10, 20, 50, 100, 200, 500)
BEAM_WIDTH = 2
"""The same at every point, so that only the relaxation changes along a line."""
# A search that reaches these takes about two seconds, and a plot has eighteen of them.
LIMITS = SearchLimits(compiles=2_000, nodes=30_000, nodes_each=5_000, subproblems=30_000)
COMPILE_SECONDS = 10


class Effort(NamedTuple):
    """What one run of branch-and-bound took."""

    settings: Settings
    width: int
    """Its φ or β."""
    subproblems: int
    """Those that needed a relaxed diagram."""
    nodes: int
    """Of those diagrams together."""
    lower_bound: int
    upper_bound: int

    @property
    def proved(self) -> bool:
        return self.lower_bound == self.upper_bound


def search_efforts(
    instance: Instance, settings: Settings, widths: tuple[int, ...] = WIDTHS
) -> dict[str, list[Effort]]:
    """For each compiler, a search at each width."""
    return {
        compiler: [_effort(instance, replace(settings, method=method), width) for width in widths]
        for method, compiler in SEARCHES.items()
    }


def _effort(instance: Instance, settings: Settings, width: int) -> Effort:
    beta = width if SEARCHES[settings.method] == "tdc" else BEAM_WIDTH
    settings = replace(settings, phi=width, beta=beta)
    search = BranchAndBound(instance, settings, LIMITS, BEAM_WIDTH)
    for _ in search.run():
        pass
    return Effort(
        settings, width, search.compiles, search.nodes, len(search.best), search.upper_bound
    )


class Size(NamedTuple):
    nodes: int
    arcs: int
    bound: int


class DiagramSizes(NamedTuple):
    """None stands for a diagram that was not finished in time."""

    exact: Size | None
    reduced: Size | None
    astar_complete: Size | None
    astar: Size | None
    """Stopped at t."""
    tdc: Size | None


def diagram_sizes(instance: Instance, settings: Settings) -> DiagramSizes:
    def compiled(chosen: Settings) -> CompileResult:
        return compile_diagram(instance, chosen, Control(COMPILE_SECONDS))

    exact, reduced = compiled(exact_settings(settings)), None
    if exact.status == "finished":
        graph = exact.to_networkx(reduced=True)
        reduced = Size(len(graph), graph.number_of_edges(), exact.upper_bound)
    return DiagramSizes(
        exact=_size(exact),
        reduced=reduced,
        astar_complete=_size(compiled(replace(settings, method="astar", complete=True))),
        astar=_size(compiled(replace(settings, method="astar", complete=False))),
        tdc=_size(compiled(replace(settings, method="tdc"))),
    )


def _size(result: CompileResult) -> Size | None:
    """A complete diagram's bound is its longest path, as in the paper."""
    bound = result.upper_bound if result.longest_path is None else result.longest_path
    return Size(result.nodes, result.arcs, bound) if result.status == "finished" else None
