"""The numbers of the paper's section 5, from the rows of a batch or of `lcsviz bench`."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Any, NamedTuple

from lcsviz.experiments.rows import Spread, spread
from lcsviz.formats.rows import FAILED, RunRow, gap, read_rows
from lcsviz.model.results import RootBounds
from lcsviz.model.settings import Settings
from lcsviz.textbook.subsets import SubsetBound

CLASS_LENGTH_RATIO = 1.15
"""Instances of one class may differ this much in length, as those made by deleting letters do."""
NO_FOLDER = "Files"
UNNAMED_SETS = (NO_FOLDER, "Set 1")
"""What a lone set is called if nobody has named it."""


class Solver(NamedTuple):
    """What its results depend on. A compile that finishes does not depend on its limits."""

    time_limit: float | None
    threads: int | None


Variant = Settings | Solver
"""A method with its settings."""


class Shape(NamedTuple):
    set: str
    length: int
    alphabet_size: int
    strings: int


@dataclass
class Measured:
    """What is known so far of one instance."""

    name: str
    shape: Shape
    root: RootBounds | None = None
    root_bound: int | None = None
    lower_bound: int | None = None
    optimal: bool = False
    subset: SubsetBound | None = None
    runs: dict[Variant, RunRow] = field(default_factory=dict)

    def add(self, row: RunRow) -> None:
        if row.ub1 is not None and row.ub2 is not None and row.ub3 is not None:
            self.root = RootBounds(row.ub1, row.ub2, row.ub3)
        roots = (self.root_bound, row.root_bound, self.root.ub if self.root else None)
        self.root_bound = min((n for n in roots if n is not None), default=None)
        lowers = (self.lower_bound, row.lower_bound)
        self.lower_bound = max((n for n in lowers if n is not None), default=None)
        self.optimal |= bool(row.optimal)
        if row.subset_bound is not None:
            self.subset = SubsetBound(row.subset_bound, (), cut_short=row.subset_exact is False)
        variant = row.settings or Solver(row.time_limit, row.threads)
        if variant not in self.runs or self.runs[variant].status != "finished":
            self.runs[variant] = row

    def bound(self, variant: Variant | None) -> int | None:
        row = self.runs.get(variant) if variant else None
        return paper_bound(row) if row else None


def paper_bound(row: RunRow) -> int | None:
    """The bound that the paper compares: of TDC and of a complete diagram, the longest path.

    Such a run has none if it was stopped. Its running bound is another number, often far tighter.
    """
    return row.longest_path if row.method == "tdc" or row.complete else row.upper_bound


class Findings(NamedTuple):
    measured: list[Measured]
    failures: list[tuple[str, str]]
    """Each file that had a failed run, with the cause."""


def read_findings(data: bytes) -> Findings:
    """From a CSV file of runs."""
    return measure(read_rows(data))


def measure(rows: list[RunRow]) -> Findings:
    """The instances that the rows are about. A row of `bench` has its folder for a set."""
    found: dict[object, Measured] = {}
    for row in rows:
        if row.status != FAILED:
            *_, folder, name = ("", row.file) if row.set else ("", *re.split(r"[/\\]", row.file))
            set_name = row.set or (folder if folder.strip(".") else NO_FOLDER)
            shape = Shape(set_name, row.max_length or 0, row.alphabet_size or 0, row.strings or 0)
            key = (name, shape, row.sha256, row.read_as)
            found.setdefault(key, Measured(name, shape)).add(row)
    failures = dict.fromkeys((row.file, row.error) for row in rows if row.status == FAILED)
    return Findings(list(found.values()), list(failures))


class Compared(NamedTuple):
    """The variant of each method that Table 1 and Figure 4 show."""

    astar: Variant | None
    tdc: Variant | None
    solve: Variant | None


def variants(measured: list[Measured]) -> dict[str, list[Variant]]:
    """Those of each method, in the order of their first rows."""
    methods = {variant: row.method for each in measured for variant, row in each.runs.items()}
    return {name: [v for v in methods if methods[v] == name] for name in Compared._fields}


def completed(variant: Variant) -> Variant | None:
    """The same run of A*C, going on to the complete diagram."""
    if isinstance(variant, Settings) and variant.method == "astar" and not variant.complete:
        return replace(variant, complete=True)
    return None


@dataclass(frozen=True)
class InstanceClass:
    """Instances of one set with the same m and alphabet size, and about the same n.

    A mean is over all of them or is None, so that any two means can be compared.
    """

    members: list[Measured]

    @property
    def shape(self) -> Shape:
        return max(each.shape for each in self.members)

    def spread(self, value: Callable[[Measured], float | None]) -> Spread | None:
        known = [number for each in self.members if (number := value(each)) is not None]
        return spread(known) if len(known) == len(self.members) else None

    def mean(self, column: str, variant: Variant | None = None) -> float | None:
        """Of a column of the variant's rows; with no variant, of a field of `Measured`."""
        found = self.spread(
            lambda each: getattr(each.runs.get(variant) if variant else each, column, None)
        )
        return found.mean if found else None

    def bound(self, variant: Variant) -> Spread | None:
        return self.spread(lambda each: each.bound(variant))

    def gap(self, variant: Variant) -> float | None:
        """The mean of the instances' gaps."""
        if self.mean("lower_bound") is None or self.bound(variant) is None:
            return None
        return fmean(gap(m.bound(variant) or 0, m.lower_bound or 0) for m in self.members)

    def stopped(self, variant: Variant) -> int:
        """Runs that met a limit, or were cancelled."""
        return sum(m.runs[variant].status != "finished" for m in self.members if variant in m.runs)


def classes(measured: list[Measured]) -> list[InstanceClass]:
    """By set, |Σ|, m and n."""
    groups: dict[tuple[str, int, int], list[list[Measured]]] = {}
    for each in sorted(measured, key=lambda each: each.shape):
        set_name, length, alphabet_size, count = each.shape
        alike = groups.setdefault((set_name, alphabet_size, count), [])
        if not alike or length > CLASS_LENGTH_RATIO * alike[-1][0].shape.length:
            alike.append([])
        alike[-1].append(each)
    sets = list(dict.fromkeys(each.shape.set for each in measured))
    keys = sorted(groups, key=lambda key: (sets.index(key[0]), key))
    return [InstanceClass(members) for key in keys for members in groups[key]]


def table_rows(found: list[InstanceClass], compared: Compared) -> list[dict[str, Any]]:
    """Table 1: a row for each class."""
    rows = []
    for group in found:
        cells = group.shape._asdict()
        cells |= {"instances": len(group.members), "root_bound": group.mean("root_bound")}
        for method, variant in compared._asdict().items():
            if variant is None:
                continue
            bound = group.bound(variant)
            cells |= {
                f"{method}_bound": bound and bound.mean,
                f"{method}_deviation": bound and bound.deviation,
                f"{method}_seconds": group.mean("seconds", variant),
                f"{method}_gap": group.gap(variant),
                f"{method}_stopped": group.stopped(variant),
            }
            if method == "tdc":
                cells["tdc_running_bound"] = group.mean("running_bound", variant)
            if method == "solve":
                runs = (each.runs.get(variant) for each in group.members)
                cells["solve_optimal"] = sum(bool(run and run.optimal) for run in runs)
        names = [each.name for each in group.members]
        rows.append(cells | {"lower_bound": group.mean("lower_bound"), "files": names})
    return rows
