"""What sweeps and studies share: means over instances, and a run as a row of a table."""

from collections.abc import Iterable
from statistics import fmean, stdev
from typing import Any, NamedTuple

from lcsviz.model.results import CompileResult
from lcsviz.runs.tasks import CompileTask

CSV_VERSION = 1
RESULT_COLUMNS = (
    "status",
    "upper_bound",
    "target_length",
    "longest_path",
    "root_bound",
    "nodes",
    "arcs",
    "expansions",
    "merges",
    "seconds",
)


class Spread(NamedTuple):
    mean: float
    deviation: float | None
    """The sample standard deviation; None for a single value."""


class Means(NamedTuple):
    """One setting's results over some instances."""

    bound: Spread
    seconds: Spread
    nodes: Spread
    stopped: int
    """Runs that met a limit, or were cancelled."""


def spread(values: Iterable[float]) -> Spread:
    values = list(values)
    return Spread(fmean(values), stdev(values) if len(values) > 1 else None)


def plotted_bound(result: CompileResult) -> int:
    """As in the paper's figures: a complete diagram counts with its longest path."""
    if result.settings.complete and result.longest_path is not None:
        return result.longest_path
    return result.upper_bound


def means(results: list[CompileResult]) -> Means:
    return Means(
        spread(map(plotted_bound, results)),
        spread(result.seconds for result in results),
        spread(result.nodes for result in results),
        sum(result.status != "finished" for result in results),
    )


def row(task: CompileTask, result: CompileResult | None, error: str = "") -> dict[str, Any]:
    instance, settings = task.instance, task.settings
    astar = settings.method == "astar"
    numbers = {name: getattr(result, name, None) for name in RESULT_COLUMNS}
    numbers |= {"seconds": round(result.seconds, 5)} if result else {"status": "failed"}
    return {
        "version": CSV_VERSION,
        "instance": instance.name,
        "strings": len(instance.strings),
        "length": max(instance.lengths),
        "alphabet_size": instance.alphabet_size,
        "compiler": "textbook" if task.textbook else "engine",
        "method": settings.method,
        "phi": settings.phi if astar else None,
        "beta": None if astar else settings.beta,
        "labeling": settings.labeling if astar else None,
        "k": settings.k if astar and settings.labeling == "dynamic" else None,
        "complete": settings.complete if astar else None,
        **numbers,
        "error": error,
    }
