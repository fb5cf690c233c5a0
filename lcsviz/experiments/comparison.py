"""A*C beside TDC on one instance, and the bounds that both are judged against."""

from collections.abc import Iterable
from typing import NamedTuple

from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, RootBounds, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs import small
from lcsviz.runs.tasks import CompileTask, RootBoundsTask, SolveTask, SubsetTask, Values
from lcsviz.textbook.subsets import SubsetBound

SOLVE_SECONDS = 2
"""An optimum is cheap to get if it is proved in this time."""
SUBSET_SECONDS = 20
SMALL_K = 100
"""With the paper's k, Δ would never grow on a small instance."""


class BestLength(NamedTuple):
    """What a file of runs holds of a best answer."""

    lower_bound: int
    optimal: bool


class References(NamedTuple):
    """None stands for what is not known yet."""

    root: RootBounds | None
    subset: SubsetBound | None
    best: SolveResult | BestLength | None


class Comparison(NamedTuple):
    astar: CompileResult | None
    tdc: CompileResult | None
    references: References


def default_k(instances: Iterable[Instance]) -> int:
    return SMALL_K if all(map(small.is_small, instances)) else Settings.k


def paper_bound(result: CompileResult) -> int | None:
    """What the paper plots: for TDC and complete diagrams, the longest path, if the run got there.

    The running bound of such a run is another, usually smaller number, and never stands in.
    """
    by_path = result.settings.method == "tdc" or result.settings.complete
    return result.longest_path if by_path else result.upper_bound


def reference_tasks(
    instance: Instance, *, textbook: bool = False
) -> tuple[RootBoundsTask, SubsetTask, SolveTask]:
    """In the order of `References`. `textbook` applies to the root bounds alone."""
    return (
        RootBoundsTask(instance, textbook=textbook),
        SubsetTask(instance, time_limit=SUBSET_SECONDS),
        SolveTask(instance, time_limit=SOLVE_SECONDS),
    )


def compile_tasks(
    instance: Instance, settings: Settings, time_limit: float
) -> tuple[CompileTask, CompileTask]:
    """A*C and TDC. Each holds only its own settings, so that a new φ does not run TDC again."""
    astar = Settings("astar", phi=settings.phi, labeling=settings.labeling, k=settings.k)
    tdc = Settings("tdc", beta=settings.beta)
    return CompileTask(instance, astar, time_limit), CompileTask(instance, tdc, time_limit)


def references(instance: Instance, values: Values, *, textbook: bool = False) -> References:
    root, subset, best = reference_tasks(instance, textbook=textbook)
    return References(values.get(root), values.get(subset), values.get(best))
