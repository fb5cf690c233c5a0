"""The experiments of the paper's section 5, on any named sets of instances."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import fmean
from typing import Any, NamedTuple

from lcsviz.experiments.comparison import gap
from lcsviz.experiments.rows import Means, means, row
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, RootBounds
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import Task
from lcsviz.server.jobs import Job

CLASS_LENGTH_RATIO = 1.15
"""Instances of one class may differ this much in length, as those made by deleting letters do."""

EAGER, ASTAR, TDC = "eager", "astar", "tdc"
COMPLETE = {EAGER: "eager complete", ASTAR: "astar complete"}


class Member(NamedTuple):
    set_name: str
    instance: Instance


class Measured(NamedTuple):
    """What is known so far of one instance."""

    member: Member
    root: RootBounds | None
    lower_bound: int | None
    runs: dict[str, CompileResult]


@dataclass(frozen=True)
class InstanceClass:
    """Instances of one set with the same m and alphabet size, and about the same n."""

    members: list[Measured]

    @property
    def shape(self) -> tuple[str, int, int, int]:
        """Set, n, |Σ| and m."""
        return max(_shape(each.member) for each in self.members)

    def means(self, run: str) -> Means | None:
        results = [each.runs[run] for each in self.members if run in each.runs]
        return means(results) if len(results) == len(self.members) else None

    @property
    def root_bound(self) -> float:
        return fmean(
            each.root.ub if each.root else each.runs[ASTAR].root_bound for each in self.members
        )

    @property
    def lower_bound(self) -> float | None:
        known = [each.lower_bound for each in self.members if each.lower_bound is not None]
        return fmean(known) if len(known) == len(self.members) else None

    def gap(self, run: str) -> float | None:
        """The mean of the instances' gaps."""
        if self.lower_bound is None or self.means(run) is None:
            return None
        return fmean(gap(m.runs[run].upper_bound, m.lower_bound or 0) for m in self.members)


@dataclass(frozen=True)
class Study:
    members: tuple[Member, ...]
    settings: Settings
    """φ, the labelling and k for A*C, and β for TDC. `complete` adds the complete diagrams."""
    time_limit: float
    """For each run."""

    def runs(self) -> dict[str, Settings]:
        """Figure 3's bars: A*C merging as early as it can, A*C as set, and TDC."""
        given = self.settings
        runs = {
            ASTAR: Settings(phi=given.phi, labeling=given.labeling, k=given.k),
            TDC: Settings("tdc", beta=given.beta),
            EAGER: Settings(phi=1, labeling="l1"),
        }
        if given.complete:
            runs |= {name: replace(runs[run], complete=True) for run, name in COMPLETE.items()}
        return runs

    def _tasks_of(self, instance: Instance) -> dict[str, Task]:
        compiles = {
            name: Task("compile", instance, settings, self.time_limit)
            for name, settings in self.runs().items()
        }
        return {
            "root": Task("root_bounds", instance),
            **compiles,
            "lower": Task("subsequence", instance),
        }

    def tasks(self) -> tuple[Task, ...]:
        tasks = (task for each in self.members for task in self._tasks_of(each.instance).values())
        return tuple(dict.fromkeys(tasks))

    def measured(self, values: Mapping[Task, Any]) -> list[Measured]:
        found = []
        for member in self.members:
            tasks = self._tasks_of(member.instance)
            runs = {name: values[task] for name, task in tasks.items() if task in values}
            root, word = runs.pop("root", None), runs.pop("lower", None)
            found.append(Measured(member, root, None if word is None else len(word), runs))
        return found


def _shape(member: Member) -> tuple[str, int, int, int]:
    instance = member.instance
    return member.set_name, max(instance.lengths), instance.alphabet_size, len(instance.strings)


def classes(measured: list[Measured]) -> list[InstanceClass]:
    """The classes of the instances whose A*C run has ended, by set, |Σ|, m and n."""
    groups: dict[tuple[str, int, int], list[list[Measured]]] = {}
    for each in sorted(measured, key=lambda each: _shape(each.member)):
        if ASTAR in each.runs:
            set_name, length, alphabet_size, count = _shape(each.member)
            alike = groups.setdefault((set_name, alphabet_size, count), [])
            if not alike or length > CLASS_LENGTH_RATIO * _shape(alike[-1][0].member)[1]:
                alike.append([])
            alike[-1].append(each)
    sets = list(dict.fromkeys(each.member.set_name for each in measured))
    keys = sorted(groups, key=lambda key: (sets.index(key[0]), key))
    return [InstanceClass(members) for key in keys for members in groups[key]]


def table_rows(found: list[InstanceClass]) -> list[dict[str, Any]]:
    """Table 1: a row for each class."""
    rows = []
    for group in found:
        cells: dict[str, Any] = dict(
            zip(("set", "length", "alphabet_size", "strings"), group.shape, strict=True)
        )
        cells |= {"instances": len(group.members), "root_bound": group.root_bound}
        for run in (ASTAR, TDC):
            mean = group.means(run)
            cells |= {
                f"{run}_bound": mean and mean.bound.mean,
                f"{run}_deviation": mean and mean.bound.deviation,
                f"{run}_seconds": mean and mean.seconds.mean,
                f"{run}_gap": group.gap(run),
                f"{run}_stopped": mean and mean.stopped,
            }
        rows.append(cells | {"lower_bound": group.lower_bound})
    return rows


def study_rows(job: Job) -> list[dict[str, Any]]:
    """A row for each run that has ended."""
    study: Study = job.request.plan
    outcomes = dict(zip(job.request.tasks, job.outcomes, strict=True))
    rows = []
    for each in study.measured(job.values()):
        for settings in dict.fromkeys(study.runs().values()):
            task = Task("compile", each.member.instance, settings, study.time_limit)
            if outcome := outcomes[task]:
                rows.append(
                    row(task, outcome.value, outcome.error)
                    | {name: getattr(each.root, name, None) for name in ("ub1", "ub2", "ub3")}
                    | {"lower_bound": each.lower_bound, "set": each.member.set_name}
                )
    return rows
