"""One run on one instance. Each kind of task knows the type of its value, and how to get it.

The engine and the solver are imported only when a task is performed, so only workers load numba.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Generic, Literal, TypeVar

from lcsviz.model.control import Control, Progress
from lcsviz.model.diagram import MAX_GRAPH_NODES
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, RootBounds, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.textbook import compile as textbook_compile
from lcsviz.textbook.bounds import Bounds
from lcsviz.textbook.labelings import LabelTable
from lcsviz.textbook.subsets import SubsetBound

Value = TypeVar("Value", covariant=True)
Kernels = Literal["lcsviz.engine", "lcsviz.solver"]

MAX_DIAGRAM_BYTES = 50 * 2**20
"""Of a larger diagram, a task keeps only the numbers."""


class Task(ABC, Generic[Value]):
    instance: Instance
    time_limit: float | None = None

    @property
    def kernels(self) -> Kernels | None:
        """The package whose kernels must be loaded first."""
        return "lcsviz.solver"

    @abstractmethod
    def perform(self, control: Control) -> Value | None:
        """Do the task in this process. None if it was stopped with nothing to show."""


@dataclass(frozen=True)
class CompileTask(Task[CompileResult]):
    instance: Instance
    settings: Settings = field(default_factory=Settings)
    time_limit: float | None = None
    keep_diagram: bool = False
    record_map: bool = False
    textbook: bool = False
    """Use plain Python, which needs no wait for numba."""
    threads: int = 1

    @property
    def kernels(self) -> Kernels | None:
        return None if self.textbook else "lcsviz.engine"

    def perform(self, control: Control) -> CompileResult:
        result = self.compile(control)
        fits = result.nodes <= MAX_GRAPH_NODES and array_bytes(result.diagram) <= MAX_DIAGRAM_BYTES
        return result if fits else replace(result, diagram=None)

    def compile(self, control: Control, labels: LabelTable | None = None) -> CompileResult:
        """With a diagram of any size, for a caller in the same process."""
        run = self.instance, self.settings, control
        if self.textbook:
            result = textbook_compile.compile_diagram(*run, labels, self.keep_diagram)
        else:
            from lcsviz import engine

            result = engine.compile_diagram(
                *run,
                keep_diagram=self.keep_diagram,
                threads=self.threads,
                record_map=self.record_map,
            )
        if result.run_map is not None:
            result = replace(result, run_map=result.run_map.with_nodes(result.diagram))
        result = result.for_instance(self.instance)
        return result if self.keep_diagram else replace(result, diagram=None)


@dataclass(frozen=True)
class RootBoundsTask(Task[RootBounds]):
    instance: Instance
    textbook: bool = False

    @property
    def kernels(self) -> Kernels | None:
        return None if self.textbook else "lcsviz.engine"

    def perform(self, control: Control) -> RootBounds | None:
        if self.textbook:
            bounds, root = Bounds(self.instance), (0,) * len(self.instance.strings)
            return RootBounds(bounds.ub1(root), bounds.ub2(root), bounds.ub3(root))
        from lcsviz import engine

        found = engine.root_bounds(self.instance, control)
        # Bounds cut short are valid, but they are not UB2 and UB3.
        return None if control.stop_reason() else found


@dataclass(frozen=True)
class SubsequenceTask(Task[str]):
    """A quick lower bound: a common subsequence over `instance.alphabet`."""

    instance: Instance

    def perform(self, control: Control) -> str:
        from lcsviz import solver

        return solver.quick_subsequence(self.instance, control)


@dataclass(frozen=True)
class SubsetTask(Task[SubsetBound]):
    instance: Instance
    time_limit: float | None = None

    def perform(self, control: Control) -> SubsetBound | None:
        from lcsviz import solver

        subset = solver.subset_bound(self.instance, control)
        return None if control.stop_reason() == "cancelled" else subset


@dataclass(frozen=True)
class SolveTask(Task[SolveResult]):
    instance: Instance
    time_limit: float | None = None
    threads: int = 2

    def perform(self, control: Control) -> SolveResult:
        from lcsviz import solver

        result = solver.solve(self.instance, control, threads=self.threads)
        return result.for_instance(self.instance)


@dataclass(frozen=True)
class Outcome(Generic[Value]):
    """A task's value or, when it has none, the reason."""

    value: Value | None = None
    error: str = ""
    curve: tuple[Progress, ...] = ()
    """The reports on the way. Their bounds hold even if the worker was lost."""

    @property
    def reusable(self) -> bool:
        if isinstance(self.value, CompileResult | SolveResult):
            return self.value.status != "cancelled"
        if isinstance(self.value, SubsetBound):
            return not self.value.cut_short
        return self.value is not None


class Values(dict[Task[object], object]):
    """The values of the tasks that have one. `get` has the type of its task's value."""

    def get(self, task: Task[Value]) -> Value | None:  # type: ignore[override]
        return super().get(task)  # type: ignore[return-value]

    def __or__(self, other: Values) -> Values:  # type: ignore[override]
        return Values({**self, **other})


def array_bytes(value: object) -> int:
    """Of the arrays in a result, a diagram or a map."""
    if is_dataclass(value):
        return sum(array_bytes(getattr(value, each.name)) for each in fields(value))
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return sum(map(array_bytes, value))
    return getattr(value, "nbytes", 0)
