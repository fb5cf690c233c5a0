"""The Batch page's job: the runs of the paper's section 5, on named sets of instances."""

from dataclasses import asdict, dataclass, replace
from typing import NamedTuple, cast

from lcsviz.experiments.rows import run_row
from lcsviz.formats.packing import storable
from lcsviz.formats.rows import RunRow
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs.tasks import CompileTask, RootBoundsTask, SolveTask, SubsequenceTask, Task
from lcsviz.server.jobs import Job

EAGER = Settings(phi=1, labeling="l1")
"""A*C merging as early as it can, which Figure 3 shows beside A*C as set."""


@storable("batch_member")
class Member(NamedTuple):
    set_name: str
    instance: Instance


@storable("batch")
@dataclass(frozen=True)
class Batch:
    members: tuple[Member, ...]
    settings: Settings
    """φ, the labelling and k for A*C, and β for TDC. `complete` adds the complete diagrams."""
    time_limit: float
    """For each compile."""
    methods: tuple[str, ...] = ("astar", "tdc")
    solve_seconds: float = 10

    def runs(self, instance: Instance) -> list[CompileTask | SolveTask]:
        given = self.settings
        astar = Settings(phi=given.phi, labeling=given.labeling, k=given.k)
        compiles = [astar, Settings("tdc", beta=given.beta), EAGER]
        compiles += [replace(each, complete=True) for each in (EAGER, astar) if given.complete]
        chosen = (each for each in dict.fromkeys(compiles) if each.method in self.methods)
        solves = [SolveTask(instance, self.solve_seconds)] * ("solve" in self.methods)
        return [*(CompileTask(instance, each, self.time_limit) for each in chosen), *solves]

    def tasks(self) -> tuple[Task[object], ...]:
        tasks: list[Task[object]] = []
        for _, instance in self.members:
            tasks += [RootBoundsTask(instance), *self.runs(instance)]
            tasks += [SubsequenceTask(instance)] * ("solve" not in self.methods)
        return tuple(dict.fromkeys(tasks))

    def rows(self, job: Job) -> list[RunRow]:
        """A row for each run that has ended, with its instance's root bounds and lower bound."""
        outcomes, values, rows = job.ended(), job.values(), []
        for number, (set_name, instance) in enumerate(self.members):
            root, word = values.get(RootBoundsTask(instance)), values.get(SubsequenceTask(instance))
            known = asdict(root) if root else {}
            known |= {} if word is None else {"lower_bound": len(word)}
            for task in self.runs(instance):
                if outcome := outcomes.get(task):
                    result = cast(CompileResult | SolveResult | None, outcome.value)
                    row = run_row(task, result, outcome.error)
                    # Two uploads may share a name; the page's layout has no column for this.
                    rows.append(replace(row, set=set_name, sha256=str(number), **known))
        return rows
