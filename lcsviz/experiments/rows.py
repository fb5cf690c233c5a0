"""What sweeps and batches share: means over instances, and a run as a row of a table."""

from collections.abc import Iterable
from statistics import fmean, stdev
from typing import NamedTuple

from lcsviz.formats.rows import RUN_COLUMNS, RunRow, page_cells
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.runs.tasks import CompileTask, SolveTask


class Spread(NamedTuple):
    mean: float
    deviation: float | None
    """The sample standard deviation; None for a single value."""


def spread(values: Iterable[float]) -> Spread:
    values = list(values)
    return Spread(fmean(values), stdev(values) if len(values) > 1 else None)


def run_row(
    task: CompileTask | SolveTask, result: CompileResult | SolveResult | None, error: str = ""
) -> RunRow:
    settings, compiler = None, ""
    if isinstance(task, CompileTask):
        settings, compiler = task.settings, "textbook" if task.textbook else "engine"
    start = RunRow(file=task.instance.name, compiler=compiler, time_limit=task.time_limit)
    start = start.with_instance(task.instance).with_settings(settings)
    return start.with_result(result) if result else start.failed(error)


def row(task: CompileTask, result: CompileResult | None, error: str = "") -> dict[str, object]:
    """The cells that a sweep's row starts with."""
    return page_cells(run_row(task, result, error), RUN_COLUMNS)
