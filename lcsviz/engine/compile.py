"""The engine's entry points."""

from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from lcsviz.engine.budget import Budget, usual_node_bytes
from lcsviz.engine.kernels.layout import table_bytes
from lcsviz.engine.run import Counts, EngineRun
from lcsviz.model.control import WARMING, Control, Progress, Status
from lcsviz.model.diagram import Diagram
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult
from lcsviz.model.settings import LABELINGS, Settings, one_of, whole_number
from lcsviz.native import MAX_THREADS
from lcsviz.native.cache import kernel_cache
from lcsviz.native.stop import Stopped

if TYPE_CHECKING:
    from lcsviz.engine.astar import AStar
    from lcsviz.engine.topdown import TopDown

TINY_LETTERS = 200
TINY_STRINGS = 12
TINY_SECONDS = 0.1
"""So small an input gets this long in the textbook compiler first, to spare it loading numba."""
LISTING_SECONDS = 0.4
LISTING_NODES = 2_000_000
"""A stopped run returns its diagram only if it can be written out this fast."""

KERNELS = kernel_cache("engine")


def compile_diagram(
    instance: Instance,
    settings: Settings,
    control: Control | None = None,
    *,
    keep_diagram: bool = True,
    record_map: bool = False,
    threads: int = 1,
) -> CompileResult:
    """Compile by A*C or TDC. The result is the textbook compiler's, whatever `threads` is.

    A run that `control` stops returns its best valid bound. Its diagram is left out if writing it
    would break the memory limit, or hold up a stop. The first run in a process restarts the clock
    of `control` once the kernels are loaded. With `record_map` the result has a `run_map`, unless
    the run stops before its root is made, and so has a report of progress now and then.

    >>> compile_diagram(Instance(["ABCDBA", "ACBDBA"]), Settings()).upper_bound
    5
    """
    check_settings(settings)
    threads = whole_number("threads", threads, high=MAX_THREADS)
    control = control or Control()
    if not KERNELS.loaded:
        if not record_map and (result := _try_textbook(instance, settings)):
            return result if keep_diagram else replace(result, diagram=None)
        if not wait_for_kernels(control):
            shortest = min(instance.lengths)
            counts = Counts(shortest, shortest)
            return CompileResult(settings=settings, status="cancelled", seconds=0, **vars(counts))
    return compile_with_kernels(instance, settings, control, keep_diagram, threads, record_map)


def check_settings(settings: Settings) -> None:
    one_of("method", settings.method, ("astar", "tdc"))
    one_of("labeling", settings.labeling, LABELINGS)


def _try_textbook(instance: Instance, settings: Settings) -> CompileResult | None:
    if sum(instance.lengths) > TINY_LETTERS or len(instance.strings) > TINY_STRINGS:
        return None
    from lcsviz.textbook import compile as textbook

    result = textbook.compile_diagram(instance, settings, Control(TINY_SECONDS))
    return result if result.status == "finished" else None


def estimate_memory(instance: Instance) -> int:
    """At most how many bytes the tables of `instance` take. Nodes and arcs come on top."""
    return table_bytes(instance.lengths, instance.alphabet_size)


def wait_for_kernels(control: Control) -> bool:
    """Compile the kernels if need be, and load them. False if cancelled first."""
    return KERNELS.wait(warm, control, lambda: control.report(Progress(WARMING, 0.0)))


def is_warm() -> bool:
    """Whether the kernels are on disk, so that a run need not wait for numba."""
    return KERNELS.is_warm()


def warm() -> None:
    """Load every kernel, compiling those that are not yet on disk."""
    KERNELS.load(partial(_use_compiler, "astar"), _use_marking, partial(_use_compiler, "tdc"))


def _use_compiler(method: str) -> None:
    instance = Instance(["CBCCABCBA", "CCBABCAAB", "CBAACABAB", "BAACACBBA"])
    settings = Settings(method=method, phi=2, beta=2)
    compile_with_kernels(instance, settings, Control(), record_map=True)


def _use_marking() -> None:
    from lcsviz.engine.kernels.listing import Marking, mark_descendants

    mark_descendants(Marking())


def start_compiler(
    instance: Instance, settings: Settings, budget: Budget, keep_diagram: bool, record: bool
) -> "AStar | TopDown":
    """Build the tables, and a compiler on them."""
    from lcsviz.engine.astar import AStar
    from lcsviz.engine.tables import prepare
    from lcsviz.engine.topdown import TopDown

    prepared = prepare(instance, budget.run, budget)
    budget.run.phase = "compiling"
    if settings.method == "astar":
        return AStar(prepared, settings, budget, record)
    return TopDown(prepared, settings, budget, keep_diagram, record)


def compile_with_kernels(
    instance: Instance,
    settings: Settings,
    control: Control,
    keep_diagram: bool = True,
    threads: int = 1,
    record_map: bool = False,
) -> CompileResult:
    status: Status = "finished"
    compiler = None
    with closing(EngineRun(control, min(instance.lengths), threads)) as run:
        budget = Budget(run)
        try:
            compiler = start_compiler(instance, settings, budget, keep_diagram, record_map)
            compiler.compile()
        except Stopped as stop:
            status = stop.status
        except MemoryError:
            status = "memory_limit"
    shortfall = None
    if status == "memory_limit":
        usual = usual_node_bytes(instance, settings, keep_diagram, record_map)
        shortfall = budget.shortfall(usual)
    diagram = _diagram(compiler, control) if compiler and keep_diagram else None
    run_map = (
        compiler.recorder.finish(compiler.output.longest_path())
        if compiler and record_map
        else None
    )
    return CompileResult(
        settings=settings,
        status=status,
        seconds=run.seconds,
        shortfall=shortfall,
        last_gain=run.last_gain if status != "finished" else None,
        diagram=diagram,
        run_map=run_map,
        **vars(run.counts),
    )


class _Grace(Control):
    """Stops a little after another control does."""

    def __init__(self, control: Control) -> None:
        super().__init__()
        self._control = control

    def stop_reason(self) -> Status | None:
        reason = self._control.stop_reason()
        if reason is None:
            self.restart()
        return reason if self.seconds > LISTING_SECONDS else None


def _diagram(compiler: "AStar | TopDown", control: Control) -> Diagram | None:
    if control.stop_reason() and compiler.run.counts.nodes > LISTING_NODES:
        return None
    try:
        return compiler.output.diagram(EngineRun(_Grace(control), compiler.run.counts.upper_bound))
    except (Stopped, MemoryError):
        return None
