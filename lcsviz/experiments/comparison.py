"""A*C beside TDC on one instance, and the bounds that both are judged against."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, RootBounds, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import SubsetBound, Task

SOLVE_SECONDS = 2
"""An optimum is cheap to get if it is proved in this time."""
SUBSET_SECONDS = 20


class References(NamedTuple):
    """None stands for what is not known yet."""

    root: RootBounds | None
    subset: SubsetBound | None
    best: SolveResult | None


class Comparison(NamedTuple):
    astar: CompileResult | None
    tdc: CompileResult | None
    references: References


def reference_tasks(instance: Instance, *, textbook: bool = False) -> tuple[Task, Task, Task]:
    """In the order of `References`. `textbook` applies to the root bounds alone."""
    return (
        Task("root_bounds", instance, textbook=textbook),
        Task("subset", instance, time_limit=SUBSET_SECONDS),
        Task("solve", instance, time_limit=SOLVE_SECONDS),
    )


def compile_tasks(instance: Instance, settings: Settings, time_limit: float) -> tuple[Task, Task]:
    """A*C and TDC. Each holds only its own settings, so that a new φ does not run TDC again."""
    astar = Settings("astar", phi=settings.phi, labeling=settings.labeling, k=settings.k)
    tdc = Settings("tdc", beta=settings.beta)
    return Task("compile", instance, astar, time_limit), Task("compile", instance, tdc, time_limit)


def references(
    instance: Instance, values: Mapping[Task, Any], *, textbook: bool = False
) -> References:
    return References(*map(values.get, reference_tasks(instance, textbook=textbook)))


def gap(upper_bound: float, lower_bound: float) -> float:
    """The paper's optimality gap, in percent of the upper bound.

    >>> gap(20, 15), gap(0, 0)
    (25.0, 0.0)
    """
    return 100 * (upper_bound - lower_bound) / upper_bound if upper_bound else 0.0
