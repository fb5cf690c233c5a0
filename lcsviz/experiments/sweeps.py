"""A*C and TDC over ranges of φ and β, on several instances: the paper's Figure 2."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lcsviz.experiments.comparison import BestLength, References, reference_tasks, references
from lcsviz.experiments.paper_tables import Measured, paper_bound
from lcsviz.experiments.rows import Spread, row, run_row, spread
from lcsviz.formats.packing import storable
from lcsviz.formats.rows import RunRow
from lcsviz.model.errors import InputError
from lcsviz.model.instance import Instance
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import CompileTask, Task, Values
from lcsviz.server.jobs import Job

SIZES = (*(step * 10**power for power in range(5) for step in (1, 2, 5)), 100_000)
"""The values that φ and β take: about evenly spaced on a logarithmic axis."""


class Point(NamedTuple):
    """One setting's results over all the instances."""

    settings: Settings
    size: int
    """φ or β."""
    bound: Spread | None
    """Of `paper_bound`; None unless every run has one."""
    running_bound: Spread | None
    seconds: Spread
    nodes: Spread
    stopped: int
    """Runs that met a limit, or were cancelled."""


def _point(settings: Settings, size: int, runs: list[RunRow]) -> Point:
    bounds = [bound for run in runs if (bound := paper_bound(run)) is not None]
    return Point(
        settings,
        size,
        bound=spread(bounds) if len(bounds) == len(runs) else None,
        # Version 1 of the files has no running bound of a finished TDC run.
        running_bound=spread(run.running_bound or 0 for run in runs)
        if all(run.running_bound is not None for run in runs)
        else None,
        seconds=spread(run.seconds or 0 for run in runs),
        nodes=spread(run.nodes or 0 for run in runs),
        stopped=sum(run.status != "finished" for run in runs),
    )


def curves(measured: list[Measured]) -> list[list[Point]]:
    """From a file of runs: a line for each setting that all the instances have at some φ or β.
    Empty unless one of them has two points."""
    lines: dict[Settings, list[Point]] = {}
    for settings in measured[0].runs if measured else ():
        if not isinstance(settings, Settings):
            continue
        size = settings.phi if settings.method == "astar" else settings.beta
        if size and all(settings in each.runs for each in measured):
            point = _point(settings, size, [each.runs[settings] for each in measured])
            lines.setdefault(replace(settings, phi=1, beta=1), []).append(point)
    found = [sorted(line, key=lambda point: point.size) for line in lines.values()]
    return found if any(len(line) > 1 for line in found) else []


def references_of(known: Measured) -> References:
    best = None if known.lower_bound is None else BestLength(known.lower_bound, known.optimal)
    return References(known.root, known.subset, best)


def sizes_between(low: int, high: int) -> tuple[int, ...]:
    """
    >>> sizes_between(2, 100)
    (2, 5, 10, 20, 50, 100)
    """
    return tuple(size for size in SIZES if low <= size <= high)


@storable("sweep")
@dataclass(frozen=True)
class ParameterSweep:
    instances: tuple[Instance, ...]
    phis: tuple[int, ...]
    betas: tuple[int, ...]
    labelings: tuple[str, ...]
    completions: tuple[bool, ...]
    """False for a line of runs stopped at t, True for a line of complete diagrams."""
    k: int
    time_limit: float
    """For each run."""
    textbook: bool = False

    def __post_init__(self) -> None:
        if not self.labelings or not self.completions:
            raise InputError("A sweep needs a labelling, and stopped or complete runs.")

    def lines(self) -> list[list[tuple[int, Settings]]]:
        """For each line of the plot, the size and settings of each of its points."""
        kinds = [
            Settings(labeling=labeling, k=self.k, complete=complete)
            for complete in self.completions
            for labeling in self.labelings
        ]
        astar = [[(phi, replace(kind, phi=phi)) for phi in self.phis] for kind in kinds]
        return [*astar, [(beta, Settings("tdc", beta=beta)) for beta in self.betas]]

    def task(self, instance: Instance, settings: Settings) -> CompileTask:
        return CompileTask(instance, settings, self.time_limit, textbook=self.textbook)

    def tasks(self) -> tuple[Task[object], ...]:
        """The cheapest first, so that all the lines grow together from the left."""
        points = sorted((point for line in self.lines() for point in line), key=lambda p: p[0])
        roots, subsets, solves = zip(
            *(reference_tasks(instance, textbook=self.textbook) for instance in self.instances),
            strict=True,
        )
        runs = [self.task(instance, point[1]) for point in points for instance in self.instances]
        return (*roots, *runs, *subsets, *solves)

    def points(self, values: Values) -> list[list[Point]]:
        """A point appears once every instance has its run, so that all means are comparable."""
        lines = []
        for line in self.lines():
            points = []
            for size, settings in line:
                tasks = [self.task(each, settings) for each in self.instances]
                done = [run_row(task, result) for task in tasks if (result := values.get(task))]
                if len(done) == len(tasks):
                    points.append(_point(settings, size, done))
            lines.append(points)
        return lines

    def references(self, values: Values) -> list[References]:
        return [references(each, values, textbook=self.textbook) for each in self.instances]


def sweep_rows(job: Job) -> list[dict[str, Any]]:
    """A row for each run that has ended, with its instance's reference bounds."""
    sweep = job.request.plan
    assert isinstance(sweep, ParameterSweep)
    known = dict(zip(sweep.instances, sweep.references(job.values()), strict=True))
    rows, values = [], job.values()
    for task, outcome in zip(job.request.tasks, job.outcomes, strict=True):
        if isinstance(task, CompileTask) and outcome is not None:
            root, subset, best = known[task.instance]
            rows.append(
                row(task, values.get(task), outcome.error)
                | {name: getattr(root, name, None) for name in ("ub1", "ub2", "ub3")}
                | {
                    "subset_bound": subset.bound if subset else None,
                    "lower_bound": best.lower_bound if best else None,
                    "optimal": best.optimal if best else None,
                    "subset_exact": not subset.cut_short if subset else None,
                }
            )
    return rows
