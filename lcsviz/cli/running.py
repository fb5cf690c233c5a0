"""What `compile` and `solve` share: limits, Ctrl-C and the printed result."""

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NoReturn

from lcsviz.api import MAX_THREADS
from lcsviz.cli import output, values
from lcsviz.cli.output import INTERRUPTED
from lcsviz.formats.results import as_json
from lcsviz.model.control import Control, Progress
from lcsviz.model.instance import Instance
from lcsviz.model.results import CompileResult, SolveResult
from lcsviz.model.settings import Settings
from lcsviz.runs.foreground import Interrupted, instant_bound
from lcsviz.runs.tasks import SolveTask
from lcsviz.views.stops import explain_stop


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def add_limits(parser: ArgumentParser, time_limit: float | None, threads: int) -> None:
    group = parser.add_argument_group("limits", "A run that reaches one keeps its best bound.")
    group.add_argument(
        "--time-limit",
        type=values.seconds,
        default=time_limit,
        metavar="S",
        help=f"seconds (default: {time_limit or 'none'})",
    )
    group.add_argument(
        "--memory-limit",
        type=values.size,
        metavar="SIZE",
        help="such as 500M or 2G (default: three quarters of the free memory)",
    )
    group.add_argument(
        "--threads",
        type=values.whole(MAX_THREADS),
        default=threads,
        metavar="N",
        help=f"default: {threads}",
    )


def limits(arguments: Namespace) -> dict[str, Any]:
    names = ("time_limit", "memory_limit", "threads")
    return {"progress": True, **{name: getattr(arguments, name) for name in names}}


def run(
    run: Callable[[], CompileResult | SolveResult],
    from_report: Callable[[Progress], CompileResult | SolveResult],
    arguments: Namespace,
) -> tuple[CompileResult | SolveResult, int]:
    """The result and the exit code. After Ctrl-C, the best result there is."""
    try:
        return run(), 0
    except Interrupted as stop:
        if stop.result is None:
            _print_and_leave(from_report(stop.last), arguments)
        return stop.result, INTERRUPTED


def bound_only(
    instance: Instance, chosen: Settings | None, last: Progress
) -> CompileResult | SolveResult:
    """What is known of a run that could not be stopped in time, such as one waiting for numba."""
    if chosen is None:
        control = Control()
        control.cancel()  # so it answers at once, from the letter counts
        answer = SolveTask(instance).perform(control)
        if last.upper_bound is not None and last.upper_bound < answer.upper_bound:
            source = "the run's last report"
            answer = replace(answer, upper_bound=last.upper_bound, upper_bound_source=source)
        return replace(answer, seconds=last.seconds)
    first = instant_bound(instance)
    bound = first if last.upper_bound is None else min(first, last.upper_bound)
    shared: dict[str, Any] = {"status": "cancelled", "upper_bound": bound, "seconds": last.seconds}
    counts = {name: getattr(last, name) for name in ("nodes", "expansions", "merges")}
    unknown: dict[str, Any] = {"target_length": None, "longest_path": None, "widths": ()}
    unknown |= {"arcs": 0, "reexpansions": 0, "absorptions": 0}
    result = CompileResult(settings=chosen, root_bound=first, **shared, **counts, **unknown)
    return result.for_instance(instance)


def show(result: CompileResult | SolveResult, arguments: Namespace) -> None:
    rows = output.result_rows(result)
    print(as_json(result.to_dict()) if arguments.json else output.table(rows), flush=True)
    if advice := explain_stop(result, "Give --memory-limit {mb}M", "Try --time-limit {seconds}."):
        output.tell(advice)


def _print_and_leave(result: CompileResult | SolveResult, arguments: Namespace) -> NoReturn:
    """An orderly exit would tear the interpreter down around a thread that is still in LLVM."""
    try:
        show(result, arguments)
    finally:
        os._exit(INTERRUPTED)
