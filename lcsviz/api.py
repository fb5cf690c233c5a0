"""The public functions. Each checks its arguments before it loads numba."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from lcsviz.model.control import Control, Progress
from lcsviz.model.errors import InputError
from lcsviz.model.instance import InstanceLike, as_instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import CUSTOM, Settings, whole_number
from lcsviz.runs.foreground import ForegroundRun, is_watched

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
    memory_limit: float | None = None,
    threads: int = 1,
    progress: ProgressOption = None,
) -> CompileResult:
    """Compile a relaxed decision diagram with A*C (Horn and Raidl, 2021).

    Nodes are merged while more than `phi` are open; `phi=None` gives the exact diagram.
    `labeling` is "l1", "l2", "dynamic", or a function of a state (positions from 1); a function
    runs in the textbook compiler, which suits small instances only.
    `complete` goes on after the target is selected.
    A run that reaches `time_limit` (seconds) or `memory_limit` (bytes) returns its best valid
    bound. `progress` is a callback, or True or False for a line on stderr; by default that line
    shows in terminals and notebooks.
    """
    settings = Settings(
        "astar",
        phi=phi,
        labeling=CUSTOM if callable(labeling) else labeling,
        k=k,
        complete=complete,
        dominance=dominance,
        absorption=absorption,
    )
    return compile_with(
        instance,
        settings,
        time_limit,
        function=labeling if callable(labeling) else None,
        keep_diagram=keep_diagram,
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
    instance = as_instance(instance)
    whole_number("threads", threads, high=MAX_THREADS)

    def work(control: Control) -> SolveResult:
        from lcsviz import solver

        control.restart()  # the import could use up a short limit, and leave no word
        return solver.solve(instance, control, threads=int(threads)).for_instance(instance)

    return ForegroundRun(work, time_limit, memory_limit).finish(_shown(progress))


def compile_with(
    instance: InstanceLike,
    settings: Settings,
    time_limit: float | None = None,
    *,
    function: Callable[[tuple[int, ...]], Hashable] | None = None,
    keep_diagram: bool = True,
    record_map: bool = False,
    memory_limit: float | None = None,
    threads: int = 1,
    progress: ProgressOption = None,
) -> CompileResult:
    """Either compiler, for the command line: not public. `record_map` fills `run_map`."""
    instance = as_instance(instance)
    whole_number("threads", threads, high=MAX_THREADS)

    def work(control: Control) -> CompileResult:
        if settings.needs_textbook:
            from lcsviz.textbook.compile import compile_diagram
            from lcsviz.textbook.labelings import LabelTable

            labels = None if function is None else LabelTable(function)
            result = compile_diagram(instance, settings, control, labels).for_instance(instance)
            return result if keep_diagram else replace(result, diagram=None)
        from lcsviz import engine

        return engine.compile_diagram(
            instance,
            settings,
            control,
            keep_diagram=bool(keep_diagram),
            threads=int(threads),
            record_map=record_map,
        ).for_instance(instance)

    return ForegroundRun(work, time_limit, memory_limit).finish(_shown(progress))


def _shown(progress: ProgressOption) -> bool | Callable[[Progress], None]:
    if progress is None:
        return is_watched()
    if not isinstance(progress, bool) and not callable(progress):
        raise InputError(f"progress must be true, false or a function, not {progress!r:.40}.")
    return progress
