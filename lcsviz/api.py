"""The public functions. Each checks its arguments before it loads numba."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from importlib import import_module

from lcsviz.model.control import Control, Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import InstanceLike, as_instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings, whole_number
from lcsviz.presenter import Presenter
from lcsviz.runs.foreground import ForegroundRun, is_watched
from lcsviz.runs.tasks import CompileTask, SolveTask
from lcsviz.textbook.labelings import LabelTable, split_labeling

MAX_THREADS = 64

ProgressOption = bool | Callable[[Progress], None] | None


def compile_astar(
    instance: InstanceLike,
    phi: int | None = 5000,
    labeling: str | Callable[[tuple[int, ...]], Hashable] = "dynamic",
    k: int = 10_000,
    complete: bool = False,
    time_limit: float | None = None,
    *,
    dominance: bool = True,
    absorption: bool = True,
    keep_diagram: bool = True,
    keep_map: bool = False,
    memory_limit: float | None = None,
    threads: int = 1,
    progress: ProgressOption = None,
) -> CompileResult:
    """Compile a relaxed decision diagram with A*C (Horn and Raidl, 2021).

    Nodes are merged while more than `phi` are open; `phi=None` gives the exact diagram.
    `labeling` is "l1", "l2", "dynamic", or a function of a state (positions from 1); a function
    runs in the textbook compiler, which suits small instances only.
    `complete` goes on after the target is selected. `keep_map` records the run's map, which the
    result shows in Jupyter and can `save`.
    A run that reaches `time_limit` (seconds) or `memory_limit` (bytes) returns its best valid
    bound. `progress` is a callback, or True or False for a line on stderr; by default that line
    shows in terminals and notebooks.
    """
    name, labels = split_labeling(labeling)
    settings = Settings(
        phi=phi, labeling=name, k=k, complete=complete, dominance=dominance, absorption=absorption
    )
    return compile_with(
        instance,
        settings,
        time_limit,
        labels=labels,
        keep_diagram=keep_diagram,
        keep_map=keep_map,
        memory_limit=memory_limit,
        threads=threads,
        progress=progress,
    )


def compile_topdown(
    instance: InstanceLike,
    beta: int | None = 5000,
    time_limit: float | None = None,
    *,
    dominance: bool = True,
    keep_diagram: bool = True,
    keep_map: bool = False,
    memory_limit: float | None = None,
    threads: int = 1,
    progress: ProgressOption = None,
) -> CompileResult:
    """Compile a relaxed decision diagram layer by layer, at most `beta` nodes wide.

    `beta=None` gives the exact diagram. The other arguments are those of `compile_astar`.
    """
    settings = Settings("tdc", beta=beta, dominance=dominance)
    return compile_with(
        instance,
        settings,
        time_limit,
        keep_diagram=keep_diagram,
        keep_map=keep_map,
        memory_limit=memory_limit,
        threads=threads,
        progress=progress,
    )


def solve(
    instance: InstanceLike,
    time_limit: float | None = 10,
    *,
    memory_limit: float | None = None,
    threads: int = 2,
    progress: ProgressOption = None,
) -> SolveResult:
    """The longest common subsequence found in `time_limit` seconds, and an upper bound.

    The run ends early when the two meet. The other arguments are those of `compile_astar`.
    """
    task = SolveTask(as_instance(instance), threads=_threads(threads))

    def work(control: Control) -> SolveResult:
        import_module("lcsviz.solver")
        control.restart()  # the import could use up a short limit
        return task.perform(control)

    result = ForegroundRun(work, time_limit, memory_limit).finish(_shown(progress))
    return replace(result, presenter=Presenter(task.instance))


def compile_with(
    instance: InstanceLike,
    settings: Settings,
    time_limit: float | None = None,
    *,
    labels: LabelTable | None = None,
    keep_diagram: bool = True,
    keep_map: bool = False,
    memory_limit: float | None = None,
    threads: int = 1,
    progress: ProgressOption = None,
) -> CompileResult:
    """Either compiler, for the command line: not public."""
    if keep_map and settings.needs_textbook:
        raise InputError("keep_map needs one of the paper's labellings: l1, l2 or dynamic.")
    task = CompileTask(
        as_instance(instance),
        settings,
        keep_diagram=bool(keep_diagram),
        record_map=bool(keep_map),
        textbook=settings.needs_textbook,
        threads=_threads(threads),
    )
    work = partial(task.compile, labels=labels)
    result = ForegroundRun(work, time_limit, memory_limit).finish(_shown(progress))
    return replace(result, presenter=Presenter(task.instance))


def _threads(threads: object) -> int:
    return whole_number("threads", threads, high=MAX_THREADS)


def _shown(progress: ProgressOption) -> bool | Callable[[Progress], None]:
    if progress is None:
        return is_watched()
    if not isinstance(progress, bool) and not callable(progress):
        raise InputError(f"progress must be true, false or a function, not {progress!r:.40}.")
    return progress
